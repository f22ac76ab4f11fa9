package org.swale.schedule;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.DeviceMeter;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.LengthBin;
import org.swale.device.kernel.Parameters;

/** One thread's place on a device: its kernels, and how much work it gives them at a time. */
final class Slot {
    /** Beside other devices, a slot takes a call in portions that last this long, so that none holds up the end of a job. */
    private static final double PORTION_NANOS = 1e8;
    /** The cells of a portion while the speed is unknown. */
    private static final long FIRST_PORTION = 1 << 24;

    private final Device device;
    private final Tuning tuning;
    private final Dispatcher dispatcher;
    private final Map<Shape<?>, Map<LengthBin, Kernel>> kernels = new HashMap<>();

    /** The kernels of the other recurrences, which have nothing to tune, by shape and kind of recurrence. */
    private final Map<List<Object>, Kernel> untuned = new HashMap<>();
    /** The cells that are thought to fit the device's memory, once some work has not. */
    private final Map<Shape<?>, Long> room = new HashMap<>();

    Slot(Device device, Tuning tuning, Dispatcher dispatcher) {
        this.device = device;
        this.tuning = tuning;
        this.dispatcher = dispatcher;
    }

    Device device() {
        return device;
    }

    boolean isReady(Shape<?> shape) {
        return kernels.containsKey(shape);
    }

    /** The device's kernel for targets of this mean length (0 for any), opened on first use. */
    <K extends Kernel> K kernel(Shape<K> shape, int length) {
        return shape.cast(kernels.computeIfAbsent(shape, any -> new EnumMap<>(LengthBin.class))
                .computeIfAbsent(
                        tuning.bin(device, shape, length),
                        bin -> DeviceMeter.uncounted(() -> tuning.open(device, shape, bin))));
    }

    /** The same for work under any recurrence. */
    <K extends Kernel> K kernel(Shape<K> shape, Recurrence recurrence, int length) {
        if (recurrence instanceof Recurrence.Affine) {
            return kernel(shape, length);
        }
        return shape.cast(untuned.computeIfAbsent(
                List.of(shape, recurrence.getClass()),
                any -> shape.factories(device, recurrence).stream()
                        .findFirst()
                        .orElseThrow(() -> new DeviceException("it has no kernel for " + recurrence))
                        .open(Parameters.NONE)));
    }

    /** The kernel to hand to one task. */
    <K extends Kernel> K divided(Shape<K> shape) {
        if (shape.equals(Shape.SCAN)) {
            return shape.cast(new DividedScan(this));
        }
        return shape.cast(shape.equals(Shape.BATCH) ? new DividedBatch(this) : new DividedTile(this));
    }

    /**
     * Does a call in one go if this is the only device and the work fits, else in portions. A kernel that declines the
     * work returns an empty {@link Optional}.
     */
    <R> R whole(Shape<?> shape, long cells, Supplier<R> inOneGo, Supplier<R> inPortions) {
        return whole(!dispatcher.isShared(), shape, cells, inOneGo, inPortions);
    }

    /** The same, but also in one go beside other devices if this slot is known to need no longer than for a portion. */
    <R> R wholeIfBrief(Shape<?> shape, long cells, Supplier<R> inOneGo, Supplier<R> inPortions) {
        Supplier<R> timed = () -> {
            long start = System.nanoTime();
            R result = inOneGo.get();
            measured(shape, cells, start);
            return result;
        };
        return whole(!dispatcher.isShared() || cells <= portionCells(shape), shape, cells, timed, inPortions);
    }

    private <R> R whole(boolean alone, Shape<?> shape, long cells, Supplier<R> inOneGo, Supplier<R> inPortions) {
        if (alone && fits(shape, cells)) {
            try {
                return DeviceMeter.ofThisThread()
                        .call(inOneGo, result -> Optional.empty().equals(result) ? 0 : cells);
            } catch (DeviceException.OutOfMemory full) {
                shrink(shape, cells);
            }
        }
        return inPortions.get();
    }

    /** Works through a call of this slot's own, and lets idle slots of other devices help. */
    <K extends Kernel> void complete(SplittableCall<K> call) {
        SplittableCall.Range portion = call.take(portionCells(call.shape()), grain());
        dispatcher.offer(call);
        try {
            for (; portion != null; portion = call.take(portionCells(call.shape()), grain())) {
                run(call, portion);
            }
        } finally {
            dispatcher.withdraw(call);
        }
    }

    /** Does a portion of any slot's call, in as many launches as memory demands. */
    <K extends Kernel> void run(SplittableCall<K> call, SplittableCall.Range portion) {
        Shape<K> shape = call.shape();
        K kernel = kernel(shape, call.recurrence(), call.length());
        for (int from = portion.from(); from < portion.to(); ) {
            SplittableCall.Range part = call.head(
                    new SplittableCall.Range(from, portion.to()), room.getOrDefault(shape, Long.MAX_VALUE), 1);
            try {
                long start = System.nanoTime();
                DeviceMeter.ofThisThread().call(() -> call.run(kernel, part), call::cells);
                measured(shape, call.cells(part), start);
                from = part.to();
            } catch (DeviceException.OutOfMemory full) {
                if (part.count() == 1) {
                    throw full;
                }
                shrink(shape, call.cells(part));
            }
        }
    }

    /** Whether other devices take part. */
    boolean isShared() {
        return dispatcher.isShared();
    }

    boolean fits(Shape<?> shape, long cells) {
        return cells <= room.getOrDefault(shape, Long.MAX_VALUE);
    }

    /** Halves the cells that are thought to fit. If work with no cells did not fit, items go one at a time. */
    void shrink(Shape<?> shape, long cells) {
        room.merge(shape, cells == 0 ? -1 : cells / 2, Math::min);
    }

    void measured(Shape<?> shape, long cells, long start) {
        dispatcher.speeds().record(device, shape, cells, System.nanoTime() - start);
    }

    long portionCells(Shape<?> shape) {
        return Math.max(FIRST_PORTION, (long) (dispatcher.speeds().of(device, shape) * PORTION_NANOS));
    }

    /** The fewest items that keep the hardware full: a few vectors of lanes, or a card's worth of thread groups. */
    int grain() {
        return switch (device.info().kind()) {
            case CPU -> 256;
            case GPU -> 8192;
            case ACCELERATOR -> 16;
        };
    }

    void close() {
        kernels.values().forEach(bins -> bins.values().forEach(Kernel::close));
        untuned.values().forEach(Kernel::close);
    }
}
