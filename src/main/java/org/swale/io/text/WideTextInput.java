package org.swale.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Turns UTF-16 and UTF-32 text into UTF-8. */
final class WideTextInput extends InputStream {
    private final Reader reader;
    private final char[] characters = new char[1 << 14];
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    WideTextInput(InputStream in, Charset charset) {
        reader = new InputStreamReader(in, charset.newDecoder());
    }

    /** The wide encoding of text that starts with these four bytes: by its byte-order mark, or where its zeros are. */
    static @Nullable Charset of(int magic) {
        if (magic == 0xfffe0000 || magic == 0x0000feff) {
            return Charset.forName("UTF-32");
        }
        if (magic >>> 16 == 0xfffe || magic >>> 16 == 0xfeff) {
            return StandardCharsets.UTF_16;
        }
        if (isAsciiPair(magic)) {
            return StandardCharsets.UTF_16BE;
        }
        return isAsciiPair(Integer.reverseBytes(magic)) ? StandardCharsets.UTF_16LE : null;
    }

    private static boolean isAsciiPair(int pair) {
        return (pair & 0xff80ff80) == 0 && pair >>> 16 >= '\t' && (pair & 0xff) >= '\t';
    }

    @Override
    public int read() throws IOException {
        return fill() ? bytes.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, bytes.remaining());
        bytes.get(into, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        if (!bytes.hasRemaining()) {
            int count = reader.read(characters, 0, characters.length - 1);
            if (count > 0 && Character.isHighSurrogate(characters[count - 1])) {
                characters[count++] = (char) reader.read();
            }
            bytes = StandardCharsets.UTF_8.encode(CharBuffer.wrap(characters, 0, Math.max(count, 0)));
        }
        return bytes.hasRemaining();
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
