package org.swale.tuning.autotune;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleSupplier;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.check.SelfTest;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.LengthBin;
import org.swale.tuning.KernelConfiguration;
import org.swale.tuning.timing.KernelTimingPool;
import org.swale.tuning.timing.TimingSamples;
import org.swale.tuning.timing.TimingWorkload;

/** Times candidates on a real device. The first candidate sets the size of the workloads for all. */
final class DeviceTimings implements Timings, AutoCloseable {
    private static final double TIMING_SECONDS = 0.008;

    private static final int MOST_OPEN = 6;

    /** A pilot is this many times smaller than a workload. A candidate far slower than the first only ever gets pilots. */
    private static final int PILOT = 8;

    private final Device device;
    private final Shape<?> shape;
    private final TimingSamples samples;
    private final Runnable onTiming;
    private final Map<KernelConfiguration, KernelTimingPool> pools = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<KernelConfiguration> crawling = new HashSet<>();
    private final Map<List<Object>, TimingWorkload> workloads = new HashMap<>();
    private double plausible;
    private double patience;
    private long cells;

    /**
     * @param expected the first candidate's speed if that is known, else 0
     * @param patience the longest that the first candidate may take to warm up, in seconds
     */
    DeviceTimings(
            Device device, Shape<?> shape, TimingSamples samples, double expected, double patience, Runnable onTiming) {
        this.device = device;
        this.shape = shape;
        this.samples = samples;
        this.patience = patience;
        this.onTiming = onTiming;
        plausible = Math.max(expected / 4, device.slots());
    }

    @Override
    public List<LengthBin> bins() {
        return samples.bins(shape);
    }

    @Override
    public double gcups(KernelConfiguration candidate, LengthBin bin) {
        onTiming.run();
        return guarded(() -> {
            KernelTimingPool pool = pool(candidate);
            long size = crawling.contains(candidate) ? cells / PILOT : cells;
            return pool.undisturbed(workload(bin, size)::run);
        });
    }

    @Override
    public void prove(KernelConfiguration candidate) {
        guarded(() -> {
            pool(candidate).check(SelfTest::run);
            return 0;
        });
    }

    @Override
    public double now() {
        return KernelTimingPool.now();
    }

    /** Odd parameters can trip a kernel's host code in any way, and that is the candidate's failure. */
    private static double guarded(DoubleSupplier step) {
        try {
            return step.getAsDouble();
        } catch (DeviceException | CancellationException known) {
            throw known;
        } catch (RuntimeException | OutOfMemoryError failure) {
            throw new DeviceException(failure.toString(), failure);
        }
    }

    private KernelTimingPool pool(KernelConfiguration candidate) {
        KernelTimingPool pool = pools.get(candidate);
        if (pool == null) {
            if (pools.size() == MOST_OPEN) {
                Iterator<KernelTimingPool> leastUsed = pools.values().iterator();
                leastUsed.next().close();
                leastUsed.remove();
            }
            pool = new KernelTimingPool(device, () -> candidate.open(device, shape));
            pools.put(candidate, pool);
            if (cells == 0) {
                calibrate(pool);
            } else if (warmUp(pool, pilot()) < plausible / 3) {
                crawling.add(candidate);
                return pool;
            }
            for (LengthBin bin : bins()) {
                TimingWorkload workload = workload(bin, cells);
                pool.check(workload::check);
                pool.gcups(workload::run);
            }
        }
        return pool;
    }

    private void calibrate(KernelTimingPool pool) {
        TimingWorkload first = workload(bins().get(0), KernelTimingPool.FIRST_CELLS);
        pool.check(first::check);
        double began = now();
        double speed = pool.warmUp(first::run, plausible, patience);
        // Launch overhead slows so small a workload, so the speed is measured again on larger ones.
        for (int look = 0; look < 2; look++) {
            speed = Math.max(speed, pool.warmUp(workload(bins().get(0), cellsFor(speed))::run, 0, patience / 4));
        }
        patience = Math.min(patience, now() - began);
        cells = cellsFor(speed);
        plausible = pool.warmUp(pilot()::run, 0, 0) / 2;
    }

    private double warmUp(KernelTimingPool pool, TimingWorkload pilot) {
        pool.check(pilot::check);
        return pool.warmUp(pilot::run, plausible, patience);
    }

    private long cellsFor(double gcups) {
        return (long) (gcups * 1e9 * TIMING_SECONDS / device.slots());
    }

    private TimingWorkload pilot() {
        return workload(bins().get(0), cells / PILOT);
    }

    private TimingWorkload workload(LengthBin bin, long size) {
        return workloads.computeIfAbsent(List.of(bin, size), key -> samples.workload(shape, bin, size));
    }

    @Override
    public void close() {
        pools.values().forEach(KernelTimingPool::close);
        pools.clear();
    }
}
