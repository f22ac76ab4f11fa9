package org.swale.device.family.lanes.tile;

import org.jspecify.annotations.Nullable;
import org.swale.device.shape.tile.Border;
import org.swale.scoring.Scoring;

/**
 * Borders as steps between neighbours. Raise each cell by extend × (row + column), and call that G. Along a border that
 * the recurrence made, G never falls more than the gap opening below any earlier cell. Inside a tile with such borders,
 * every step then lies between −open and max(best substitution + 2 extend, largest border step) + open. So steps fit in
 * a byte however high the scores are.
 */
final class Differences {
    private Differences() {}

    /** The costs of a pass over differences, or null if the scoring is too coarse for bytes. */
    static @Nullable TileCosts costs(Scoring scoring) {
        int bonus = 2 * scoring.gapExtend();
        // The lowest value is a gap opened from a diagonal step, which is two steps.
        boolean fits = -3 * scoring.gapOpen() >= Byte.MIN_VALUE
                && scoring.substitutions().max() + bonus + scoring.gapOpen() <= Byte.MAX_VALUE;
        return fits ? new TileCosts(1, true, bonus, scoring.gapOpen(), 0, Byte.MIN_VALUE) : null;
    }

    /** Fills in a border's steps, and says whether it is smooth enough. Gaps are taken from the cell before. */
    static boolean encode(Border border, int corner, Scoring scoring, Border steps) {
        int open = scoring.gapOpen();
        int extend = scoring.gapExtend();
        int[] h = border.h();
        int[] gap = border.gap();
        long belowHighest = 0;
        for (int cell = 1, previous = corner; cell < h.length; previous = h[cell++]) {
            long step = (long) h[cell] - previous + extend;
            belowHighest = Math.max(0, belowHighest - step);
            if (belowHighest > open || step > Byte.MAX_VALUE - open) {
                return false;
            }
            steps.h()[cell] = (int) step;
            steps.gap()[cell] = (int) step + Math.max(-open, Math.min(0, gap[cell] - h[cell] + extend));
        }
        return true;
    }

    /** Turns steps into scores, in place. */
    static Border decode(Border steps, int corner, int extend) {
        int[] h = steps.h();
        int[] gap = steps.gap();
        for (int cell = 1, score = corner; cell < h.length; cell++) {
            gap[cell] += score - 2 * extend;
            score += h[cell] - extend;
            h[cell] = score;
        }
        return steps;
    }
}
