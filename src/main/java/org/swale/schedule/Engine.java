package org.swale.schedule;

import org.swale.device.GapKernel;
import org.swale.device.Shape;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.VectorKernels;
import org.swale.device.kernel.DeviceException;
import org.swale.support.Listener;

/** What a host driver is given to do its job with. */
public interface Engine {
    /**
     * The scheduler for a job of about this many cells ({@link Long#MAX_VALUE} if there is no end in sight). Devices
     * start on first need, so a small job need not wait for a runtime. The engine closes the scheduler.
     */
    Scheduler scheduler(Shape<?> shape, long cells);

    /** The scheduler whose Scan and Batch kernels let a translated query's frame change at this cost. */
    default Scheduler frameshiftScheduler(int cost) {
        throw new DeviceException("this engine has no kernel for frameshifts");
    }

    /** The kernel for other gap models, for work of about this many {@link GapKernel#steps steps}. */
    default GapKernel gapKernel(double steps) {
        throw new DeviceException("this engine has only affine gap costs");
    }

    /**
     * New vector kernels for one thread. There are none without the Vector API, and there may be none until the callers
     * have told of {@link VectorKernels#WARM_UP_CELLS} in all.
     */
    default VectorKernels columnKernels(ColumnScoring rules, long moreCells) {
        return VectorKernels.NONE;
    }

    /** Whether similar pairs may be aligned without the devices' kernels. They may not if the user named a kernel. */
    default boolean allowsShortcuts() {
        return false;
    }

    default HostChoices hostChoices() {
        return HostChoices.DEFAULTS;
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
