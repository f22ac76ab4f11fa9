package org.swale.device.backend.opencl;

import org.swale.device.Device;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;

/**
 * The host side of {@code long_loop.cl}. A runtime that cuts loops short is refused for every kernel, even one that
 * passes its tests, since no test can tell how many rounds some larger job would need.
 */
public final class LongLoop {
    private static final int ROUNDS = 1 << 20;

    private LongLoop() {}

    /** Checks a device that compiles OpenCL source, and lets any other pass. */
    public static void check(Device device) {
        if (device instanceof OpenClDevice compiling) {
            check(compiling.context());
        }
    }

    private static void check(OpenClContext device) {
        int expected = 1;
        for (int round = 0; round < ROUNDS; round++) {
            expected = expected * 31 + (expected >>> 7) + round;
        }
        try (CommandQueue queue = new CommandQueue(device)) {
            DeviceBuffer state = queue.buffer().upload(new int[] {1});
            queue.launch(
                    device.program(new KernelSource("long_loop.cl", Parameters.NONE)),
                    "long_loop",
                    1,
                    1,
                    state,
                    ROUNDS);
            if (state.download(Integer.BYTES).getInt() != expected) {
                throw new DeviceException("its runtime cuts long loops short");
            }
        }
    }
}
