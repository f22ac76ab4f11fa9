package org.swale.search.sites;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.swale.search.Differences;
import org.swale.sequence.Alphabet;

/**
 * Compares a pattern with every place in a text, 64 places at a time. The text is cut into 64 overlapping lanes, and
 * bit b of column j stands for letter j of lane b. So the next letter of every lane is in the next word, and each bit
 * of a count has a word of its own. Its speed does not depend on how many differences are allowed.
 */
final class SlicedScan {
    private static final int LANES = Long.SIZE;

    /** The rows that one step of the mismatch count adds up. */
    private static final int GROUP = 8;

    private final Differences differences;
    private final long[][] byCode = new long[Alphabet.CODES][0];

    /** For each set of accepted codes that has been asked for, the letters of the text that are not in it. */
    private final Map<Integer, long[]> rejected = new HashMap<>();

    private long[][] work = new long[0][];
    private int length;
    private int stride;
    private int columns;

    SlicedScan(Differences differences) {
        this.differences = differences;
    }

    /** The nanoseconds that so many rows take for each letter, roughly. */
    static double cost(int rows, Differences differences) {
        return differences.gaps() ? 0.016 * (rows + 5) : 0.008 * (rows + 4);
    }

    /** How many of a pattern's first rows are enough to rule out nearly every place where the whole does not match. */
    static int tellingRows(Pattern pattern, Differences differences) {
        int rows = 0;
        for (int wanted = 3 * differences.most() + 16; rows < pattern.length() && wanted > 0; rows++) {
            wanted -= Integer.bitCount(pattern.accepts()[rows] & 0xf) <= 1 ? 1 : 0;
        }
        return rows;
    }

    /** Takes a text, for patterns of up to so many rows. */
    void load(byte[] text, int from, int to, int mostRows) {
        length = to - from;
        stride = length / LANES + 1;
        columns = stride + mostRows + differences.drift() + GROUP;
        if (byCode[0].length < columns) {
            Arrays.setAll(byCode, code -> new long[columns]);
            work = new long[Integer.SIZE][columns];
        }
        for (long[] letters : byCode) {
            Arrays.fill(letters, 0, columns, 0);
        }
        rejected.clear();
        for (int lane = 0; lane < LANES; lane++) {
            int start = from + lane * stride;
            loadLane(text, start, Math.min(columns, to - start), 1L << lane);
        }
    }

    private void loadLane(byte[] text, int start, int letters, long bit) {
        long[][] planes = byCode;
        for (int column = 0; column < letters; column++) {
            planes[text[start + column]][column] |= bit;
        }
    }

    private long[] rejectedBy(int accepts) {
        long[] plane = rejected.get(accepts);
        if (plane == null) {
            plane = new long[columns];
            for (int codes = accepts; codes != 0; codes &= codes - 1) {
                or(plane, byCode[Integer.numberOfTrailingZeros(codes)], columns);
            }
            for (int column = 0; column < columns; column++) {
                plane[column] = ~plane[column];
            }
            rejected.put(accepts, plane);
        }
        return plane;
    }

    private static void or(long[] into, long[] more, int columns) {
        for (int column = 0; column < columns; column++) {
            into[column] |= more[column];
        }
    }

    /** Hands on the place, from 0, of the last letter of each match of a pattern's first rows. It may repeat one. */
    void find(int[] accepts, int rows, IntConsumer lastLetters) {
        int most = Math.min(rows, differences.most());
        if (differences.gaps()) {
            report(withinEdits(accepts, rows, most), 0, stride + rows + most, 0, lastLetters);
        } else {
            report(beyondMismatches(accepts, rows, most), -1, stride, rows - 1, lastLetters);
        }
    }

    private void report(long[] verdicts, long none, int count, int offset, IntConsumer lastLetters) {
        for (int column = 0; column < count; column++) {
            for (long lanes = verdicts[column] ^ none; lanes != 0; lanes &= lanes - 1) {
                int place = Long.numberOfTrailingZeros(lanes) * stride + column + offset;
                if (place < length) {
                    lastLetters.accept(place);
                }
            }
        }
    }

