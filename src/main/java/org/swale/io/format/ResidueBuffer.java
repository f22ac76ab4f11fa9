package org.swale.io.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.swale.io.text.TextInput;
import org.swale.support.SwaleException;

/** Gathers one record's residues from sequence lines. */
final class ResidueBuffer {
    private static final int BLOCK = 1 << 20;
    private static final long ONES = 0x0101010101010101L;

    private final TextInput text;
    private final int maxLength;

    // A long sequence is kept in blocks, so that it is copied only once.
    private final List<byte[]> blocks = new ArrayList<>();
    private int inBlocks;
    private byte[] letters = new byte[0];
    private ByteBuffer words = ByteBuffer.wrap(letters);
    private int count;

    ResidueBuffer(TextInput text, int maxLength) {
        this.text = text;
        this.maxLength = maxLength;
    }

    int length() {
        return inBlocks + count;
    }

    /**
     * Adds the letters and stars up to the end of the line, and steps over spaces and numbers.
     *
     * @param keepGaps whether {@code -} and {@code .} are added too, or stepped over
     * @return whether the line was consumed; if not, the cursor is at a symbol that is no residue
     */
    boolean readLine(boolean keepGaps) {
        while (true) {
            copyLetters();
            int next = text.position < text.limit && text.buffer[text.position] == '\n' ? '\n' : text.skipSpaces();
            if (TextInput.endsLine(next)) {
                text.endLine();
                return true;
            }
            boolean gap = next == '-' || next == '.';
            if (next == '*' || (gap && keepGaps)) {
                letters[count++] = (byte) next;
                text.position++;
            } else if (gap || (next >= '0' && next <= '9')) {
                text.position++;
            } else if ((next | 0x20) < 'a' || (next | 0x20) > 'z') {
                return false;
            }
        }
    }

    /** Copies the run of letters at the cursor in upper case, eight at a time. */
    private void copyLetters() {
        int from = text.position;
        int limit = text.limit;
        if (count + (limit - from) + Long.BYTES > letters.length) {
            makeRoom(limit - from + Long.BYTES);
        }
        ByteBuffer source = text.words;
        ByteBuffer target = words;
        int shift = count - from;
        int at = from;
        while (at < limit) {
            long upper = source.getLong(at) & ~(0x20 * ONES);
            target.putLong(at + shift, upper);
            long others = (~(upper + (0x80 - 'A') * ONES) | (upper + (0x7f - 'Z') * ONES) | upper) & ONES << 7;
            if (others != 0) {
                at += Long.numberOfTrailingZeros(others) >> 3;
                break;
            }
            at += Long.BYTES;
        }
        text.position = Math.min(at, limit);
        count = text.position + shift;
        if (length() > maxLength) {
            throw text.error(
                    String.format(Locale.ROOT, "this sequence is longer than the limit of %,d residues", maxLength));
        }
    }

    private void makeRoom(int needed) {
        if (count >= BLOCK) {
            blocks.add(Arrays.copyOf(letters, count - 1)); // keeps the last letter, which may be a final *
            inBlocks += count - 1;
            letters[0] = letters[count - 1];
            count = 1;
        }
        if (count + needed > letters.length) {
            letters = Arrays.copyOf(letters, 2 * (count + needed));
            words = ByteBuffer.wrap(letters).order(ByteOrder.LITTLE_ENDIAN);
        }
    }

    /** Hands over the residues without a final star, and starts afresh. */
    byte[] takeWithoutStop() {
        if (count > 0 && letters[count - 1] == '*') {
            count--;
        }
        return take();
    }

    /** Hands over all that was added, and starts afresh. */
    byte[] take() {
        byte[] all;
        if (blocks.isEmpty()) {
            all = Arrays.copyOf(letters, count);
        } else {
            all = new byte[length()];
            ByteBuffer joined = ByteBuffer.wrap(all);
            blocks.forEach(joined::put);
            joined.put(letters, 0, count);
        }
        clear();
        return all;
    }

    void clear() {
        blocks.clear();
        inBlocks = 0;
        count = 0;
    }

    /** The error for the symbol at which {@link #readLine} stopped. */
    SwaleException unexpectedSymbol() {
        int symbol = text.character();
        if (symbol < ' ') {
            return text.binary();
        }
        String shown = symbol < 0x7f ? "'" + (char) symbol + "'" : String.format(Locale.ROOT, "U+%04X", symbol);
        return text.error(shown + ", after residue " + length() + ", is not a residue"
                + (symbol == '>' ? ". A header must start its line: were two files joined without a line end?" : ""));
    }
}
