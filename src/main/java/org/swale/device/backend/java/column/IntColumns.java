package org.swale.device.backend.java.column;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.ScalarColumns;
import org.swale.sequence.Alphabet;

/**
 * The column kernel in vectors of 32-bit cells, for columns whose scores spread too far for {@link ShortColumns}. The
 * passes are those of {@link ShortSteps}. A tall column goes through them in strips that stay in the first-level cache.
 */
public final class IntColumns extends ScalarColumns {
    /** The cells above that a cell looks at directly. No vector may be longer. */
    private static final int WINDOW = 8;

    private static final int STRIP = 1024;
    private static final VectorSpecies<Integer> INTS =
            IntVector.SPECIES_PREFERRED.length() > WINDOW ? IntVector.SPECIES_256 : IntVector.SPECIES_PREFERRED;
    private static final Class<? extends IntVector> EXACT = IntVector.zero(INTS).getClass();
    private static final int LANES = INTS.length();

    private final Profiles<int[]> profiles;

    /** A strip's scores without insertions, after the last {@link #WINDOW} of the strip above. */
    private final int[] noInsertion = new int[STRIP + 2 * WINDOW];

    /** The last vector of insertions in the strip above, under each gap cost. */
    private final int[] carried = new int[2 * WINDOW];

    public IntColumns(ColumnScoring rules) {
        super(rules);
        profiles = new Profiles<>(int[]::new, (profile, code, first, last) -> {
            int[] table = rules.matrix().table();
            for (int row = first; row <= last; row++) {
                profile[row - first] = row == 0 ? 0 : table[query[row - 1] * Alphabet.CODES + code];
            }
        });
    }

    @Override
    public void begin(byte[] codes) {
        super.begin(codes);
        profiles.clear(codes.length);
    }

    @Override
    protected void fill(int code, int first, int last) {
        int[] profile = profiles.covering(code, first, last);
        Arrays.fill(noInsertion, 0, WINDOW, DEAD);
        Arrays.fill(carried, DEAD);
        for (int top = first; top <= last; top += STRIP) {
            int rows = Math.min(STRIP, last - top + 1);
            int left = top + previous.offset;
            int here = top + current.offset;
            pairs(left - 1, profile, top - profiles.firstRow(code), rows);
            deletions(previous.e, left, current.e, here, rows, rules.open(), rules.extend());
            if (rules.twoPiece()) {
                deletions(previous.e2, left, current.e2, here, rows, rules.open2(), rules.extend2());
            }
            insertions(noInsertion, WINDOW, here, rows, 0, rules.open(), rules.extend());
            if (rules.twoPiece()) {
                insertions(current.h, here, here, rows, WINDOW, rules.open2(), rules.extend2());
            }
            System.arraycopy(noInsertion, STRIP, noInsertion, 0, WINDOW);
        }
    }

    private void pairs(int diagonal, int[] profile, int scores, int rows) {
        int[] leftH = previous.h;
        int[] best = noInsertion;
        IntVector floor = IntVector.broadcast(INTS, rules.ends().floored() ? 0 : DEAD);
        for (int i = 0; i < rows; i += LANES) {
            EXACT.cast(EXACT.cast(IntVector.fromArray(INTS, leftH, diagonal + i))
                            .add(IntVector.fromArray(INTS, profile, scores + i))
                            .max(floor))
                    .intoArray(best, WINDOW + i);
        }
    }

    private void deletions(int[] leftE, int left, int[] e, int here, int rows, int open, int extend) {
        int[] leftH = previous.h;
        int[] best = noInsertion;
        IntVector opening = IntVector.broadcast(INTS, open);
        IntVector step = IntVector.broadcast(INTS, extend);
        for (int i = 0; i < rows; i += LANES) {
            IntVector deleted = EXACT.cast(EXACT.cast(IntVector.fromArray(INTS, leftH, left + i))
                    .sub(opening)
                    .max(IntVector.fromArray(INTS, leftE, left + i))
                    .sub(step));
            deleted.intoArray(e, here + i);
            EXACT.cast(deleted.max(IntVector.fromArray(INTS, best, WINDOW + i))).intoArray(best, WINDOW + i);
        }
    }

    private void insertions(int[] others, int from, int here, int rows, int carry, int open, int extend) {
        int[] cells = noInsertion;
        int[] h = current.h;
        IntVector one = IntVector.broadcast(INTS, extend);
        IntVector two = IntVector.broadcast(INTS, 2 * extend);
        IntVector four = IntVector.broadcast(INTS, 4 * extend);
        IntVector vector = IntVector.broadcast(INTS, LANES * extend);
        IntVector firstGap = IntVector.broadcast(INTS, open + extend);
        IntVector above = IntVector.fromArray(INTS, carried, carry);
        for (int i = 0; i < rows; i += LANES) {
            IntVector lower = EXACT.cast(IntVector.fromArray(INTS, cells, i + 4))
                    .sub(one)
                    .max(IntVector.fromArray(INTS, cells, i + 5))
                    .sub(two)
                    .max(EXACT.cast(IntVector.fromArray(INTS, cells, i + 6))
                            .sub(one)
                            .max(IntVector.fromArray(INTS, cells, i + 7)));
            IntVector upper = EXACT.cast(IntVector.fromArray(INTS, cells, i))
                    .sub(one)
                    .max(IntVector.fromArray(INTS, cells, i + 1))
                    .sub(two)
                    .max(EXACT.cast(IntVector.fromArray(INTS, cells, i + 2))
                            .sub(one)
                            .max(IntVector.fromArray(INTS, cells, i + 3)));
            above = EXACT.cast(upper.sub(four).max(lower).max(EXACT.cast(above).sub(vector)));
            EXACT.cast(above.sub(firstGap).max(IntVector.fromArray(INTS, others, from + i)))
                    .intoArray(h, here + i);
        }
        EXACT.cast(above).intoArray(carried, carry);
    }
}
