package org.swale.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.swale.device.Device;
import org.swale.device.backend.opencl.OpenClBackEnd;
import org.swale.device.backend.opencl.Pose;
import org.swale.device.kernel.DeviceException;

/** Devices that tests share, so that each kernel compiles once. Do not close them. */
public final class Devices {
    private static final Map<Pose, Device> POSING = new HashMap<>();
    private static Device openCl;

    private Devices() {}

    /** The first OpenCL device. Its absence fails the test in CI, and skips it elsewhere. */
    public static synchronized Device openCl() {
        if (openCl == null) {
            try {
                openCl = OpenClBackEnd.devices(2).get(0);
            } catch (DeviceException absent) {
                assumeTrue(System.getenv("CI") != null, absent.getMessage());
                throw absent;
            }
        }
        return openCl;
    }

    /** That device, planned for as a card. */
    public static synchronized Device posing(Pose pose) {
        openCl();
        return POSING.computeIfAbsent(
                pose,
                any -> OpenClBackEnd.devices(Integer.MAX_VALUE, Optional.of(pose))
                        .get(0));
    }
}
