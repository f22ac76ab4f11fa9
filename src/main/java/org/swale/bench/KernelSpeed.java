package org.swale.bench;

import java.util.OptionalDouble;
import org.swale.device.kernel.CellType;
import org.swale.tuning.KernelConfiguration;

/**
 * A kernel's speed with no reading, planning or writing around it.
 *
 * @param peakGcups the device's operations a second over the kernel's operations a cell; 0 if that is not measured
 */
public record KernelSpeed(KernelConfiguration configuration, CellType cell, Spread gcups, double peakGcups) {
    OptionalDouble shareOfPeak() {
        return peakGcups > 0 ? OptionalDouble.of(gcups.median() / peakGcups) : OptionalDouble.empty();
    }
}
