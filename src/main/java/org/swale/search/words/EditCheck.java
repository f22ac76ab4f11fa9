package org.swale.search.words;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.AlignmentLimits;
import org.swale.scoring.Matrix;
import org.swale.search.Mask;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;

/**
 * Rules out windows by the limits on identity and coverage, in a small part of the time that a score takes. An alignment that
 * covers over half of the query holds the query's middle. So that middle must match somewhere in the window, with no more
 * edits than the whole alignment may have. They are counted by Myers's method, 64 rows in each operation. One thread may use it.
 */
final class EditCheck {
    /** A longer query's own alignment is quicker, where it is similar enough to pass. */
    private static final int LONGEST_QUERY = 1 << 13;

    /** With fewer rows than this for each edit, nearly every window would pass. */
    private static final int ROWS_AN_EDIT = 8;

    private final int rows;
    private final int edits;
    private final int blocks;

    /** For each target code, a bit for each row that is identical to it.  */
    private final long[][] identical;

    // For each block of rows in the latest column: where the distance rises and falls, and its value in the last row.
    private final long[] rises;
    private final long[] falls;
    private final int[] distances;

    private EditCheck(byte[] query, int firstRow, int rows, int edits, Matrix matrix) {
        this.edits = edits;
        this.rows = rows;
        blocks = rows / Long.SIZE;
        long[][] byCode = new long[Alphabet.DNA.size()][blocks];
        for (int row = 0; row < rows; row++) {
            byCode[query[firstRow + row]][row / Long.SIZE] |= 1L << row;
        }
        identical = new long[byCode.length][blocks];
        for (int target = 0; target < byCode.length; target++) {
            for (int code = 0; code < byCode.length; code++) {
                for (int block = 0; matrix.identical(code, target) && block < blocks; block++) {
                    identical[target][block] |= byCode[code][block];
                }
            }
        }
        rises = new long[blocks];
        falls = new long[blocks];
        distances = new int[blocks];
    }

    /** The check for one form of a query, or null if it would save nothing. */
    static @Nullable EditCheck of(SearchPlan plan, byte[] query) {
        AlignmentLimits limits = plan.limits();
        int uncovered = (int) Math.ceil(query.length * (100 - limits.queryCover()) / 100);
        double edits = Math.ceil(query.length * (100 - limits.identity()) / limits.identity());
        // The middle is cut to whole blocks.
        int rows = (query.length - 2 * uncovered) / Long.SIZE * Long.SIZE;
        return plan.mask() == Mask.NONE && query.length <= LONGEST_QUERY && rows > 0 && rows >= ROWS_AN_EDIT * edits
                ? new EditCheck(
                        query, uncovered, rows, (int) edits, plan.scoring().substitutions())
                : null;
    }

    /** False only if no alignment in the window passes the limits. */
    boolean admits(byte[] window) {
        int first = 0;
        int last = Math.min(blocks - 1, edits / Long.SIZE);
        for (int block = 0; block <= last; block++) {
            open(block, block * Long.SIZE);
        }
        for (int column = 0; column < window.length && first <= last; column++) {
            advance(identical[window[column]], first, last);
            if (last == blocks - 1 && distances[last] <= edits) {
                return true;
            } else if (distances[last] <= edits + 1 && last < blocks - 1) {
                last++;
                open(last, distances[last - 1]);
            } else if (last > first && distances[last] > edits + Long.SIZE + 1) {
                last--;
            }
            // The first block is done when too few columns are left to reach the last row, or when no match can enter
            // it.
            if (rows - (first + 1) * Long.SIZE > window.length - column + edits
                    || (first > 0 && distances[first] > edits + Long.SIZE + 1)) {
                first++;
            }
        }
        return false;
    }

    private void open(int block, int distanceAbove) {
        rises[block] = -1;
        falls[block] = 0;
        distances[block] = distanceAbove + Long.SIZE;
    }

    /** Computes the next column. A match may start in any column, so the distance above the first row stays 0. */
    private void advance(long[] equal, int first, int last) {
        long riseIn = first == 0 ? 0 : 1;
        long fallIn = 0;
        for (int block = first; block <= last; block++) {
            long rise = rises[block];
            long fall = falls[block];
            long downwards = equal[block] | fall;
            long same = equal[block] | fallIn;
            long across = (((same & rise) + rise) ^ rise) | same;
            long riseAcross = fall | ~(across | rise);
            long fallAcross = rise & across;
            long shiftedRise = riseAcross << 1 | riseIn;
            rises[block] = fallAcross << 1 | fallIn | ~(downwards | shiftedRise);
            falls[block] = shiftedRise & downwards;
            riseIn = riseAcross >>> 63;
            fallIn = fallAcross >>> 63;
            distances[block] += (int) (riseIn - fallIn);
        }
    }
}
