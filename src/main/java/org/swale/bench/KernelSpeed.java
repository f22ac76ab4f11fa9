package org.swale.bench;

import java.util.OptionalDouble;
import org.swale.device.CellType;
import org.swale.tuning.Configuration;

/**
 * A kernel's speed with no reading, planning or writing around it.
 *
 * @param peakGcups the device's operations a second over the kernel's operations a cell; 0 if that is not measured
 */
public record KernelSpeed(Configuration configuration, CellType cell, Spread gcups, double peakGcups) {
    OptionalDouble shareOfPeak() {
        return peakGcups > 0 ? OptionalDouble.of(gcups.median() / peakGcups) : OptionalDouble.empty();
    }
}
