package org.swale.schedule;

import java.util.HashMap;
import java.util.Map;
import org.swale.device.Device;
import org.swale.device.Shape;

/** How fast one slot of each device has lately been at each shape. Thread-safe. */
final class DeviceSpeeds {
    /** Work done this long ago weighs about a third, so a warm-up or a change of load is soon forgotten. */
    private static final double MEMORY_NANOS = 5e8;

    private final Map<Device, Map<Shape<?>, Sample>> samples = new HashMap<>();

    synchronized void record(Device device, Shape<?> shape, long cells, long nanos) {
        samples.computeIfAbsent(device, any -> new HashMap<>())
                .merge(shape, new Sample(cells, Math.max(nanos, 1)), Sample::then);
    }

    /** Cells a nanosecond, or 0 before the first measurement. */
    synchronized double of(Device device, Shape<?> shape) {
        Sample sample = samples.getOrDefault(device, Map.of()).get(shape);
        return sample == null ? 0 : sample.cells() / sample.nanos();
    }

    private record Sample(double cells, double nanos) {
        Sample then(Sample later) {
            double weight = Math.exp(-later.nanos / MEMORY_NANOS);
            return new Sample(cells * weight + later.cells, nanos * weight + later.nanos);
        }
    }
}
