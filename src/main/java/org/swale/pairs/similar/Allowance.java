package org.swale.pairs.similar;

/**
 * The time that may be spent on finding out whether pairs are similar. It is a small share of what the kernels would
 * take for the pairs seen, plus part of what earlier pairs have saved. So a job of unrelated pairs tries few of them.
 */
final class Allowance {
    private static final double SHARE = 0.002;

    /** The nanoseconds to start with. The share alone never adds up to more. */
    private static final double FIRST = 2e5;

    private static final double MOST = 2e7;

    private double nanos = FIRST;

    /** Whether to try a pair that the kernels would take so long for. */
    boolean allowsTry(double kernelNanos) {
        nanos = Math.max(nanos, Math.min(FIRST, nanos + SHARE * kernelNanos));
        return nanos > 0;
    }

    void spend(double time) {
        nanos -= time;
    }

    /**
     * Whether to take a pair at a cost, given the kernels' cost for it. Earlier savings may pay for a small loss, so that
     * a few poor pairs among many similar ones start no device.
     */
    boolean takes(double time, double kernelNanos) {
        if (!couldTake(time, kernelNanos)) {
            return false;
        }
        save(kernelNanos - time);
        return true;
    }

    /** Adds half of what a pair has saved, or takes all that it has lost. */
    void save(double saved) {
        nanos = Math.min(MOST, nanos + (saved > 0 ? saved / 2 : saved));
    }

    /** What {@link #takes} would say. */
    boolean couldTake(double time, double kernelNanos) {
        return time - kernelNanos <= Math.max(0, nanos - FIRST);
    }
}
