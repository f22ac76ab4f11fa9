package org.swale.tuning.timing;

import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Kernel;

/** A fixed amount of work for timing the kernels of one shape. Several threads may run it at once. */
public interface TimingWorkload {
    /** Does the work, and returns the number of cells in it. */
    long run(Kernel kernel);

    /** Compares part of the kernel's results with plain code's, and throws {@link DeviceException} at a wrong one. */
    void check(Kernel kernel);

    /** The type of the cells that most of the work is done in. */
    CellType cell(Kernel kernel);
}
