package org.swale.device.backend.opencl.lanes;

import java.util.List;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.kernel.Parameters;

/** The vectors of {@code lanes.h}: how wide a device's may be, and the macros that choose them. */
final class Lanes {
    /** OpenCL's own vectors have at most this many elements. */
    private static final int PLAIN = 16;

    private Lanes() {}

    /** The most bytes in a vector. */
    static int widest(OpenClContext device) {
        return device.info().kind() == DeviceInfo.Kind.CPU ? HostCpu.vectorBytes() : PLAIN;
    }

    /** Whether the values of {@code lanes} and {@code plain} suit a device whose vectors have at most {@code widest} bytes. */
    static boolean fit(Parameters chosen, int widest) {
        int lanes = chosen.number("lanes");
        return List.of(16, 32, 64).contains(lanes) && lanes <= (chosen.number("plain") == 0 ? widest : PLAIN);
    }

    /** A kernel with cells of one size, for parameters whose {@code lanes} counts 8-bit cells. */
    static KernelSource source(String file, Parameters parameters, int cellBytes) {
        return new KernelSource(
                file,
                Parameters.NONE
                        .with("cell_bits", Byte.SIZE * cellBytes)
                        .with("lanes", parameters.number("lanes") / cellBytes)
                        .with("columns", parameters.number("columns"))
                        .with("plain", parameters.number("plain")));
    }
}
