package org.swale.device.family.wavefront.team;

import org.swale.alignment.Ends;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;

/**
 * What the packed cells of Batch and Tile can hold under one scoring. A cell is a score plus a bias, and every value
 * that the recurrence forms must stay between {@link #LOWEST} and {@link #HIGHEST}. Those are the bits of the positive
 * normal halves, which are ordered as integers are, so {@code half2} has the same range here as {@code s16x2}.
 */
public final class PackedCells {
    private static final int LOWEST = 0x400;
    private static final int HIGHEST = 0x7bff;
    /** In Tile, the cell that stands for the score at a block's corner. */
    private static final int MIDDLE = 0x4000;

    private final Scoring scoring;
    private final long bestMatch;
    /** How far a gap score or a mismatch can lie below the H that it comes from. */
    private final long margin;

    public PackedCells(Scoring scoring) {
        this(scoring, scoring.substitutions().min(), scoring.substitutions().max());
    }

    /** The cells for a batch, whose scores may be its profiles'. */
    public PackedCells(BatchWork work) {
        this(work.scoring(), work.minSubstitution(), work.maxSubstitution());
    }

    private PackedCells(Scoring scoring, int minSubstitution, int maxSubstitution) {
        this.scoring = scoring;
        bestMatch = Math.max(0, maxSubstitution);
        margin = 3 * scoring.gapCost(1) + Math.max(0, -(long) minSubstitution);
    }

    /** The cells in a word of Batch or Tile. */
    public static int parts(CellType cell) {
        return cell == CellType.S32 ? 1 : 2;
    }

    /** Batch's lowest cell: 0 in a floored matrix, and below every score in any other. */
    public int floor() {
        return (int) Math.min(HIGHEST, LOWEST + margin);
    }

    /** Whether no score of a pair can overflow, with room for the step that a team takes past the last column. */
    public boolean holds(int rows, int columns, Ends ends) {
        return LOWEST + margin + depth(rows, columns, ends) + (Math.min(rows, columns) + 1) * bestMatch <= HIGHEST;
    }

    /** What Batch adds to the scores of a pair that the cells {@link #holds hold}. */
    public int bias(int rows, int columns, Ends ends) {
        return floor() + (int) depth(rows, columns, ends);
    }

    /** More than any H or gap score lies below 0. */
    private long depth(int rows, int columns, Ends ends) {
        return ends.floored() ? 0 : scoring.gapCost(rows) + scoring.gapCost(columns) + scoring.gapCost(1) + 1;
    }

    /** How far the borders of a block of Tile may lie from its corner; negative if not even flat borders are safe. */
    public long slack(int rows, int columns) {
        long rise = (Math.min(rows, columns) + 1) * bestMatch;
        long fall = margin + scoring.gapCost(Math.min(rows, columns) + 1);
        return Math.min(HIGHEST - MIDDLE - rise, MIDDLE - LOWEST - fall);
    }

    /** Whether a block holds the steepest borders that a matrix can have, unless pruning has left a jump in them. */
    public boolean suitsBlocks(int rows, int columns) {
        int longer = Math.max(rows, columns);
        return slack(rows, columns) >= longer * bestMatch + scoring.gapCost(longer) + scoring.gapCost(1);
    }
}
