package org.swale.device.backend.opencl;

import java.util.Optional;
import org.swale.device.Device;
import org.swale.device.backend.opencl.runtime.ProgramBuilder;

/** A device's {@code cl_platform_id} and {@code cl_device_id}, for another OpenCL binding in this process. */
public record OpenClHandles(long platform, long device) {
    /** Empty for a device of another back end. */
    public static Optional<OpenClHandles> of(Device device) {
        return device instanceof OpenClDevice openCl ? Optional.of(openCl.handles()) : Optional.empty();
    }

    /** Runs the other binding's build under the same guards as Swale's own. */
    public static void building(Runnable build) {
        ProgramBuilder.guarded(() -> {
            build.run();
            return true;
        });
    }
}
