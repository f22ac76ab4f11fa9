package org.swale.bench;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.swale.device.CellType;
import org.swale.device.Device;
import org.swale.device.DeviceException;
import org.swale.device.Kernel;
import org.swale.device.LengthBin;
import org.swale.device.PeakKernel;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.tuning.Choice;
import org.swale.tuning.Configuration;
import org.swale.tuning.Crew;
import org.swale.tuning.Drill;
import org.swale.tuning.TunedKernels;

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
    KernelSpeed time(Device device, Shape<?> shape, int targetLength, LongFunction<Drill> drills) {
        LengthBin bin = shape.equals(Shape.TILE) ? LengthBin.ANY : LengthBin.of(targetLength);
        Choice choice = tuning.choose(device, shape, bin);
        Configuration configuration = choice.configuration();
        try (Crew crew = new Crew(device, () -> configuration.open(device, shape))) {
            Drill drill = crew.prepare(drills, choice.gcups(), warm.add(List.of(device, shape)) ? 2 : 0.7);
            crew.check(drill::check);
            CellType cell = crew.ask(drill::cell);
            Spread gcups = repeat(crew, drill::run);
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
                            try (Crew crew = new Crew(device, opener)) {
                                ToLongFunction<Kernel> run = kernel -> ((PeakKernel) kernel).run();
                                crew.gcups(run);
                                crew.warmUp(run, 100 * device.slots(), 2);
                                return repeat(crew, run).max();
                            } catch (DeviceException cannotBuild) {
                                return 0.0;
                            }
                        })
                        .orElse(0.0));
    }

    private static Spread repeat(Crew crew, ToLongFunction<Kernel> work) {
        return Spread.of(Stream.generate(() -> crew.gcups(work)).limit(TIMINGS).toList());
    }
}
