package org.swale.support;

import java.util.OptionalDouble;

/**
 * What one device has done, without its self-tests.
 *
 * @param id the device's name for {@code --device}, such as {@code cuda:0}
 * @param launches the kernels that were started; on Java, the calls of a kernel
 * @param waits how often the host stopped until the device had caught up
 * @param cells the matrix cells that the device computed, some of them more than once
 * @param kernelSeconds the time, by the host's clock, for which some kernel had been started and not yet waited for
 * @param balance for the {@code wavefront} family: how evenly the work was spread over the card's warps, from 0 to 1
 */
public record DeviceProfile(
        String id,
        String name,
        long bytesToDevice,
        long bytesFromDevice,
        long launches,
        long waits,
        long cells,
        double kernelSeconds,
        OptionalDouble balance) {}
