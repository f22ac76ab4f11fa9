package org.swale.pairs.similar;

import org.swale.device.column.ColumnScoring;
import org.swale.schedule.HostChoices;

/**
 * Predicts the time of each way to align a pair. Times are in nanoseconds on one core with AVX2, as measured on random
 * DNA. They only choose between methods that give the same result.
 */
final class Estimator {
    /** Diagonal transition's time for one penalty, and for each diagonal. */
    private static final double PENALTY = 40;

    private static final double DIAGONAL = 4;

    /** A sweep's time for one column, and for each cell. */
    private static final double COLUMN = 60;

    private static final double SCALAR_CELL = 2;
    private static final double VECTOR_CELL = 0.35;

    /** The same where it goes by strips. */
    private static final double STRIP_COLUMN = 25;

    private static final double STRIP_CELL = 0.12;

    /** How much dearer a diagonal or a cell is under two gap costs. */
    private static final double TWO_PIECE = 1.7;

    /** The most rows that diagonal transition may keep for its traceback. */
    private static final long MOST_KEPT_ROWS = 1 << 22;

    private final ColumnScoring rules;
    private final Penalties penalties;
    private final long mostKeptRows;
    private final double pieces;
    private final double batchCellNanos;

    /** An estimator for a thread that may give so many bytes to diagonal transition; 0 if it cannot use that. */
    Estimator(ColumnScoring rules, long transitionBytes, HostChoices choices) {
        batchCellNanos = choices.batchCellNanos();
        this.rules = rules;
        penalties = new Penalties(rules, Math.max(1, rules.matrix().max()));
        mostKeptRows = Math.min(MOST_KEPT_ROWS, transitionBytes / 16);
        pieces = rules.twoPiece() ? TWO_PIECE : 1;
    }

    /** For a pair whose best path falls short of the highest conceivable score by at most {@code loss}. */
    Estimate of(int rows, int columns, long loss, Band band, boolean vectors) {
        long perfect = (long) Math.max(1, rules.matrix().max()) * Math.min(rows, columns);
        long limit = Math.max(0, penalties.of(rows, columns, perfect - loss));
        double widest = penalties.diagonals(rows, columns, limit / 2, limit);
        double height = Math.min(Math.min(rows + 1.0, band.diagonals()), (widest + Math.abs(columns - rows)) / 2 + 1);
        double kept = (limit + 1) * (1 + Math.max(widest / 2, penalties.diagonals(rows, columns, limit / 4, limit)));
        double transition = kept + 4.0 * limit < mostKeptRows
                ? PENALTY * limit + pieces * DIAGONAL * kept
                : Double.POSITIVE_INFINITY;
        // The traceback fills a few rows of each column again.
        return new Estimate(
                transition, sweep(columns, columns * height, vectors) + sweep(columns, 0, vectors), columns * height);
    }

    /** The time of a sweep over so many cells, without its traceback. */
    double sweep(int columns, double cells, boolean vectors) {
        if (!vectors) {
            return COLUMN * columns + pieces * SCALAR_CELL * cells;
        }
        return rules.matrix().isMatchMismatch() && !rules.ends().floored()
                ? pieces * (STRIP_COLUMN * columns + STRIP_CELL * cells)
                : COLUMN * columns + pieces * VECTOR_CELL * cells;
    }

    /** The time that vector kernels would save a pair, as the cells that scalar code fills in that time. */
    static long savedByVectors(Estimate with, Estimate without) {
        return (long) ((without.nanos() - with.nanos()) / SCALAR_CELL);
    }

    /** The time of a Batch kernel at its best. */
    double batch(int rows, int columns) {
        return 1000 + batchCellNanos * rows * columns;
    }

    /** The time of the tiles, on all threads together. They prune down to a sweep's live cells too. */
    double tiles(int rows, int columns, double cells) {
        double traceback = rules.ends().floored() ? 0 : 9000 * cells / ((double) rows * columns);
        return (3000 + traceback) * Math.min(rows, columns) + 0.06 * cells;
    }

    /** The time to guess a path when the sequences are unrelated. */
    static double guess(int rows, int columns) {
        return 100 + 4.0 * rows + 0.5 * columns;
    }
}
