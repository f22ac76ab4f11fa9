package org.swale.tuning.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.kernel.Kernel;
import org.swale.schedule.Scheduler;

/** One kind of kernel opened on every slot of a device, each kernel on a thread of its own, for timing. */
public final class KernelTimingPool implements AutoCloseable {
    /** A warm-up judges the speed over stretches of this many seconds. */
    private static final double STRETCH = 0.015;

    /** Even scalar code does this many cells in a moment. */
    public static final long FIRST_CELLS = 20_000_000;

    private static final double WORKLOAD_SECONDS = 0.03;

    private final List<ExecutorService> threads = new ArrayList<>();
    private final List<Future<Kernel>> kernels = new ArrayList<>();

    private final boolean onCpu;

    private record Lap(long cells, double seconds) {}

    /** Failures to open show at the first use. */
    public KernelTimingPool(Device device, Supplier<Kernel> opener) {
        onCpu = device.info().kind() == DeviceInfo.Kind.CPU;
        for (int slot = 0; slot < device.slots(); slot++) {
            ExecutorService thread = Executors.newSingleThreadExecutor(work -> {
                Thread daemon = new Thread(work, "swale-timing");
                daemon.setDaemon(true);
                return daemon;
            });
            threads.add(thread);
            kernels.add(thread.submit(opener::get));
        }
    }

    /** Seconds on a clock that only moves forward. */
    public static double now() {
        return System.nanoTime() / 1e9;
    }

    /** The whole device's speed when every slot does a workload, which returns its cells, at once. */
    public double gcups(ToLongFunction<Kernel> workload) {
        return Arrays.stream(slotSpeeds(workload)).sum();
    }

    /**
     * The same with little noise. Disturbances only ever slow a run, and mostly one core at a time, so this is the
     * better of two runs, each judged by one of its faster slots.
     */
    public double undisturbed(ToLongFunction<Kernel> workload) {
        double best = 0;
        for (int run = 0; run < 2; run++) {
            double[] speeds = slotSpeeds(workload);
            Arrays.sort(speeds);
            best = Math.max(best, speeds[speeds.length / 2] * speeds.length);
        }
        return best;
    }

    private double[] slotSpeeds(ToLongFunction<Kernel> workload) {
        double began = now();
        List<Future<Lap>> laps = IntStream.range(0, threads.size())
                .mapToObj(slot -> submit(slot, kernel -> {
                    double started = now();
                    return new Lap(workload.applyAsLong(kernel), now() - started);
                }))
                .toList();
        List<Lap> done = laps.stream().map(Scheduler::await).toList();
        double together = now() - began;
        // A CPU's slots run side by side, so each has its own time. A card's slots share the card.
        return done.stream()
                .mapToDouble(lap -> lap.cells() / (onCpu ? lap.seconds() : together) / 1e9)
                .toArray();
    }

    /**
     * Repeats a workload until its speed stops rising. Code that waits for the JIT compiler is slow at a steady rate, so
     * a speed below {@code plausible} is only accepted after {@code patience} seconds.
     *
     * @return the speed reached
     */
    public double warmUp(ToLongFunction<Kernel> workload, double plausible, double patience) {
        double began = now();
        double best = 0;
        double before;
        do {
            before = best;
            double stretchEnd = now() + STRETCH;
            do {
                best = Math.max(best, gcups(workload));
            } while (now() < stretchEnd);
        } while (now() - began < patience && (best > 1.1 * before || best < plausible));
        return best;
    }

    /**
     * Warms up, and returns a workload that takes long enough to time.
     *
     * @param sizer makes a workload of about a given number of cells
     * @param expected the likely speed, or 0
     */
    public TimingWorkload prepare(LongFunction<TimingWorkload> sizer, double expected, double patience) {
        TimingWorkload small = sizer.apply(FIRST_CELLS);
        gcups(small::run);
        double speed = warmUp(small::run, Math.max(expected / 4, 2.0 * threads.size()), patience);
        // Launch overhead slows a small workload, so its speed is too low to size the real one by.
        for (int step = 0; ; step++) {
            TimingWorkload workload = sizer.apply((long) (speed * 1e9 * WORKLOAD_SECONDS / threads.size()));
            double reached = warmUp(workload::run, 0, patience / 4);
            if (reached < 1.5 * speed || step == 2) {
                return workload;
            }
            speed = reached;
        }
    }

    /** Does something with one of the kernels, on its thread. */
    public <R> R ask(Function<Kernel, R> question) {
        return Scheduler.await(submit(0, question));
    }

    /** Runs a check on one of the kernels. */
    public void check(Consumer<Kernel> check) {
        ask(kernel -> {
            check.accept(kernel);
            return true;
        });
    }

    private <R> Future<R> submit(int slot, Function<Kernel, R> work) {
        return threads.get(slot).submit(() -> work.apply(Scheduler.await(kernels.get(slot))));
    }

    /** Waits for running work, since the device may be closed next. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        for (int slot = 0; slot < threads.size(); slot++) {
            Future<Kernel> kernel = kernels.get(slot);
            Callable<Boolean> closing = () -> {
                kernel.get().close();
                return true;
            };
            try {
                threads.get(slot).submit(closing).get();
            } catch (ExecutionException neverOpened) {
                // The failure was reported at its use.
            } catch (InterruptedException interrupt) {
                interrupted = true;
            }
            threads.get(slot).shutdown();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
