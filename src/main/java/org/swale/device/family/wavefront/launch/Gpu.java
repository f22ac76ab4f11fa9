package org.swale.device.family.wavefront.launch;

import java.nio.ByteBuffer;
import java.util.List;
import org.swale.device.kernel.DeviceException;

/**
 * The few calls of a GPU API that the wavefront family needs. Faults are {@link DeviceException}s. It is thread-safe;
 * a stream is used by one thread at a time.
 */
public interface Gpu {
    /** Memory with undefined contents. If there is too little, it throws {@link DeviceException.OutOfMemory}. */
    Memory allocate(long bytes);

    /** Page-locked memory on the host, since only copies to and from that overlap with kernels. */
    HostMemory lock(int bytes);

    Stream openStream();

    /** Whether buffers should have no room to spare, so that a simulator sees every overrun. */
    default boolean wantsExactSizes() {
        return false;
    }

    /** A compiled kernel. */
    interface Function {}

    /** A stretch of the card's memory. No queued work may use it once it is closed. */
    interface Memory extends AutoCloseable {
        @Override
        void close();
    }

    /** A stretch of the host's memory. Its buffer must not be touched once it is closed. */
    interface HostMemory extends AutoCloseable {
        ByteBuffer bytes();

        @Override
        void close();
    }

    /** The two ends of a copy, in either direction. */
    record Copy(HostMemory host, long hostOffset, Memory card, long cardOffset, long bytes) {}

    /** Work that is queued and runs in order, beside the work of other streams. Only {@link #finish} waits. */
    interface Stream extends AutoCloseable {
        void upload(Copy copy);

        void download(Copy copy);

        /**
         * Queues a kernel.
         *
         * @param localBytes the local memory that follows the arguments; 0 for a kernel that takes none
         * @param arguments each a {@link Memory} or an {@link Integer}
         */
        void launch(Function function, LaunchGrid grid, int localBytes, List<Object> arguments);

        /** The most threads in a group of one kernel, where that may be less than the device's limit. */
        default int largestGroup(Function function) {
            return Integer.MAX_VALUE;
        }

        /** Holds this stream's later work back until what another has queued so far is done. */
        void after(Stream other);

        /** Waits for all that is queued. */
        void finish();

        /** Waits too, but reports no fault. */
        @Override
        void close();
    }
}
