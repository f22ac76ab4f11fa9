package org.swale.device.backend.opencl.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jocl.CL;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jocl.cl_program;
import org.jspecify.annotations.Nullable;
import org.swale.device.DeviceInfo;

/** The runtime's context for one device, and the programs compiled in it. The context opens at its first use. */
public final class OpenClContext implements AutoCloseable {
    private final cl_platform_id platform;
    private final DeviceQuery query;
    private final DeviceInfo info;
    private final boolean capped;
    private final BiConsumer<DeviceInfo, KernelSource> buildApart;
    private final Map<KernelSource, cl_program> programs = new HashMap<>();
    private @Nullable cl_context context;

    /** {@code buildApart} compiles a source into the kernel cache in another process, if it can. */
    public OpenClContext(
            String id,
            cl_platform_id platform,
            cl_device_id device,
            int threads,
            BiConsumer<DeviceInfo, KernelSource> buildApart) {
        this.buildApart = buildApart;
        this.platform = platform;
        query = new DeviceQuery(device);
        info = query.describe(id);
        capped = info.kind() == DeviceInfo.Kind.CPU && threads < query.int32(CL.CL_DEVICE_MAX_COMPUTE_UNITS);
    }

    public DeviceInfo info() {
        return info;
    }

    /** Whether the device is a CPU of which only some cores may be used. */
    boolean isCapped() {
        return capped;
    }

    public cl_platform_id platform() {
        return platform;
    }

    public DeviceQuery query() {
        return query;
    }

    synchronized cl_context handle() {
        if (context == null) {
            cl_context_properties properties = new cl_context_properties();
            properties.addProperty(CL.CL_CONTEXT_PLATFORM, platform);
            int[] status = new int[1];
            cl_context created = SignalGuard.around(
                    () -> CL.clCreateContext(properties, 1, new cl_device_id[] {query.device()}, null, null, status));
            OpenClStatus.check(status[0], "open the device");
            context = created;
        }
        return context;
    }

    /** The program for a source: built once, or loaded from the cache. */
    public synchronized cl_program program(KernelSource source) {
        return programs.computeIfAbsent(
                source,
                missing -> new ProgramBuilder(this).build(missing, uncached -> buildApart.accept(info, uncached)));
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
