package org.swale.device.backend.opencl;

import java.util.List;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.opencl.runtime.OpenClGpu;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** An OpenCL CPU device that is given a card's work, and runs the real wavefront kernels on it. */
final class PosingDevice implements Device {
    private final Runnable closeContext;
    private final DeviceInfo info;
    private final OpenClWavefront wavefront;

    PosingDevice(OpenClContext context, Pose pose) {
        this(context, new OpenClGpu(context, DeviceInfo.Kind.GPU), pose, context::close);
    }

    /** It keeps the CPU's hardware name, so that no other device on that CPU is chosen beside it. */
    PosingDevice(OpenClContext context, Gpu api, Pose pose, Runnable closeContext) {
        this.closeContext = closeContext;
        DeviceInfo real = context.info();
        info = new DeviceInfo(
                real.id(),
                DeviceInfo.Kind.GPU,
                real.name() + ", posing as " + pose.name(),
                "NVIDIA",
                "gpu",
                real.driver(),
                real.hardware(),
                Math.min(pose.memory(), real.memory()));
        wavefront = new OpenClWavefront(context, api, info, pose.computeUnits());
    }

    @Override
    public DeviceInfo info() {
        return info;
    }

    @Override
    public int slots() {
        return 2;
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        return List.of(wavefront.scan());
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return List.of(wavefront.batch());
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return List.of(wavefront.tile());
    }

    @Override
    public void close() {
        wavefront.close();
        closeContext.run();
    }
}
