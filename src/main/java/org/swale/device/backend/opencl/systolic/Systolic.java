package org.swale.device.backend.opencl.systolic;

import java.util.function.Function;
import org.jocl.CL;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** The systolic family on one device: its tunables, and a kernel for each shape on the one program. */
public record Systolic(ParameterSpace space, Function<Parameters, SystolicArray> opener) {
    private static final String FILE = "systolic.cl";

    /** Compiled from source when a kernel is opened. */
    public static Systolic on(OpenClContext device) {
        return new Systolic(space(device.info().kind()), parameters -> {
            if (device.query().int32(CL.CL_DEVICE_COMPILER_AVAILABLE) == 0) {
                throw new DeviceException("it cannot compile kernels. Give it a precompiled one with --kernel-binary.");
            }
            return new SystolicArray(device, device.program(source(parameters)), parameters);
        });
    }

    /** The tunables. A CPU gets a short chain by default, since it runs the elements one after another. */
    public static ParameterSpace space(DeviceInfo.Kind kind) {
        return ParameterSpace.of(
                        Parameter.of(
                                "p",
                                "elements of the 32-bit array",
                                kind == DeviceInfo.Kind.ACCELERATOR ? 32 : 8,
                                8,
                                16,
                                32),
                        Parameter.of("block", "target columns whose border stays on the chip", 1024, 256, 1024, 4096),
                        Parameter.of("cell_bits", "16 adds an array of 2p narrow elements", 16, 16, 32))
                .where(Systolic::isSound);
    }

    public static boolean isSound(Parameters parameters) {
        int p = parameters.number("p");
        int block = parameters.number("block");
        int bits = parameters.number("cell_bits");
        return p > 0 && p <= 1024 && p % 8 == 0 && block >= 16 && block <= 1 << 16 && (bits == 16 || bits == 32);
    }

    public static KernelSource source(Parameters parameters) {
        return new KernelSource(FILE, parameters);
    }

    public KernelFactory<ScanKernel> scan() {
        return factory(SystolicScan::new);
    }

    public KernelFactory<BatchKernel> batch() {
        return factory(SystolicBatch::new);
    }

    public KernelFactory<TileKernel> tile() {
        return factory(SystolicTile::new);
    }

    private <K extends Kernel> KernelFactory<K> factory(Function<SystolicArray, K> shape) {
        KernelFactory<K> factory = new KernelFactory<>(Family.SYSTOLIC, space, opener.andThen(shape));
        // A precompiled binary has no parameters to tune, and need not have been built from this release's sources.
        return space.parameters().isEmpty()
                ? factory
                : factory.builtFrom(
                        "opencl/" + FILE, "opencl/systolic_array.inc", "opencl/recurrence.h", "opencl/path.h");
    }
}
