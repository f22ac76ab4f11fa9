package org.swale.pairs.similar;

/**
 * What each method would take to find a pair's best path, given a score that it reaches.
 *
 * @param transitionNanos the time of {@link DiagonalTransition}; infinite if that cannot be used
 * @param columnNanos the time of {@link ColumnAligner}
 * @param cells the live cells of its sweep
 */
record Estimate(double transitionNanos, double columnNanos, double cells) {
    double nanos() {
        return Math.min(transitionNanos, columnNanos);
    }

    boolean favoursTransition() {
        return transitionNanos < columnNanos;
    }
}
