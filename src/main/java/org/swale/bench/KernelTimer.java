package org.swale.bench;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.LengthBin;
import org.swale.device.kernel.PeakKernel;
import org.swale.tuning.KernelChoice;
import org.swale.tuning.KernelConfiguration;
import org.swale.tuning.TunedKernels;
import org.swale.tuning.timing.KernelTimingPool;
import org.swale.tuning.timing.TimingWorkload;

/** Times the kernels that jobs would use, and each device's peak, in this process. */
public final class KernelTimer {
    private static final int TIMINGS = 5;

    private final TunedKernels tuning;
    private final Map<Device, Double> peakBits = new HashMap<>();
    private final Set<List<Object>> warm = new HashSet<>();

    public KernelTimer(TunedKernels tuning) {
        this.tuning = tuning;
    }

    /** Throws {@link DeviceException} if the kernel fails, or gives a wrong result. */
    KernelSpeed time(Device device, Shape<?> shape, int targetLength, LongFunction<TimingWorkload> sizer) {
        LengthBin bin = shape.equals(Shape.TILE) ? LengthBin.ANY : LengthBin.of(targetLength);
        KernelChoice choice = tuning.choose(device, shape, bin);
        KernelConfiguration configuration = choice.configuration();
        try (KernelTimingPool pool = new KernelTimingPool(device, () -> configuration.open(device, shape))) {
            TimingWorkload workload = pool.prepare(sizer, choice.gcups(), warm.add(List.of(device, shape)) ? 2 : 0.7);
            pool.check(workload::check);
            CellType cell = pool.ask(workload::cell);
            Spread gcups = repeat(pool, workload::run);
            double operations =
                    Tuning.factory(device, shape, configuration.family()).operations();
            return new KernelSpeed(configuration, cell, gcups, peakBits(device) / cell.bits() / operations);
        }
    }

    /** Billions of bits a second through additions and maxima, or 0 if the device cannot tell. */
    private double peakBits(Device device) {
        return peakBits.computeIfAbsent(
                device,
                any -> device.peakKernel()
                        .map(opener -> {
                            try (KernelTimingPool pool = new KernelTimingPool(device, opener)) {
                                ToLongFunction<Kernel> run = kernel -> ((PeakKernel) kernel).run();
                                pool.gcups(run);
                                pool.warmUp(run, 100 * device.slots(), 2);
                                return repeat(pool, run).max();
                            } catch (DeviceException cannotBuild) {
                                return 0.0;
                            }
                        })
                        .orElse(0.0));
    }

    private static Spread repeat(KernelTimingPool pool, ToLongFunction<Kernel> work) {
        return Spread.of(Stream.generate(() -> pool.gcups(work)).limit(TIMINGS).toList());
    }
}
