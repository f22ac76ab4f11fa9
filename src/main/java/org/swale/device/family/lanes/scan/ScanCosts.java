package org.swale.device.family.lanes.scan;

import java.util.Optional;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.scan.Gapless;
import org.swale.device.shape.scan.ScanWork;

/**
 * The constants of one pass over cells that wrap round.
 *
 * <p><b>The bounding pass</b> cuts the matrix into squares of 2 × 2 cells, and keeps one gap state a square in place of
 * eight. Substitutions score as usual. A gap may leave any cell of a square and enter any cell of a square that is n
 * steps down or to the right. It costs {@code firstGap} for n ≤ 1, and {@code gapStep} for each further step. (Within one
 * square, no gap enters the top left cell, and no real gap does.) No real run of gaps costs less, so every alignment
 * keeps at least its score. With open o and extend e, firstGap = o + e and gapStep = e + min(o, e):
 *
 * <ul>
 *   <li>One gap over n ≥ 1 steps is at least 2n - 1 long, and costs o + e + 2e(n - 1) or more.
 *   <li>A run in both directions, over n ≥ 2 steps, is at least 2n - 2 long and opens twice. It costs 2(o + e) + 2e(n -
 *       2) or more, and gapStep is above neither o + e nor 2e.
 * </ul>
 *
 * @param zero how a score of 0 is stored: the cell type's lowest value, plus the most that one step takes away
 * @param firstGap what a gap's first residue costs
 * @param gapStep what it costs to go on for one more cell, or for one more square when bounding
 * @param limit the highest score to which any substitution can be added without wrapping
 */
public record ScanCosts(CellType cell, Pass pass, int zero, int firstGap, int gapStep, int limit) {
    /** The recurrences. */
    public enum Pass {
        EXACT(4),
        BOUND(3),
        /** The bounding recurrence on the scores of {@link LetterClasses}. */
        BOUND_BY_CLASS(3),
        /** The exact pass in 8-bit cells, for {@link Gapless} work. */
        GAPLESS(2);

        private final int borderVectorsForTwoRows;

        Pass(int borderVectorsForTwoRows) {
            this.borderVectorsForTwoRows = borderVectorsForTwoRows;
        }
    }

    /** Narrow cells with less room than this would overflow on chance hits. */
    private static final int USEFUL_LIMIT = 64;

    /** The constants for the work's scoring, if the cell type suits it. */
    static Optional<ScanCosts> of(ScanWork work, CellType cell, boolean bounding) {
        if (cell == CellType.S8 && Gapless.describes(work)) {
            return bounding ? Optional.empty() : gapless(work);
        }
        Pass pass = bounding ? Pass.BOUND : Pass.EXACT;
        int open = work.scoring().gapOpen();
        int extend = work.scoring().gapExtend();
        int gapStep = bounding ? extend + Math.min(open, extend) : extend;
        if (cell == CellType.S32) {
            return Optional.of(new ScanCosts(cell, pass, 0, open + extend, gapStep, Integer.MAX_VALUE));
        }
        int half = cell == CellType.S8 ? 1 << 7 : 1 << 15;
        // A bounding square opens its gap from a peak that may itself be a mismatch below 0.
        int zero = -half + open + extend - work.minScore();
        int limit = half - 1 - work.maxScore() - zero;
        boolean byteScores = work.minScore() >= Byte.MIN_VALUE && work.maxScore() <= Byte.MAX_VALUE;
        return byteScores && limit >= USEFUL_LIMIT
                ? Optional.of(new ScanCosts(cell, pass, zero, open + extend, gapStep, limit))
                : Optional.empty();
    }

    private static Optional<ScanCosts> gapless(ScanWork work) {
        int zero = Byte.MIN_VALUE - work.minScore();
        int limit = Byte.MAX_VALUE - work.maxScore() - zero;
        return limit >= Gapless.ALWAYS_HELD
                ? Optional.of(new ScanCosts(CellType.S8, Pass.GAPLESS, zero, 0, 0, limit))
                : Optional.empty();
    }

    ScanCosts with(Pass other) {
        return new ScanCosts(cell, other, zero, firstGap, gapStep, limit);
    }

    public int cellBytes() {
        return switch (cell) {
            case S8 -> 1;
            case S16 -> 2;
            default -> 4;
        };
    }

    /** How many vectors of border a pass keeps for an even number of rows. */
    public int borderVectors(int rows) {
        return rows / 2 * pass.borderVectorsForTwoRows;
    }
}
