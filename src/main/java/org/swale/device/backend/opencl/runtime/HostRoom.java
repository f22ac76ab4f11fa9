package org.swale.device.backend.opencl.runtime;

import org.swale.device.kernel.DeviceException;
import org.swale.support.AddressSpace;

/**
 * Keeps an OpenCL runtime within the process's limits. A runtime that cannot map memory crashes where it should refuse,
 * and one that outgrows its cgroup gets the job killed. The sizes are PoCL's, with a margin.
 */
public final class HostRoom {
    private static final long MIB = 1 << 20;
    /** The limit on addresses under which a trial process can compile. */
    private static final long COMPILER_ADDRESSES = 1500 * MIB;
    /** The addresses that a runtime's libraries take, and each of its threads. */
    private static final long RUNTIME_ADDRESSES = 384 * MIB;

    private static final long THREAD_ADDRESSES = 32 * MIB;
    /** What must stay free for the JVM's own needs. */
    private static final long SPARE_ADDRESSES = 64 * MIB;
    /** Under a smaller cgroup, {@code config/limits.sh} leaves a runtime no room beside the heap. */
    private static final long LEAST_MEMORY_MIB = 512;

    private HostRoom() {}

    /** Throws {@link DeviceException} if the limits leave too little to load a runtime. */
    public static void requireForRuntime() {
        long memory = Long.getLong("swale.memory.limit", Long.MAX_VALUE);
        if (memory < LEAST_MEMORY_MIB) {
            throw new DeviceException(
                    "OpenCL needs " + LEAST_MEMORY_MIB + " MiB of memory, and the job may use " + memory);
        }
        if (AddressSpace.limit() < COMPILER_ADDRESSES) {
            throw new DeviceException("OpenCL needs " + COMPILER_ADDRESSES / MIB
                    + " MiB of address space, and ulimit -v allows " + AddressSpace.limit() / MIB);
        }
        if (AddressSpace.left() < RUNTIME_ADDRESSES + SPARE_ADDRESSES) {
            throw new DeviceException(
                    "the Java heap leaves OpenCL too little of the address space that ulimit -v allows");
        }
    }

    /** How many threads a CPU runtime may start: one for each core that the process may use, as far as they fit. */
    public static int runtimeThreads() {
        long fitting = (AddressSpace.left() - RUNTIME_ADDRESSES) / 2 / THREAD_ADDRESSES;
        return (int) Math.max(1, Math.min(Runtime.getRuntime().availableProcessors(), fitting));
    }

    /** Throws {@link DeviceException.OutOfMemory} if a buffer would use up the address space. */
    static void requireForBuffer(long bytes) {
        if (bytes > AddressSpace.left() - SPARE_ADDRESSES) {
            // Host buffers that are out of use are unmapped only by the collector.
            System.gc();
            if (bytes > AddressSpace.left() - SPARE_ADDRESSES) {
                throw new DeviceException.OutOfMemory("a buffer of " + bytes + " bytes does not fit under ulimit -v");
            }
        }
    }
}
