package org.swale.device.opencl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jocl.CL;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jocl.cl_program;
import org.jspecify.annotations.Nullable;
import org.swale.device.BatchKernel;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Family;
import org.swale.device.Kernel;
import org.swale.device.KernelFactory;
import org.swale.device.ScanKernel;
import org.swale.device.TileKernel;

/** One OpenCL device, with its context and compiled programs. */
final class OpenClDevice implements Device {
    private final cl_platform_id platform;
    private final DeviceQuery query;
    private final DeviceInfo info;
    private final int slots;
    private final boolean capped;
    private final Map<KernelSource, cl_program> programs = new HashMap<>();
    private @Nullable cl_context context;

    OpenClDevice(String id, cl_platform_id platform, cl_device_id device, int threads) {
        this.platform = platform;
        query = new DeviceQuery(device);
        info = query.describe(id);
        slots = info.kind() == DeviceInfo.Kind.CPU ? Math.min(threads, query.int32(CL.CL_DEVICE_MAX_COMPUTE_UNITS)) : 2;
        capped = info.kind() == DeviceInfo.Kind.CPU && threads < query.int32(CL.CL_DEVICE_MAX_COMPUTE_UNITS);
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
                LanesScan.factories(this),
                List.of(WavefrontLauncher.scan(this)),
                List.of(Systolic.on(this).scan())));
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return defaultFirst(List.of(
                LanesBatch.factories(this),
                List.of(WavefrontLauncher.batch(this)),
                List.of(Systolic.on(this).batch())));
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return defaultFirst(List.of(
                LanesTile.factories(this),
                List.of(WavefrontLauncher.tile(this)),
                List.of(Systolic.on(this).tile())));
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

    /** Whether this is a CPU of which only some cores may be used. */
    boolean isCapped() {
        return capped;
    }

    @Override
    public Optional<Supplier<Kernel>> peakKernel() {
        return Optional.of(() -> new OpenClPeak(this));
    }

    OpenClHandles handles() {
        return new OpenClHandles(platform.getNativePointer(), query.device().getNativePointer());
    }

    DeviceQuery query() {
        return query;
    }

    synchronized cl_context context() {
        if (context == null) {
            cl_context_properties properties = new cl_context_properties();
            properties.addProperty(CL.CL_CONTEXT_PLATFORM, platform);
            int[] status = new int[1];
            cl_context created =
                    CL.clCreateContext(properties, 1, new cl_device_id[] {query.device()}, null, null, status);
            Status.check(status[0], "open the device");
            context = created;
        }
        return context;
    }

    /** The program for a source: built once, or loaded from the cache. */
    synchronized cl_program program(KernelSource source) {
        return programs.computeIfAbsent(source, new ProgramBuilder(this)::build);
    }

    @Override
    public synchronized void close() {
        programs.values().forEach(CL::clReleaseProgram);
        programs.clear();
        if (context != null) {
            CL.clReleaseContext(context);
            context = null;
        }
    }
}
