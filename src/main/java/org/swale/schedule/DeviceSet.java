package org.swale.schedule;

import java.util.List;
import java.util.function.Supplier;
import org.swale.device.Device;

/**
 * The devices that a scheduler drives, and those that stand by.
 *
 * @param threads the cap on busy CPU threads, for all devices together
 * @param spares in order of preference; one takes over when its hardware has no other device left, or nothing has
 * @param release frees what was opened for this set
 */
public record DeviceSet(List<Device> devices, int threads, List<Spare> spares, Runnable release)
        implements AutoCloseable {
    /** Devices with no cap and no spares. They stay the caller's to close. */
    public static DeviceSet of(List<Device> devices) {
        return new DeviceSet(devices, Integer.MAX_VALUE, List.of(), () -> {});
    }

    @Override
    public void close() {
        release.run();
    }

    /** A device that is opened only if it is needed. */
    public record Spare(String hardware, Supplier<Device> opener) {}
}
