package org.swale.tuning;

/** Predicts how long work takes. */
public final class CostModel {
    /** The speed of scalar Java code on one core, in a process that has just started. */
    private static final double SCALAR_CELLS_A_SECOND = 0.15e9;

    /** Loading a runtime and a kernel that is already compiled. */
    private static final double RUNTIME_START_SECONDS = 0.2;

    private CostModel() {}

    /** Whether scalar code on one core finishes this many cells before a runtime would have started. */
    public static boolean isTiny(double cells) {
        return cells / SCALAR_CELLS_A_SECOND < RUNTIME_START_SECONDS;
    }
}
