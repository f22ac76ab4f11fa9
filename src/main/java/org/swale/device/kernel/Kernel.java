package org.swale.device.kernel;

/** A kernel with its own queue and buffers, used by one thread at a time. Its faults are {@link DeviceException}s. */
public interface Kernel extends AutoCloseable {
    /** Frees the queue and buffers. */
    @Override
    default void close() {}
}
