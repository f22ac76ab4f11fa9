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

    private final int edits;
    private final int blocks;

    /** For each block of rows and each target code, a bit for each row that is identical to it.  */
    private final long[][] identical;

    /** The distance in the last row so far, by column from 0. */
    private int[] distances = {};

    private EditCheck(byte[] query, int firstRow, int rows, int edits, Matrix matrix) {
        this.edits = edits;

        blocks = rows / Long.SIZE;
        long[][] byCode = new long[Alphabet.DNA.size()][blocks];
        for (int row = 0; row < rows; row++) {
            byCode[query[firstRow + row]][row / Long.SIZE] |= 1L << row;
        }
        identical = new long[blocks][byCode.length];
        for (int target = 0; target < byCode.length; target++) {
            for (int code = 0; code < byCode.length; code++) {
                for (int block = 0; matrix.identical(code, target) && block < blocks; block++) {
                    identical[block][target] |= byCode[code][block];
                }
            }
        }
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
        distances = new int[window.length + 1];
        int first = 0;
        int last = window.length;
        for (int block = 0; block < blocks; block++) {
            // From a later column, too few are left to reach the last row.
            int end = Math.min(
                    window.length - Math.max(0, (blocks - 1 - block) * Long.SIZE - edits), last + Long.SIZE + edits);
            if (end < first) {
                return false;
            }
            for (int column = last + 1; column <= end; column++) {
                distances[column] = distances[column - 1] + 1;
            }
            advance(identical[block], window, first, end);
            // Only the columns from the first to the last that are within the limit can lead on.
            last = end;
            while (first <= last && distances[first] > edits) {
                first++;
            }
            while (first <= last && distances[last] > edits) {
                last--;
            }
            if (first > last) {
                return false;
            }
        }
        return true;
    }

    /** Moves the distances down by one block of rows. The bits say where the distance rises and falls from row to row. */
    private void advance(long[] equalTo, byte[] window, int first, int end) {
        int[] row = distances;
        long rise = -1;
        long fall = 0;
        int above = row[first];
        int below = above + Long.SIZE;
        row[first] = below;
        for (int column = first; column < end; column++) {
            int step = row[column + 1] - above;
            above += step;
            long fallIn = (long) step >>> 63;
            long equal = equalTo[window[column]];
            long downwards = equal | fall;
            long same = equal | fallIn;
            long across = (((same & rise) + rise) ^ rise) | same;
            long riseAcross = fall | ~(across | rise);
            long fallAcross = rise & across;
            below += (int) (riseAcross >>> 63) - (int) (fallAcross >>> 63);
            row[column + 1] = below;
            long shiftedRise = riseAcross << 1 | (long) -step >>> 63;
            rise = fallAcross << 1 | fallIn | ~(downwards | shiftedRise);
            fall = shiftedRise & downwards;
        }
    }
}
