package org.swale.tuning;

import java.util.List;
import java.util.function.Function;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** A device whose Scan kernels are the scalar one, slowed or broken as their parameters say. */
public final class FakeDevice implements Device {
    static final ParameterSpace SPACE = ParameterSpace.of(
                    Parameter.of("columns", "columns in registers", 4, 2, 4, 8, 16),
                    Parameter.of("profile", "kind of profile", "score", "score", "query"))
            .where(chosen ->
                    chosen.number("columns") != 16 || chosen.text("profile").equals("score"));

    String name = "Acme A100 (rev. 2)";
    String driver = "driver 1";
    String source = "scoring/BLOSUM62";
    public Function<Parameters, ScanKernel> opener = any -> scalar();

    public static ScanKernel scalar() {
        return Tuning.factory(JavaDevice.scalar(1), Shape.SCAN, null).open(Parameters.NONE);
    }

    @Override
    public DeviceInfo info() {
        return new DeviceInfo("opencl:0", DeviceInfo.Kind.GPU, name, "Acme Inc.", "gen1", driver, "slot 1", 1 << 30);
    }

    @Override
    public int slots() {
        return 1;
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        return List.of(
                new KernelFactory<>(Family.LANES, SPACE, opener).builtFrom(source),
                new KernelFactory<>(Family.WAVEFRONT, ParameterSpace.of(Parameter.of("k", "columns", 8, 8, 16)), opener)
                        .builtFrom(source));
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return List.of();
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return List.of();
    }

    @Override
    public void close() {}
}
