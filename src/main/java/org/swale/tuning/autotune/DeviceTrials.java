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

/** Times candidates on a real device. The first candidate sets the size of the drills for all. */
final class DeviceTrials implements Trials, AutoCloseable {
    private static final double TIMING_SECONDS = 0.008;

    private static final int MOST_OPEN = 6;

    /** A pilot is this many times smaller than a drill. A candidate far slower than the first only ever gets pilots. */
    private static final int PILOT = 8;

    private final Device device;
    private final Shape<?> shape;
    private final TimingSamples samples;
    private final Runnable onTiming;
    private final Map<KernelConfiguration, KernelTimingPool> crews = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<KernelConfiguration> crawling = new HashSet<>();
    private final Map<List<Object>, TimingWorkload> drills = new HashMap<>();
    private double plausible;
    private double patience;
    private long cells;

    /**
     * @param expected the first candidate's speed if that is known, else 0
     * @param patience the longest that the first candidate may take to warm up, in seconds
     */
    DeviceTrials(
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
            KernelTimingPool crew = crew(candidate);
            long size = crawling.contains(candidate) ? cells / PILOT : cells;
            return crew.undisturbed(drill(bin, size)::run);
        });
    }

    @Override
    public void prove(KernelConfiguration candidate) {
        guarded(() -> {
            crew(candidate).check(SelfTest::run);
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

    private KernelTimingPool crew(KernelConfiguration candidate) {
        KernelTimingPool crew = crews.get(candidate);
        if (crew == null) {
            if (crews.size() == MOST_OPEN) {
                Iterator<KernelTimingPool> leastUsed = crews.values().iterator();
                leastUsed.next().close();
                leastUsed.remove();
            }
            crew = new KernelTimingPool(device, () -> candidate.open(device, shape));
            crews.put(candidate, crew);
            if (cells == 0) {
                calibrate(crew);
            } else if (warmUp(crew, pilot()) < plausible / 3) {
                crawling.add(candidate);
                return crew;
            }
            for (LengthBin bin : bins()) {
                TimingWorkload drill = drill(bin, cells);
                crew.check(drill::check);
                crew.gcups(drill::run);
            }
        }
        return crew;
    }

    private void calibrate(KernelTimingPool crew) {
        TimingWorkload first = drill(bins().get(0), KernelTimingPool.FIRST_CELLS);
        crew.check(first::check);
        double began = now();
        double speed = crew.warmUp(first::run, plausible, patience);
        // Launches weigh on so small a drill, so it takes a second and a third look to see the speed.
        for (int look = 0; look < 2; look++) {
            speed = Math.max(speed, crew.warmUp(drill(bins().get(0), cellsFor(speed))::run, 0, patience / 4));
        }
        patience = Math.min(patience, now() - began);
        cells = cellsFor(speed);
        plausible = crew.warmUp(pilot()::run, 0, 0) / 2;
    }

    private double warmUp(KernelTimingPool crew, TimingWorkload pilot) {
        crew.check(pilot::check);
        return crew.warmUp(pilot::run, plausible, patience);
    }

    private long cellsFor(double gcups) {
        return (long) (gcups * 1e9 * TIMING_SECONDS / device.slots());
    }

    private TimingWorkload pilot() {
        return drill(bins().get(0), cells / PILOT);
    }

    private TimingWorkload drill(LengthBin bin, long size) {
        return drills.computeIfAbsent(List.of(bin, size), key -> samples.drill(shape, bin, size));
    }

    @Override
    public void close() {
        crews.values().forEach(KernelTimingPool::close);
        crews.clear();
    }
}
