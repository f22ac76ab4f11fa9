package org.swale.schedule;

import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.support.Listener;
import org.swale.support.StageMeter;

/** What a host driver is given to do its job with. */
public interface Engine {
    /**
     * The scheduler for a job of about this many cells ({@link Long#MAX_VALUE} if there is no end in sight). Each of its
     * devices has a kernel that accepts the recurrence. Devices start on first need, so a small job need not wait for a
     * runtime. The engine closes the scheduler.
     */
    Scheduler scheduler(Shape<?> shape, Recurrence recurrence, long cells);

    /** The same under affine gap costs. */
    default Scheduler scheduler(Shape<?> shape, long cells) {
        return scheduler(shape, Recurrence.AFFINE, cells);
    }

    /** The Java device, for the work that a driver does on its own threads, whichever devices were chosen. */
    Device host();

    /** Whether similar pairs may be aligned without the devices' kernels. They may not if the user named a kernel. */
    default boolean allowsShortcuts() {
        return false;
    }

    default HostChoices hostChoices() {
        return HostChoices.DEFAULTS;
    }

    /** Where searches count what their stages did. */
    default StageMeter stages() {
        return new StageMeter();
    }

    /** The cap on busy CPU threads. */
    int threads();

    /** The user's cap on memory in bytes, or the given default if there is none. */
    long memory(long fallback);

    /** The user's cap on memory in bytes, or else half the heap. */
    default long memory() {
        return memory(Runtime.getRuntime().maxMemory() / 2);
    }

    Listener listener();
}
