package org.swale.io;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.swale.support.Internal;

/** Header lines as text. */
@Internal
public final class Titles {
    /** The most bytes that a header may have. */
    public static final int MAX_BYTES = 1 << 24;

    private Titles() {}

    /** Reads UTF-8, or Windows-1252 if the bytes are not UTF-8, and trims it. No-break spaces become spaces. */
    public static String decode(byte[] bytes, int from, int to) {
        int bits = 0;
        for (int i = from; i < to; i++) {
            bits |= bytes[i];
        }
        if (bits >= 0) {
            return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1).trim();
        }
        String text;
        try {
            text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, to - from))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            text = new String(bytes, from, to - from, Charset.forName("windows-1252"));
        }
        char[] characters = text.toCharArray();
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
