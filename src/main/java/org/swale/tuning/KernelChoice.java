package org.swale.tuning;

import org.swale.device.Device;
import org.swale.device.DeviceInfo;

/**
 * The kernel that a device runs for a shape and bin.
 *
 * @param gcups the whole device's speed with it, or 0 if that is unknown
 */
public record KernelChoice(KernelConfiguration configuration, double gcups, Origin origin) {
    /** Where a choice came from, in the order of lookup. */
    public enum Origin {
        PROPERTY("a system property"),
        TUNED("your tuning"),
        MEASURED("shipped, measured"),
        UNMEASURED("shipped, unmeasured"),
        DEFAULT("the family's default");

        private final String words;

        Origin(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    /** How many times a table's speed the whole device is: tables give a CPU's speed for one core. */
    public static int cores(Device device) {
        return device.info().kind() == DeviceInfo.Kind.CPU ? device.slots() : 1;
    }
}
