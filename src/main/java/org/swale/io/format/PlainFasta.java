package org.swale.io.format;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.sequence.RecordSink;
import org.swale.sequence.Sequence;

/**
 * The fast path for FASTA as programs write it: an ASCII header, then lines of capital letters that end in LF. It takes
 * only a record that lies whole in the input's buffer, and leaves any other to {@link FastaParser}.
 */
final class PlainFasta {
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = ONES << 7;
    private static final int NOT_PLAIN = -1;
    private static final int BEYOND_BUFFER = -2;

    /** After this many records in a row that are not plain, only one in {@link #RETRY_INTERVAL} is tried. */
    private static final int MAX_MISSES = 8;

    private static final int RETRY_INTERVAL = 256;

    private final TextInput text;
    private int misses;

    /** Where each line of the record ends, the header first. */
    private int[] lineEnds = new int[64];

    PlainFasta(TextInput text) {
        this.text = text;
    }

    /** Consumes and returns the record at the cursor, or returns null and consumes nothing. */
    @Nullable
    Sequence next() {
        int lines = lines();
        if (lines < 0) {
            return null;
        }
        int titleStart = text.position + 1;
        String title = new String(text.buffer, titleStart, lineEnds[0] - titleStart, StandardCharsets.ISO_8859_1);
        byte[] letters = lines == 2 ? Arrays.copyOfRange(text.buffer, lineEnds[0] + 1, lineEnds[1]) : joinLines(lines);
        text.skipLines(lines, lineEnds[lines - 1] + 1);
        text.sawContent |= letters.length > 0;
        return new Sequence(title, letters, null);
    }

    /** Hands the record at the cursor to a sink and returns its length; or returns 0 and consumes nothing. */
    int nextInto(RecordSink sink) {
        int lines = lines();
        if (lines < 2) {
            return 0;
        }
        sink.start(text.buffer, text.position + 1, lineEnds[0]);
        for (int line = 1; line < lines; line++) {
            sink.append(text.words, lineEnds[line - 1] + 1, lineEnds[line]);
        }
        text.skipLines(lines, lineEnds[lines - 1] + 1);
        text.sawContent = true;
        return lineEnds[lines - 1] - lineEnds[0] - (lines - 1);
    }

    /** Like {@link #findLines}, but it reads on once if need be, and seldom tries in an input that is not plain. */
    private int lines() {
        int lines = misses < MAX_MISSES || misses % RETRY_INTERVAL == 0 ? findLines() : NOT_PLAIN;
        if (lines == BEYOND_BUFFER && text.position > 0 && text.fill()) {
            lines = findLines();
        }
        misses = lines < 0 ? misses + 1 : 0;
        return lines;
    }

    /** Fills {@link #lineEnds} and returns the number of lines, or else a negative reason. */
    private int findLines() {
        byte[] buffer = text.buffer;
        int start = text.position;
        int limit = text.limit;
        if (start == limit || buffer[start] != '>') {
            return NOT_PLAIN;
        }
        int end = endOfRange(text.words, start, limit, ' ', '~');
        // The general parser trims titles, names empty ones, and knows PIR by its semicolon.
        if (end < limit && (buffer[start + 1] <= ' ' || buffer[end - 1] == ' ' || buffer[start + 3] == ';')) {
            return NOT_PLAIN;
        }
        for (int lines = 0; ; ) {
            if (end < limit && (buffer[end] != '\n' || buffer[end - 1] == '\n')) {
                return NOT_PLAIN;
            }
            if (end + 1 >= limit) {
                return BEYOND_BUFFER;
            }
            if (lines == lineEnds.length) {
                lineEnds = Arrays.copyOf(lineEnds, 2 * lines);
            }
            lineEnds[lines++] = end;
            if (buffer[end + 1] == '>') {
                return lines;
            }
            end = endOfRange(text.words, end + 1, limit, 'A', 'Z');
        }
    }

    /** Where the first byte outside a range of ASCII is; at or past the limit if there is none. */
    private static int endOfRange(ByteBuffer words, int from, int limit, int lowest, int highest) {
        long toLowest = (0x80 - lowest) * ONES;
        long pastHighest = (0x7f - highest) * ONES;
        int at = from;
        for (; at < limit; at += Long.BYTES) {
            long word = words.getLong(at);
            long outside = (~(word + toLowest) | (word + pastHighest) | word) & HIGH_BITS;
            if (outside != 0) {
                return at + (Long.numberOfTrailingZeros(outside) >> 3);
            }
        }
        return at;
    }

    private byte[] joinLines(int lines) {
        byte[] letters = new byte[lineEnds[lines - 1] - lineEnds[0] - (lines - 1)];
        for (int line = 1, at = 0; line < lines; line++) {
            int length = lineEnds[line] - lineEnds[line - 1] - 1;
            System.arraycopy(text.buffer, lineEnds[line - 1] + 1, letters, at, length);
            at += length;
        }
        return letters;
    }
}
