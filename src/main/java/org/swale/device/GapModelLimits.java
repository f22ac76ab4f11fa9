package org.swale.device;

import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.support.SwaleException;

/** The limits on a pair under a {@link GapModel}, and what it costs to align. */
public final class GapModelLimits {
    /** The largest matrix, borders included. */
    private static final long MAX_CELLS = 1 << 26;

    /** The most steps for one pair: each cell takes one, and one more for each gap length that it tries. */
    private static final long MAX_STEPS = 1L << 38;

    /** The whole matrix is kept, as two scores a cell. */
    public static final int BYTES_A_CELL = 8;

    private GapModelLimits() {}

    public static long cells(int rows, int columns) {
        return (rows + 1L) * (columns + 1L);
    }

    /** About how many steps a pair takes. */
    public static double steps(int rows, int columns, GapModel model) {
        // Convex costs have a method of their own, which tries no lengths one by one.
        int listed = model.convex() == null ? model.listedLengths() : 0;
        return cells(rows, columns) * (1 + Math.min(listed, rows / 2.0) + Math.min(listed, columns / 2.0));
    }

    /** Refuses a pair that is too large, or whose cells could leave the range of scores. */
    public static void requireFit(int rows, int columns, Scoring scoring, GapModel model, long memory) {
        String cause = null;
        if (cells(rows, columns) > MAX_CELLS || steps(rows, columns, model) > MAX_STEPS) {
            int side = (int) Math.sqrt((double) MAX_CELLS) - 1;
            while (steps(side, side, model) > MAX_STEPS) {
                side--;
            }
            cause = " are too long for " + model + ", whose limit is about " + side + " by " + side
                    + ". Affine and two-piece gap costs have no such limit.";
        } else if (cells(rows, columns) * BYTES_A_CELL > memory) {
            cause = " need " + ((cells(rows, columns) * BYTES_A_CELL >> 20) + 1) + " MiB with " + model
                    + ". Raise the memory cap.";
        }
        if (cause != null) {
            throw new SwaleException("sequences of " + rows + " and " + columns + " residues" + cause);
        }
        requireRange(rows, columns, scoring, model);
    }

    /** Refuses a pair whose cells could leave the range of scores. */
    public static void requireRange(int rows, int columns, Scoring scoring, GapModel model) {
        // Listed costs are bounded, and tails never fall, so the longest gap is the one to check.
        if (model.cost(Math.max(rows, columns)) > Scoring.MAX_SCORE / 2) {
            throw new SwaleException("sequences of " + rows + " and " + columns + " residues could score beyond the"
                    + " limit of " + Scoring.MAX_SCORE + " below 0 with " + model + ". Use smaller costs.");
        }
        scoring.requireRange(rows, columns, true);
    }
}
