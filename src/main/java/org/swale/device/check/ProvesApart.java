package org.swale.device.check;

import org.swale.device.Shape;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Parameters;

/** A device whose runtime may crash, and which therefore checks its kernels in a process apart from the job's. */
public interface ProvesApart {
    /** Builds a kernel and gives it {@link SelfTest} and {@link LongWork}. Throws {@link DeviceException} if it fails. */
    void prove(Shape<?> shape, Family family, Parameters parameters);

    /** Like {@link #prove} at the default parameters, with all of {@link Conformance}, whatever is remembered. */
    void proveFully(Shape<?> shape, Family family);
}
