package org.swale.io.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.swale.support.Internal;

/** Header lines as text. */
@Internal
public final class Titles {
    /** The most bytes that a header may have. */
    public static final int MAX_BYTES = 1 << 24;

    private Titles() {}

    /** Reads UTF-8, with Windows-1252 for each byte that is not, and trims it. No-break spaces become spaces. */
    public static String decode(byte[] bytes, int from, int to) {
        return decode(bytes, from, to, () -> {});
    }

    static String decode(byte[] bytes, int from, int to, Runnable notUtf8) {
        int bits = 0;
        for (int i = from; i < to; i++) {
            bits |= bytes[i];
        }
        if (bits >= 0) {
            return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1).trim();
        }
        ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
        CharBuffer out = CharBuffer.allocate(to - from);
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        while (utf8.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
            notUtf8.run();
        }
        char[] characters = Arrays.copyOf(out.array(), out.position());
        for (int i = 0; i < characters.length; i++) {
            characters[i] = isWideSpace(characters[i]) ? ' ' : characters[i];
        }
        return new String(characters).trim();
    }

    /** Spaces beyond ASCII, visible or not; the byte-order mark is one. */
    static boolean isWideSpace(int character) {
        return Character.isSpaceChar(character) || character == 0xfeff || character == 0x200b;
    }
}
