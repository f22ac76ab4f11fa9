package org.swale.pairs.similar;

/**
 * What each method would take to find a pair's best path, given a score that it reaches. Times are in nanoseconds on one
 * core with AVX2, and only their ratios matter.
 *
 * @param transitionNanos the time of {@link DiagonalTransition}; infinite if that cannot be used
 * @param cells the live cells of a {@link ColumnSweep}
 */
record Estimate(double transitionNanos, double columnNanos, double cells) {
    /** Diagonal transition's time for one penalty, and for each diagonal under one gap cost. */
    static final double PENALTY_NANOS = 35;

    static final double DIAGONAL_NANOS = 3;

    /** A column sweep's time for one column, and for each cell under one gap cost. */
    static final double COLUMN_NANOS = 45;

    static final double VECTOR_CELL_NANOS = 0.25;
    static final double SCALAR_CELL_NANOS = 1.5;

    /** How much dearer a diagonal or a cell is under two gap costs. */
    static final double TWO_PIECE = 1.6;

    double nanos() {
        return Math.min(transitionNanos, columnNanos);
    }

    boolean favoursTransition() {
        return transitionNanos < columnNanos;
    }

    /** The time of the Batch or Tile kernels, which fill all the matrix or prune it coarsely. */
    static double kernelNanos(int rows, int columns) {
        return 1000 + 0.08 * rows * columns;
    }

    /** The same where a sweep would have so many live cells, which the tiles can prune down to as well. */
    double kernelNanos(int rows, int columns, int threads) {
        return Math.min(kernelNanos(rows, columns), 0.04 * cells / threads + 2000.0 * Math.max(rows, columns));
    }

    /** The time to guess a path when the sequences are unrelated. */
    static double guessNanos(int rows, int columns) {
        return 100 + 4.0 * rows + 0.5 * columns;
    }
}