    /** The starts with too many mismatches. Each count starts so high that the first one too many carries out of it. */
    private long[] beyondMismatches(int[] accepts, int rows, int most) {
        int bits = Math.max(3, Integer.SIZE - Integer.numberOfLeadingZeros(most));
        for (int bit = 0; bit <= bits; bit++) {
            Arrays.fill(work[bit], 0, stride, -((1 << bits) - 1 - most >> bit & 1));
        }
        long[][] group = new long[GROUP][];
        for (int first = 0; first < rows; first += GROUP) {
            for (int row = first; row < first + GROUP; row++) {
                // Rows are moved into line, since the JIT compiler makes vector code only of loops with one index.
                group[row - first] = work[work.length - 1 - row + first];
                if (row < rows) {
                    System.arraycopy(rejectedBy(accepts[row]), row, group[row - first], 0, stride);
                } else {
                    Arrays.fill(group[row - first], 0, stride, 0);
                }
            }
            for (int bit = 0, apart = 1; apart < GROUP; bit++, apart *= 2) {
                for (int row = 0; row < GROUP; row += 2 * apart) {
                    addTwo(work[bit], group[row], group[row + apart], stride);
                }
            }
            for (int bit = 3; bit < bits; bit++) {
                addOne(work[bit], group[0], stride);
            }
            or(work[bits], group[0], stride);
        }
        return work[bits];
    }

    /** Adds two bits to each bit of a sum, and leaves the carries in place of the first. */
    private static void addTwo(long[] sums, long[] ones, long[] others, int columns) {
        for (int column = 0; column < columns; column++) {
            long sum = sums[column];
            long one = ones[column];
            long other = others[column];
            long odd = sum ^ one;
            sums[column] = odd ^ other;
            ones[column] = (sum & one) | (odd & other);
        }
    }

    private static void addOne(long[] sums, long[] ones, int columns) {
        for (int column = 0; column < columns; column++) {
            long sum = sums[column];
            long one = ones[column];
            sums[column] = sum ^ one;
            ones[column] = sum & one;
        }
    }

    /** The ends with few enough edits. A row of the edit matrix is kept as its rises and falls from column to column. */
    private long[] withinEdits(int[] accepts, int rows, int most) {
        int count = stride + rows + most;
        long[] rises = work[0];
        long[] falls = work[1];
        Arrays.fill(rises, 0, count, 0);
        Arrays.fill(falls, 0, count, 0);
        for (int row = 0; row < rows; row++) {
            nextRow(rejectedBy(accepts[row]), rises, falls, count);
        }
        // The last row less (most + 1) is summed bit by bit, and its sign is the verdict.
        int bits = Integer.SIZE + 1 - Integer.numberOfLeadingZeros(rows);
        for (int bit = 0; bit < bits; bit++) {
            sumBit(-(rows - most - 1 >> bit & 1), rises, falls, work[2], count);
        }
        return work[2];
    }

    private static void nextRow(long[] mismatches, long[] rises, long[] falls, int columns) {
        long risesDown = -1;
        long fallsDown = 0;
        for (int column = 0; column < columns; column++) {
            long rise = rises[column];
            long fall = falls[column];
            long aboveDiagonal = mismatches[column] & ~fall & ~fallsDown;
            rises[column] = fallsDown | (aboveDiagonal & ~risesDown);
            falls[column] = risesDown & ~aboveDiagonal;
            risesDown = fall | (aboveDiagonal & ~rise);
            fallsDown = rise & ~aboveDiagonal;
        }
    }

    /** One bit of the running sum of rises and falls. It leaves in their place those of the next bit. */
    private static void sumBit(long first, long[] rises, long[] falls, long[] bits, int columns) {
        long bit = first;
        for (int column = 0; column < columns; column++) {
            long rise = rises[column];
            long fall = falls[column];
            rises[column] = rise & bit;
            falls[column] = fall & ~bit;
            bit ^= rise | fall;
            bits[column] = bit;
        }
    }
}
