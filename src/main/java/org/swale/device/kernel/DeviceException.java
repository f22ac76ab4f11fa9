package org.swale.device.kernel;

import org.jspecify.annotations.Nullable;
import org.swale.support.SwaleException;

/** The device is at fault, not the input: another device may still do the work. */
public class DeviceException extends SwaleException {
    private static final long serialVersionUID = 1;

    public DeviceException(String message) {
        super(message);
    }

    public DeviceException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** The device is absent, or its runtime refused a call. It may only be busy, so this is not held against it later. */
    public static final class Unavailable extends DeviceException {
        private static final long serialVersionUID = 1;

        public Unavailable(String message) {
            super(message);
        }
    }

    /** The work did not fit the device. The kernel is still usable, and less work may fit. */
    public static final class OutOfMemory extends DeviceException {
        private static final long serialVersionUID = 1;

        public OutOfMemory(String message) {
            super(message);
        }
    }
}
