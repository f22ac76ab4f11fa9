package org.swale.io.format;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Records which of one record's letters are in lower case, eight letters at a time. */
final class LowerCaseBits {
    private static final long ONES = 0x0101010101010101L;

    /** A product with this has bit 0 of each of the other factor's bytes in its top byte. */
    private static final long GATHER = 0x0102040810204080L;

    private long[] bits = new long[0];
    private int usedWords;

    /** Adds a run of letters, whose first has this position in the record. The text is little-endian. */
    void add(ByteBuffer text, int from, int to, int position) {
        usedWords = (position + to - from >> 6) + 2;
        if (usedWords > bits.length) {
            bits = Arrays.copyOf(bits, 2 * usedWords);
        }
        for (int at = from, bit = position; at < to; at += Long.BYTES, bit += Long.BYTES) {
            long eight = (text.getLong(at) >>> 5 & ONES) * GATHER >>> 56 & (1 << Math.min(to - at, 8)) - 1;
            bits[bit >> 6] |= eight << bit;
            bits[(bit >> 6) + 1] |= eight >>> 1 >>> ~bit;
        }
    }

    /** The positions so far, or null if there are none. */
    @Nullable
    BitSet positions() {
        return usedWords == 0 ? null : BitSet.valueOf(LongBuffer.wrap(bits, 0, usedWords));
    }

    /** How many of the letters in a range of positions are in lower case. */
    int count(int from, int to) {
        int count = 0;
        for (int bit = from; bit < to && bit >> 6 < usedWords; bit++) {
            count += (int) (bits[bit >> 6] >>> bit & 1);
        }
        return count;
    }

    void clear() {
        Arrays.fill(bits, 0, usedWords, 0);
        usedWords = 0;
    }
}
