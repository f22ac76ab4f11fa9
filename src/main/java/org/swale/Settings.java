package org.swale;

import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.kernel.Family;
import org.swale.support.Internal;
import org.swale.support.Listener;

/** Where and within what limits an engine runs. Immutable: each method returns a changed copy. None changes a result. */
public final class Settings implements Serializable {
    private static final long serialVersionUID = 1;

    private DeviceChoice devices = new DeviceChoice("auto");
    private @Nullable Family family;
    private @Nullable File kernelBinary;
    private @Nullable Set<String> cards;
    private int threads = Runtime.getRuntime().availableProcessors();
    private @Nullable Long memory;
    private transient @Nullable Listener listener;
    private transient @Nullable Cluster cluster;

    private Settings() {}

    /** The best devices present, all cores, the memory that a job needs, and no listener. */
    public static Settings defaults() {
        return new Settings();
    }

    /** {@code auto}, {@code all}, or a comma-separated list of {@code java}, {@code opencl[:N]} and {@code cuda[:N]}. */
    public Settings devices(String choice) {
        Settings changed = copy();
        changed.devices = new DeviceChoice(choice);
        return changed;
    }

    /** Exactly these devices, which stay the caller's to close. */
    @Internal
    public Settings devices(List<Device> given) {
        Settings changed = copy();
        changed.devices = DeviceChoice.of(given);
        return changed;
    }

    /** Forces a kernel family: {@code lanes}, {@code wavefront} or {@code systolic}. */
    public Settings kernel(String name) {
        for (Family named : Family.values()) {
            if (named.toString().equals(name.toLowerCase(Locale.ROOT))) {
                Settings changed = copy();
                changed.family = named;
                return changed;
            }
        }
        throw new IllegalArgumentException("unknown kernel '" + name + "'. Choose lanes, wavefront or systolic.");
    }

    /**
     * Loads the systolic kernels from a precompiled binary, such as an FPGA image. It goes to the chosen OpenCL
     * accelerators, or to every chosen OpenCL device if none is one.
     */
    public Settings kernelBinary(Path file) {
        Settings changed = copy();
        changed.kernelBinary = file.toFile();
        return changed;
    }

    /** Caps the CPU threads that compute at once. */
    public Settings threads(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("the number of threads must be at least 1");
        }
        Settings changed = copy();
        changed.threads = Math.min(count, Math.max(64, 4 * Runtime.getRuntime().availableProcessors()));
        return changed;
    }

    /** Caps the bytes that a job holds for its data. */
    public Settings memory(long bytes) {
        if (bytes < 1) {
            throw new IllegalArgumentException("the memory cap must be above 0");
        }
        Settings changed = copy();
        changed.memory = bytes;
        return changed;
    }

    /** Keeps within a share of a machine: so many cores, and memory for this many jobs at once. */
    @Internal
    public Settings share(int cores, int jobs) {
        return threads(Math.min(threads, cores))
                .memory(Math.max(1, memoryCap().orElse(Runtime.getRuntime().maxMemory() / 2) / jobs));
    }

    /** Leaves alone every GPU but those with these indexes or UUIDs, as {@code nvidia-smi} prints them. */
    @Internal
    public Settings cards(Set<String> addresses) {
        Settings changed = copy();
        changed.cards = Set.copyOf(addresses);
        return changed;
    }

    /** Sets who hears notes and progress. */
    public Settings listener(Listener hearer) {
        Settings changed = copy();
        changed.listener = hearer;
        return changed;
    }

    @Internal
    public Listener listener() {
        return listener == null ? Listener.SILENT : listener;
    }

    /** Sends the work of each job that {@link Swale#run} is given to a cluster, if this is not null. */
    @Internal
    public Settings cluster(@Nullable Cluster workers) {
        Settings changed = copy();
        changed.cluster = workers;
        return changed;
    }

    @Nullable
    Cluster cluster() {
        return cluster;
    }

    DeviceChoice deviceChoice() {
        return devices;
    }

    @Internal
    public @Nullable Family family() {
        return family;
    }

    @Internal
    public @Nullable Path binaryFile() {
        return kernelBinary == null ? null : kernelBinary.toPath();
    }

    /** Whether the user has left both the device and the kernel open. */
    boolean isAutomatic() {
        return devices.isAutomatic() && !namesKernel();
    }

    @Internal
    public boolean namesKernel() {
        return family != null || kernelBinary != null;
    }

    @Internal
    public int threadCap() {
        return threads;
    }

    OptionalLong memoryCap() {
        return memory == null ? OptionalLong.empty() : OptionalLong.of(memory);
    }

    Optional<Set<String>> cardAddresses() {
        return Optional.ofNullable(cards);
    }

    private Settings copy() {
        Settings copy = new Settings();
        copy.devices = devices;
        copy.family = family;
        copy.kernelBinary = kernelBinary;
        copy.cards = cards;
        copy.threads = threads;
        copy.memory = memory;
        copy.listener = listener;
        copy.cluster = cluster;
        return copy;
    }
}
