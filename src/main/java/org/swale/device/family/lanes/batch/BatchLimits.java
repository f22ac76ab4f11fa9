package org.swale.device.family.lanes.batch;

import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;

/** What a batch's scoring and sizes allow the lanes kernels to do. */
public record BatchLimits(BatchWork work, int rows, int columns) {
    /** Beyond this many rows, lanes that share a pair are as fast as lanes with a pair each, and keep less. */
    public static final int SIDE_BY_SIDE_ROWS = 400;

    /** The largest matrix of which every lane can keep one. */
    public static final int SIDE_BY_SIDE_CELLS = 1 << 17;

    /** Notes the longest query and target. */
    public static BatchLimits of(BatchWork work) {
        int rows = 0;
        int columns = 0;
        for (int pair = 0; pair < work.count(); pair++) {
            rows = Math.max(rows, work.queries().get(pair).length);
            columns = Math.max(columns, work.targets().get(pair).length);
        }
        return new BatchLimits(work, rows, columns);
    }

    /** Whether no substitution, and no gap of one residue, changes a score by more than this. */
    public boolean stepsWithin(int limit) {
        return Math.max(
                        Math.max(work.maxSubstitution(), -work.minSubstitution()),
                        work.scoring().gapCost(1))
                <= limit;
    }

    /**
     * Whether the pairs can take a lane each. A comparison must give the scores, 16-bit cells must be sure to hold them,
     * and neighbouring cells must be so close that one's score and the other's low byte give the other's score.
     */
    public boolean allowSideBySide() {
        Scoring scoring = work.scoring();
        Matrix matrix = scoring.substitutions();
        int most = Short.MAX_VALUE - 1024;
        return work.isPlain()
                && rows <= SIDE_BY_SIDE_ROWS
                && columns < most
                && matrix.min() <= 0
                && matrix.max() > 0
                && 2 * (matrix.max() + scoring.gapCost(1)) - matrix.min() <= Byte.MAX_VALUE
                && rows * matrix.max() < most
                && (work.ends().floored() || scoring.gapCost(rows) + scoring.gapCost(columns) < most)
                && matrix.isMatchMismatch();
    }

    /** Whether 8-bit cells will do for that: local scores up to 255, and a second strip that gains at most 127. */
    public boolean allowSideBySideInBytes() {
        int match = work.scoring().substitutions().max();
        return allowSideBySide() && work.ends().floored() && rows <= 255 / match + Byte.MAX_VALUE / match;
    }
}
