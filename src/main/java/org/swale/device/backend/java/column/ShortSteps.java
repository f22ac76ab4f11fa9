package org.swale.device.backend.java.column;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The passes down one column of 16-bit cells. Each covers the indexes from {@link #WINDOW} to {@code end}, and may run
 * over the end by a vector; the indexes before hold dead cells.
 *
 * <p>An insertion depends on every cell above it, but no lanes are shuffled for that. One pass takes the best of the 4
 * cells above each cell, the next the best of 4 of those, and the vector before gives all the rest, lane by lane.
 *
 * <p>The casts keep JDK 17 from allocating vectors, as in the Scan kernels. So does the lack of helper methods: the
 * compiler stops inlining them once a method has grown large.
 */
final class ShortSteps {
    /** The cells above that a cell looks at directly. No vector may be longer. */
    static final int WINDOW = 16;

    private static final VectorSpecies<Short> SHORTS =
            ShortVector.SPECIES_PREFERRED.length() > WINDOW ? ShortVector.SPECIES_256 : ShortVector.SPECIES_PREFERRED;
    private static final Class<? extends ShortVector> EXACT =
            ShortVector.zero(SHORTS).getClass();
    private static final int LANES = SHORTS.length();

    private ShortSteps() {}

    /** Scores each cell by its pair of residues or a deletion, and notes the deletions. */
    static void pairsAndDeletions(ShortColumns column, int shift, short[] profile, int scores, int end) {
        short[] leftH = column.previous.h;
        short[] leftE = column.previous.e;
        short[] e = column.current.e;
        short[] best = column.noInsertion;
        ShortVector open = ShortVector.broadcast(SHORTS, (short) column.rules.open());
        ShortVector extend = ShortVector.broadcast(SHORTS, (short) column.rules.extend());
        ShortVector floor = ShortVector.broadcast(SHORTS, column.floor);
        for (int at = WINDOW; at < end; at += LANES) {
            ShortVector deleted = EXACT.cast(EXACT.cast(ShortVector.fromArray(SHORTS, leftH, at + shift))
                    .sub(open)
                    .max(ShortVector.fromArray(SHORTS, leftE, at + shift))
                    .sub(extend));
            deleted.intoArray(e, at);
            EXACT.cast(EXACT.cast(ShortVector.fromArray(SHORTS, leftH, at + shift - 1))
                            .add(ShortVector.fromArray(SHORTS, profile, at + scores))
                            .max(floor)
                            .max(deleted))
                    .intoArray(best, at);
        }
    }

    /** Adds the deletions under the second gap cost. */
    static void secondDeletions(ShortColumns column, int shift, int end) {
        short[] leftH = column.previous.h;
        short[] leftE = column.previous.e2;
        short[] e = column.current.e2;
        short[] best = column.noInsertion;
        ShortVector open = ShortVector.broadcast(SHORTS, (short) column.rules.open2());
        ShortVector extend = ShortVector.broadcast(SHORTS, (short) column.rules.extend2());
        for (int at = WINDOW; at < end; at += LANES) {
            ShortVector deleted = EXACT.cast(EXACT.cast(ShortVector.fromArray(SHORTS, leftH, at + shift))
                    .sub(open)
                    .max(ShortVector.fromArray(SHORTS, leftE, at + shift))
                    .sub(extend));
            deleted.intoArray(e, at);
            EXACT.cast(deleted.max(ShortVector.fromArray(SHORTS, best, at))).intoArray(best, at);
        }
    }

    /** Writes the better of each cell of {@code others} and the insertion from {@code cells} that ends in it. */
    static void insertions(short[] cells, short[] near, short[] others, short[] h, int end, int open, int extend) {
        ShortVector one = ShortVector.broadcast(SHORTS, (short) extend);
        ShortVector two = ShortVector.broadcast(SHORTS, (short) (2 * extend));
        for (int at = WINDOW; at < end; at += LANES) {
            ShortVector lower = EXACT.cast(ShortVector.fromArray(SHORTS, cells, at - 2))
                    .sub(one)
                    .max(ShortVector.fromArray(SHORTS, cells, at - 1));
            ShortVector upper = EXACT.cast(ShortVector.fromArray(SHORTS, cells, at - 4))
                    .sub(one)
                    .max(ShortVector.fromArray(SHORTS, cells, at - 3));
            EXACT.cast(upper.sub(two).max(lower)).intoArray(near, at);
        }
        ShortVector four = ShortVector.broadcast(SHORTS, (short) (4 * extend));
        ShortVector eight = ShortVector.broadcast(SHORTS, (short) (8 * extend));
        ShortVector vector = ShortVector.broadcast(SHORTS, (short) (LANES * extend));
        ShortVector firstGap = ShortVector.broadcast(SHORTS, (short) (open + extend));
        ShortVector above = ShortVector.fromArray(SHORTS, near, 0);
        for (int at = WINDOW; at < end; at += LANES) {
            ShortVector lower = EXACT.cast(ShortVector.fromArray(SHORTS, near, at - 4))
                    .sub(four)
                    .max(ShortVector.fromArray(SHORTS, near, at));
            ShortVector upper = EXACT.cast(ShortVector.fromArray(SHORTS, near, at - 12))
                    .sub(four)
                    .max(ShortVector.fromArray(SHORTS, near, at - 8));
            above = EXACT.cast(upper.sub(eight).max(lower).max(EXACT.cast(above).sub(vector)));
            EXACT.cast(above.sub(firstGap).max(ShortVector.fromArray(SHORTS, others, at)))
                    .intoArray(h, at);
        }
    }

    /** The highest cell from index {@code from} up to {@code to}. */
    static short peak(short[] cells, int from, int to) {
        if (to - from < LANES) {
            int peak = cells[from];
            for (int at = from + 1; at < to; at++) {
                peak = Math.max(peak, cells[at]);
            }
            return (short) peak;
        }
        ShortVector peaks = ShortVector.fromArray(SHORTS, cells, to - LANES);
        for (int at = from; at < to - LANES; at += LANES) {
            peaks = EXACT.cast(EXACT.cast(peaks).max(ShortVector.fromArray(SHORTS, cells, at)));
        }
        return EXACT.cast(peaks).reduceLanes(VectorOperators.MAX);
    }

    /** The first index from {@code from} on that holds a value, which must be there. */
    static int indexOf(short[] cells, int from, short value) {
        ShortVector wanted = ShortVector.broadcast(SHORTS, value);
        int at = from;
        while (!EXACT.cast(ShortVector.fromArray(SHORTS, cells, at)).eq(wanted).anyTrue()) {
            at += LANES;
        }
        while (cells[at] != value) {
            at++;
        }
        return at;
    }
}
