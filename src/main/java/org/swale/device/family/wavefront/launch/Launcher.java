package org.swale.device.family.wavefront.launch;

import java.nio.ByteBuffer;

/** One in-order queue on a device, with the buffers that it owns. Its faults are {@link DeviceException}s. */
public interface Launcher extends AutoCloseable {
    /** A new buffer, with no room yet. */
    Buffer buffer();

    /**
     * Queues a launch of a one-dimensional grid, without waiting.
     *
     * @param groupSize a multiple of 32
     * @param localBytes the local memory that follows the arguments; 0 for a kernel that takes none
     * @param arguments each a {@link Buffer} of this launcher or an {@link Integer}
     */
    void launch(KernelVariant variant, int groups, int groupSize, int localBytes, Object... arguments);

    @Override
    void close();

    /**
     * Device memory that grows on demand, losing its content, with a twin on the host. Sizes may be 0, and a size that
     * does not fit is a {@link DeviceException.OutOfMemory}.
     */
    interface Buffer {
        /** Makes room on the device alone. */
        void reserve(long bytes);

        /** Makes room on both sides, and returns the host's, at position 0 and little-endian. */
        ByteBuffer stage(long bytes);

        /** Queues the copy of the first staged bytes, which are then left alone until some download has returned. */
        void upload(long bytes);

        /** Waits for the queue, and returns the device's first bytes, for which {@link #stage} has made room. */
        ByteBuffer download(long bytes);
    }
}
