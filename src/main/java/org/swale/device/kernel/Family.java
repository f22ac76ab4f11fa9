package org.swale.device.kernel;

import java.util.Locale;

/** The ways of laying an alignment out on hardware. */
public enum Family {
    /** One alignment in each vector lane, for CPUs. */
    LANES,
    /** A few threads an alignment, each with some columns in registers, for GPUs. */
    WAVEFRONT,
    /** One work-item with a shift register of processing elements, for FPGAs. */
    SYSTOLIC;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
