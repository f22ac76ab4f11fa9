package org.swale.device.backend.cuda.driver;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * One NVIDIA card, through the few driver calls that Swale needs. JCuda is behind it, and in tests an interpreter of
 * PTX. Faults are {@link DeviceException}s. A card is thread-safe; a stream is used by one thread at a time.
 */
public interface Card extends AutoCloseable {
    Facts facts();

    /** Compiles PTX, and finds an entry in it. The function lasts as long as the card is open. */
    Function load(String ptx, String entry);

    /** Memory with undefined contents. If there is too little, it throws {@link DeviceException.OutOfMemory}. */
    Memory allocate(long bytes);

    /** Page-locked memory on the host, since only copies to and from that overlap with kernels. */
    HostMemory lock(int bytes);

    Stream openStream();

    @Override
    void close();

    /**
     * What the driver says of a card.
     *
     * @param capability the compute capability times ten: 90 for sm_90
     * @param cudaVersion the newest CUDA that the driver supports: 12040 for 12.4
     * @param pciAddress such as {@code 0000:65:00}
     * @param sharedBytes the most shared memory that one block can have
     */
    record Facts(
            String name,
            int capability,
            int cudaVersion,
            String pciAddress,
            long memory,
            int multiprocessors,
            int sharedBytes) {
        public String driver() {
            return "CUDA " + cudaVersion / 1000 + "." + cudaVersion % 1000 / 10;
        }
    }

    /** A compiled kernel. */
    interface Function {}

    /** A stretch of the card's memory. */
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

    /** A row of blocks, each with so many threads and bytes of shared memory. */
    record Geometry(int blocks, int threads, int sharedBytes) {}

    /** Work that is queued and runs in order, beside the work of other streams. */
    interface Stream extends AutoCloseable {
        void upload(HostMemory from, Memory to, long bytes);

        /** Each argument is a {@link Memory} or an {@link Integer}. */
        void launch(Function function, Geometry geometry, List<Object> arguments);

        void download(Memory from, HostMemory to, long bytes);

        /** Waits for all that is queued. */
        void finish();

        /** Waits too, but reports no fault. */
        @Override
        void close();
    }
}
