package org.swale.device.backend.opencl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jocl.CL;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.backend.opencl.lanes.LanesBatch;
import org.swale.device.backend.opencl.lanes.LanesScan;
import org.swale.device.backend.opencl.lanes.LanesTile;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.opencl.runtime.OpenClGpu;
import org.swale.device.backend.opencl.systolic.Systolic;
import org.swale.device.check.ProvesApart;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** One OpenCL device, and the kernels of each family that it offers. */
final class OpenClDevice implements Device, ProvesApart {
    private final OpenClContext context;
    private final DeviceInfo info;
    private final int slots;
    private final OpenClWavefront wavefront;

    OpenClDevice(String id, cl_platform_id platform, cl_device_id device, int threads) {
        context = new OpenClContext(id, platform, device, threads, OpenClTrials::build);
        info = context.info();
        int units = context.query().int32(CL.CL_DEVICE_MAX_COMPUTE_UNITS);
        slots = info.kind() == DeviceInfo.Kind.CPU ? Math.min(threads, units) : 2;
        wavefront = new OpenClWavefront(context, new OpenClGpu(context, info.kind()), info, units);
    }

    @Override
    public DeviceInfo info() {
        return info;
    }

    @Override
    public int slots() {
        return slots;
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        return defaultFirst(List.of(
                LanesScan.factories(context),
                List.of(wavefront.scan()),
                List.of(Systolic.on(context).scan())));
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return defaultFirst(List.of(
                LanesBatch.factories(context),
                List.of(wavefront.batch()),
                List.of(Systolic.on(context).batch()),
                List.of(KernelFactory.accepting(Recurrence.GapTable.class, () -> OpenClGapTables.open(this)))));
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return defaultFirst(List.of(
                LanesTile.factories(context),
                List.of(wavefront.tile()),
                List.of(Systolic.on(context).tile())));
    }

    private <K extends Kernel> List<KernelFactory<K>> defaultFirst(List<List<KernelFactory<K>>> families) {
        Family suited = switch (info.kind()) {
            case CPU -> Family.LANES;
            case GPU -> Family.WAVEFRONT;
            case ACCELERATOR -> Family.SYSTOLIC;
        };
        List<KernelFactory<K>> factories = new ArrayList<>();
        families.forEach(factories::addAll);
        factories.sort(Comparator.comparing(factory -> factory.family() != suited));
        return factories;
    }

    @Override
    public Optional<Supplier<Kernel>> peakKernel() {
        return Optional.of(() -> new OpenClPeak(context));
    }

    @Override
    public void prove(Shape<?> shape, Family family, Parameters parameters) {
        new KernelProof(shape, family, parameters, "", false).run(this, context, "");
    }

    @Override
    public void proveFully(Shape<?> shape, Family family) {
        new KernelProof(shape, family, Parameters.NONE, "", true).run(this, context, "");
    }

    OpenClContext context() {
        return context;
    }

    @Override
    public void close() {
        wavefront.close();
        context.close();
    }
}
