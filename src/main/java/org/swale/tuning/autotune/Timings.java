package org.swale.tuning.autotune;

import java.util.List;
import org.swale.device.kernel.LengthBin;
import org.swale.tuning.KernelConfiguration;

/**
 * Where a search gets its timings: a device, or a recording of one. A candidate that does not build, does not run or
 * gives a wrong answer throws {@link DeviceException}.
 */
interface Timings {
    /** The bins that there is work for: either {@link LengthBin#ANY} alone, or some of the others. */
    List<LengthBin> bins();

    /** One timing. The first of a candidate also builds it, warms it up and checks its results. */
    double gcups(KernelConfiguration candidate, LengthBin bin);

    /** The thorough check that a candidate must pass before it is stored. */
    void prove(KernelConfiguration candidate);

    /** A clock in seconds. */
    double now();
}
