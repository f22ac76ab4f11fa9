package org.swale.device.backend.opencl;

import java.lang.management.ManagementFactory;
import java.util.List;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.opencl.runtime.OpenClGpu;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.kernel.Parameters;

/** Feeds two queues as a card's are fed, in a JVM of its own, and prints how many threads that started. */
final class QueueProbe {
    private QueueProbe() {}

    public static void main(String[] arguments) {
        try (OpenClContext device =
                ((OpenClDevice) OpenClBackEnd.devices(Integer.MAX_VALUE).get(0)).context()) {
            Gpu gpu = new OpenClGpu(device, DeviceInfo.Kind.GPU);
            Gpu.Function loop =
                    new OpenClGpu.Entry(device.program(new KernelSource("long_loop.cl", Parameters.NONE)), "long_loop");
            List<Gpu.Stream> streams = List.of(gpu.openStream(), gpu.openStream());
            List<Gpu.Copy> copies = streams.stream()
                    .map(any -> new Gpu.Copy(gpu.lock(Integer.BYTES), 0, gpu.allocate(Integer.BYTES), 0, Integer.BYTES))
                    .toList();
            long threads = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
            // Each launch has a larger grid than the one on the other queue, which is still running.
            for (int groups = 1; groups <= 6; groups++) {
                Gpu.Stream stream = streams.get(groups % 2);
                Gpu.Copy copy = copies.get(groups % 2);
                stream.upload(copy);
                stream.launch(loop, new LaunchGrid(groups, 1), 0, List.of(copy.card(), 1 << 24));
                stream.download(copy);
            }
            streams.forEach(Gpu.Stream::finish);
            System.out.println(ManagementFactory.getThreadMXBean().getTotalStartedThreadCount() - threads);
        }
    }
}
