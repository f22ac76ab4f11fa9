package org.swale.tuning.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.LengthBin;
import org.swale.schedule.Engine;
import org.swale.support.TextTable;
import org.swale.tuning.KernelChoice;
import org.swale.tuning.ProvenKernels;
import org.swale.tuning.timing.KernelTimingPool;
import org.swale.tuning.timing.TimingWorkload;

/**
 * Predicts how long work takes: the start of the process and its devices, cells over the kernels' speed, and the
 * host's share. Host costs are stated for a reference machine, a Zen 5, and scaled by a short timing of plain code.
 */
public final class CostModel {
    /** The speed of scalar code on one core, in a process that has just started. */
    private static final double SCALAR_CELLS_A_SECOND = 0.15e9;

    private static final double PROCESS_START_SECONDS = 0.15;
    /** The part of a device's start that a second kernel does not pay again. */
    private static final double RUNTIME_SECONDS = 0.18;

    /** What the reference machine takes to sort {@link #PROBE_SIZE} numbers. */
    private static final double PROBE_SECONDS = 1.02e-3;

    private static final int PROBE_SIZE = 10_000;

    /** The JVM's own memory, with its young generation. */
    private static final long PROCESS_BYTES = 110L << 20;

    /** A runtime with its compiler, or the JIT compiler at work on vector code. */
    private static final long RUNTIME_BYTES = 70L << 20;

    private final Engine engine;
    private final ProvenKernels kernels;
    private final Map<Device, Double> started = new LinkedHashMap<>();
    private final List<String> steps = new ArrayList<>();
    private double kernelSeconds;

    /** One model serves one job. */
    public CostModel(Engine engine, ProvenKernels kernels) {
        this.engine = engine;
        this.kernels = kernels;
    }

    /** Whether scalar code finishes this many cells before a kernel would have started, given the devices already open. */
    public static boolean isTiny(double cells, List<Device> open) {
        double wait = open.isEmpty() ? Device.USUAL_START_SECONDS : 0;
        for (Device device : open) {
            wait = Math.max(wait, device.startSeconds() - RUNTIME_SECONDS);
        }
        return cells / SCALAR_CELLS_A_SECOND < wait;
    }

    /**
     * Some of a job's work.
     *
     * @param cells what the job would tell the engine
     * @param effort the time that it takes, as a multiple of the time for its cells in the workload's kind of work
     * @param usual whether the workload is like those of {@code swale autotune}, so that a tuned speed holds for it
     */
    record Demand(
            Shape<?> shape,
            double cells,
            double effort,
            int targetLength,
            boolean usual,
            LongFunction<TimingWorkload> workload) {}

    Engine engine() {
        return engine;
    }

    int cores() {
        return Math.min(engine.threads(), Runtime.getRuntime().availableProcessors());
    }

    /** Puts work on the devices that the engine gives it. A speed that is not tuned is timed now, which takes a moment. */
    void add(Demand demand) {
        if (demand.cells() == 0) {
            return;
        }
        Shape<?> shape = demand.shape();
        double gcups = 0;
        for (Device device : engine.scheduler(shape, (long) demand.cells()).devices()) {
            LengthBin bin = LengthBin.of(shape.equals(Shape.TILE) ? 0 : demand.targetLength());
            KernelChoice choice = kernels.choose(device, shape, bin);
            boolean tuned = demand.usual() && choice.origin() == KernelChoice.Origin.TUNED;
            boolean tiny = isScalar(device) && isTiny(demand.cells(), List.of());
            double speed =
                    tiny ? SCALAR_CELLS_A_SECOND / 1e9 : tuned ? choice.gcups() : time(device, demand, bin, choice);
            gcups += speed;
            started.merge(
                    device, device.startSeconds(), (first, again) -> first + Math.max(0, again - RUNTIME_SECONDS));
            String kernel = (isScalar(device) ? "scalar code" : choice.configuration()) + " (" + choice.origin() + "); "
                    + TextTable.decimal(speed) + " GCUPS, " + (tuned ? "as tuned" : "timed now");
            steps.add(shape + " on " + device.info().id() + ": "
                    + (tiny ? "scalar code (too small a job to start a device)" : kernel));
        }
        kernelSeconds += demand.cells() * demand.effort() / (gcups * 1e9);
    }

    private double time(Device device, Demand demand, LengthBin bin, KernelChoice choice) {
        try (KernelTimingPool pool = new KernelTimingPool(device, () -> kernels.open(device, demand.shape(), bin))) {
            TimingWorkload workload = pool.prepare(demand.workload(), choice.gcups(), 2);
            return DoubleStream.generate(() -> pool.undisturbed(workload::run))
                    .limit(5)
                    .sorted()
                    .toArray()[2];
        } catch (DeviceException failure) {
            throw new DeviceException(device.info().id() + " failed: " + failure.getMessage(), failure);
        }
    }

    private static boolean isScalar(Device device) {
        return device.startSeconds() == 0;
    }

    /** Adds work that was timed some other way. */
    void add(String step, double seconds) {
        steps.add(step);
        kernelSeconds += seconds;
    }

    /**
     * The forecast for everything added.
     *
     * @param readSeconds the time to read the input on one thread, as measured
     * @param hostSeconds the rest of the host's work, on one core of the reference machine
     */
    Forecast forecast(String job, double readSeconds, double hostSeconds, long dataBytes, Forecast.Trust trust) {
        double slowness = hostSlowness();
        double start = PROCESS_START_SECONDS
                + started.values().stream()
                        .mapToDouble(Double::doubleValue)
                        .max()
                        .orElse(0);
        double host = (readSeconds + hostSeconds * slowness) / cores();
        boolean onCpu =
                started.keySet().stream().allMatch(device -> device.info().kind() == DeviceInfo.Kind.CPU);
        double work = Math.max(readSeconds, onCpu ? kernelSeconds + host : Math.max(kernelSeconds, host));
        boolean runtime = started.keySet().stream().anyMatch(device -> !isScalar(device));
        long bytes = PROCESS_BYTES + (runtime ? RUNTIME_BYTES : 0) + dataBytes;
        return new Forecast(
                job,
                steps,
                bytes,
                start * slowness,
                Math.min(work, kernelSeconds),
                work - Math.min(work, kernelSeconds),
                trust);
    }

    /** How many times as long as the reference machine this one takes over plain code. */
    private static double hostSlowness() {
        Random random = new Random(1);
        double fastest = Double.POSITIVE_INFINITY;
        for (int turn = 0; turn < 150; turn++) {
            int[] numbers = random.ints(PROBE_SIZE).toArray();
            double began = KernelTimingPool.now();
            sortByHeap(numbers);
            fastest = Math.min(fastest, KernelTimingPool.now() - began);
        }
        return fastest / PROBE_SECONDS;
    }

    /** Not {@code Arrays.sort}, which newer JDKs make several times as fast as the code that this stands for. */
    private static void sortByHeap(int[] numbers) {
        PriorityQueue<Integer> heap = new PriorityQueue<>(numbers.length);
        for (int number : numbers) {
            heap.add(number);
        }
        Arrays.setAll(numbers, place -> heap.remove());
    }
}
