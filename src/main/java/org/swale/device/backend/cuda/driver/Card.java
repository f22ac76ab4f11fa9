package org.swale.device.backend.cuda.driver;

import org.swale.device.family.wavefront.launch.Gpu;

/**
 * One NVIDIA card, through the few driver calls that Swale needs. JCuda is behind it, and in tests an interpreter of
 * PTX. Faults are {@link DeviceException}s. A card is thread-safe; a stream is used by one thread at a time.
 */
public interface Card extends Gpu, AutoCloseable {
    Facts facts();

    /**
     * Compiles PTX, and finds an entry in it. The function lasts as long as the card is open.
     *
     * @param sharedBytes the shared memory that the kernel needs for itself, beyond what a launch asks for
     */
    Gpu.Function load(String ptx, String entry, int sharedBytes);

    @Override
    void close();

    /**
     * What the driver says of a card.
     *
     * @param capability the compute capability times ten: 90 for sm_90
     * @param cudaVersion the newest CUDA that the driver supports: 12040 for 12.4
     * @param pciAddress such as {@code 0000:65:00}
     * @param uuid in hexadecimal; for a MIG slice, the slice's own
     * @param sharedBytes the most shared memory that one block can have
     */
    record Facts(
            String name,
            int capability,
            int cudaVersion,
            String pciAddress,
            String uuid,
            long memory,
            int multiprocessors,
            int sharedBytes) {
        public String driver() {
            return "CUDA " + cudaVersion / 1000 + "." + cudaVersion % 1000 / 10;
        }
    }
}
