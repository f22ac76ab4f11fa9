package org.swale.report.text;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/** A growing buffer of UTF-8 text that takes numbers and titles without making garbage. */
public final class TextBuffer {
    private static final int MAX_SIZE = Integer.MAX_VALUE - 16;

    private byte[] bytes;
    private int size;

    public TextBuffer(int capacity) {
        bytes = new byte[capacity];
    }

    public int size() {
        return size;
    }

    public byte[] array() {
        return bytes;
    }

    public void clear() {
        size = 0;
    }

    /** Appends room that the caller fills through {@link #array}, and returns where it starts. */
    public int reserve(int length) {
        if (length > bytes.length - size) {
            grow(length);
        }
        size += length;
        return size - length;
    }

    private void grow(int length) {
        long needed = (long) size + length;
        if (needed > MAX_SIZE) {
            throw new SwaleException("one part of the output would pass 2 GiB. Choose a terser --outfmt.");
        }
        bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_SIZE, Math.max(needed, 2L * bytes.length)));
    }

    /** Appends an ASCII character. */
    public TextBuffer put(char character) {
        if (size == bytes.length) {
            grow(1);
        }
        bytes[size++] = (byte) character;
        return this;
    }

    public TextBuffer tab() {
        return put('\t');
    }

    public TextBuffer put(byte[] source, int from, int length) {
        int at = reserve(length);
        System.arraycopy(source, from, bytes, at, length);
        return this;
    }

    public TextBuffer put(String text) {
        int at = reserve(text.length());
        for (int i = 0; i < text.length(); i++) {
            char character = text.charAt(i);
            if (character >= 0x80) {
                size = at;
                byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
                return put(encoded, 0, encoded.length);
            }
            bytes[at + i] = (byte) character;
        }
        return this;
    }

    /** Appends a user's text with a space for each character that could end a field or a line. */
    public TextBuffer putPlain(String text) {
        int from = size;
        put(text);
        for (int i = from; i < size; i++) {
            if ((bytes[i] & 0xff) < ' ' || bytes[i] == 0x7f) {
                bytes[i] = ' ';
            }
        }
        return this;
    }

    public TextBuffer putId(Sequence sequence) {
        return put(id(sequence));
    }

    /** A sequence's id, never empty. */
    public static String id(Sequence sequence) {
        String id = sequence.id();
        return id.isEmpty() ? "unnamed" : id;
    }

    public TextBuffer number(int value) {
        if (value < 0) {
            return put(Integer.toString(value));
        }
        return value < 10 ? put((char) ('0' + value)) : digits(value, width(value));
    }

    /** Appends exactly so many digits, with leading zeros. */
    public TextBuffer digits(int value, int count) {
        int at = reserve(count);
        int rest = value;
        for (int i = at + count - 1; i >= at; i--) {
            int tens = (int) ((rest * 0xCCCCCCCDL) >>> 35);
            bytes[i] = (byte) ('0' + rest - 10 * tens);
            rest = tens;
        }
        return this;
    }

    /** The number of digits of a value that is not negative. */
    public static int width(int value) {
        int width = 1;
        for (long limit = 10; value >= limit; limit *= 10) {
            width++;
        }
        return width;
    }

    public TextBuffer spaces(int count) {
        int at = reserve(count);
        Arrays.fill(bytes, at, size, (byte) ' ');
        return this;
    }

    @Override
    public String toString() {
        return new String(bytes, 0, size, StandardCharsets.UTF_8);
    }
}
