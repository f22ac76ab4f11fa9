package org.swale.device.backend.opencl;

import com.sun.management.OperatingSystemMXBean;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.swale.Job;
import org.swale.Output;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.database.Database;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.opencl.runtime.OpenClGpu;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.io.Sequences;
import org.swale.search.SearchOptions;
import org.swale.sequence.Sequence;
import org.swale.support.DeviceProfile;
import org.swale.testing.Devices;

/**
 * Measures the CPU time that a search takes outside the kernels, with its database resident on a card. The search runs
 * once on the OpenCL CPU device, posing as an H100. Then it is repeated on a card that takes no time and only gives the
 * same answers again, so all of the process's CPU time is the host's. A real driver's own time is not in it.
 */
final class HostTimeBenchmark {
    private static final int WARM_UP = 1000;
    private static final int RUNS = 500;

    private HostTimeBenchmark() {}

    /** Takes a file of queries, a file of targets, and how many times over the database holds those. */
    public static void main(String[] arguments) {
        List<Sequence> queries = Sequences.read(Path.of(arguments[0]));
        List<Sequence> targets = new ArrayList<>();
        Collections.nCopies(Integer.parseInt(arguments[2]), Sequences.read(Path.of(arguments[1])))
                .forEach(targets::addAll);
        double cells = (double) residues(queries) * residues(targets);
        OpenClContext context = ((OpenClDevice) Devices.openCl()).context();
        Replay replay = new Replay(new OpenClGpu(context, DeviceInfo.Kind.GPU));
        try (Device card = new PosingDevice(context, replay, Pose.H100, context::close);
                Swale swale =
                        Swale.open(Settings.defaults().devices(List.of(card)).memory(4L << 30));
                Database database = Database.of(targets)) {
            Job job = Job.search(queries, database, SearchOptions.defaults());
            byte[] expected = print(swale, job);
            System.out.println("first search: " + swale.profile().get(0));
            replay.replaying = true;
            repeat(swale, job, expected, WARM_UP);
            DeviceProfile before = swale.profile().get(0);
            double seconds = repeat(swale, job, expected, RUNS) / RUNS;
            DeviceProfile after = swale.profile().get(0);
            System.out.printf(
                    Locale.ROOT,
                    "a warm search: %d bytes up, %d down, %d launches, %d waits, %.2f ms of CPU, enough for %.0f GCUPS%n",
                    (after.bytesToDevice() - before.bytesToDevice()) / RUNS,
                    (after.bytesFromDevice() - before.bytesFromDevice()) / RUNS,
                    (after.launches() - before.launches()) / RUNS,
                    (after.waits() - before.waits()) / RUNS,
                    seconds * 1e3,
                    cells / seconds / 1e9);
        }
    }

    private static long residues(List<Sequence> sequences) {
        return sequences.stream().mapToLong(Sequence::length).sum();
    }

    private static byte[] print(Swale swale, Job job) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        swale.run(job, Output.to(out));
        return out.toByteArray();
    }

    /** Returns the CPU seconds of all threads, the garbage collector's included. */
    private static double repeat(Swale swale, Job job, byte[] expected, int runs) {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        long start = system.getProcessCpuTime();
        for (int run = 0; run < runs; run++) {
            if (!Arrays.equals(print(swale, job), expected)) {
                throw new IllegalStateException("a repeated search gave other results");
            }
        }
        return (system.getProcessCpuTime() - start) / 1e9;
    }

    /** Remembers each download by its place and size and by the stream's last launch, and later only plays those back. */
    private static final class Replay implements Gpu {
        private final Gpu real;
        private final Map<List<Object>, byte[]> downloads = new ConcurrentHashMap<>();
        volatile boolean replaying;

        Replay(Gpu real) {
            this.real = real;
        }

        @Override
        public Memory allocate(long bytes) {
            return real.allocate(bytes);
        }

        @Override
        public HostMemory lock(int bytes) {
            return real.lock(bytes);
        }

        @Override
        public Gpu.Stream openStream() {
            return new ReplayStream(real.openStream());
        }

        private final class ReplayStream implements Gpu.Stream {
            private final Gpu.Stream stream;
            private List<Object> lastLaunch = List.of();

            ReplayStream(Gpu.Stream stream) {
                this.stream = stream;
            }

            @Override
            public void upload(Copy copy) {
                if (!replaying) {
                    stream.upload(copy);
                }
            }

            @Override
            public void download(Copy copy) {
                List<Object> key = List.of(lastLaunch, copy.cardOffset(), copy.bytes());
                if (replaying) {
                    copy.host().bytes().put((int) copy.hostOffset(), Objects.requireNonNull(downloads.get(key)));
                    return;
                }
                stream.download(copy);
                stream.finish();
                byte[] bytes = new byte[(int) copy.bytes()];
                copy.host().bytes().get((int) copy.hostOffset(), bytes);
                downloads.put(key, bytes);
            }

            @Override
            public void launch(Gpu.Function function, LaunchGrid grid, int localBytes, List<Object> arguments) {
                lastLaunch = new ArrayList<>(List.of(function, grid));
                arguments.stream().filter(Integer.class::isInstance).forEach(lastLaunch::add);
                if (!replaying) {
                    stream.launch(function, grid, localBytes, arguments);
                }
            }

            @Override
            public void after(Gpu.Stream other) {
                if (!replaying) {
                    stream.after(((ReplayStream) other).stream);
                }
            }

            @Override
            public void finish() {
                if (!replaying) {
                    stream.finish();
                }
            }

            @Override
            public void close() {
                stream.close();
            }
        }
    }
}
