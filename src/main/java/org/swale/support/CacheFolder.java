package org.swale.support;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The folders under {@code $XDG_CACHE_HOME/swale} that hold what Swale can compute again. Where those cannot be written,
 * as under a read-only home, {@code swale-UID} in the temporary directory stands in.
 */
@Internal
public final class CacheFolder {
    private static final long ABANDONED_MILLIS = 7L * 24 * 60 * 60 * 1000;
    private static final long SCRATCH_BYTES = 32 << 20;

    private CacheFolder() {}

    /** Where the named folder is in the user's own cache, whether or not it exists. */
    public static Path locate(String name) {
        String cache = System.getenv("XDG_CACHE_HOME");
        if (cache != null && !cache.isEmpty()) {
            return Path.of(cache, "swale", name);
        }
        return Path.of(variable("HOME", "user.home"), ".cache", "swale", name);
    }

    /** The named folder or else its stand-in, created if need be; empty where neither can be written. */
    public static Optional<Path> writable(String name) {
        Optional<Path> own = create(locate(name));
        return own.isPresent()
                ? own
                : privateFolderIn(Path.of(variable("TMPDIR", "java.io.tmpdir")))
                        .flatMap(standIn -> create(standIn.resolve(name)));
    }

    /**
     * This user's lasting folder in a directory that all users share. Swale loads native code from it, so one that
     * another user made, or could write to, is refused.
     */
    static Optional<Path> privateFolderIn(Path shared) {
        try {
            Path probe = Files.createTempFile(shared, "swale-", null);
            Object user = Files.getAttribute(probe, "unix:uid");
            Files.delete(probe);
            Path folder = shared.resolve("swale-" + user);
            Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rwx------");
            Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(ownerOnly));
            boolean safe = user.equals(Files.getAttribute(folder, "unix:uid", LinkOption.NOFOLLOW_LINKS))
                    && !Files.isSymbolicLink(folder)
                    && Files.getPosixFilePermissions(folder).equals(ownerOnly);
            return safe ? Optional.of(folder) : Optional.empty();
        } catch (IOException | UnsupportedOperationException unusable) {
            return Optional.empty();
        }
    }

    /** A new empty folder for a compiler to work in, which the caller deletes. Those left by killed processes go here. */
    public static Path scratch() {
        // LLVM ends the process when a write fails, so a cache on a full disk counts as none.
        Optional<Path> parent = writable("work").filter(work -> work.toFile().getUsableSpace() >= SCRATCH_BYTES);
        if (parent.isEmpty()) {
            return temporary();
        }
        File[] others = parent.get().toFile().listFiles();
        for (File other : others == null ? new File[0] : others) {
            long touched = other.lastModified();
            if (touched > 0 && touched < System.currentTimeMillis() - ABANDONED_MILLIS) {
                delete(other);
            }
        }
        Path folder = parent.get()
                .resolve(Long.toHexString(
                        System.nanoTime() ^ ThreadLocalRandom.current().nextLong()));
        return folder.toFile().mkdir() ? folder : temporary();
    }

    /** A private folder that lasts as long as this process, for when there is no cache to write to. */
    public static Path temporary() {
        try {
            Path folder = Files.createTempDirectory("swale-");
            Shutdown.onExit(() -> delete(folder.toFile()));
            return folder;
        } catch (IOException failure) {
            throw SwaleException.of(System.getProperty("java.io.tmpdir"), failure);
        }
    }

    /** Deletes a file or a whole folder, as far as it can. */
    public static void delete(File file) {
        File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        if (children != null) {
            for (File child : children) {
                delete(child);
            }
        }
        file.delete();
    }

    private static Optional<Path> create(Path folder) {
        try {
            return Optional.of(Files.createDirectories(folder)).filter(Files::isWritable);
        } catch (IOException readOnly) {
            return Optional.empty();
        }
    }

    /** An environment variable, or a system property if that is unset or empty. */
    private static String variable(String name, String property) {
        String value = System.getenv(name);
        return value == null || value.isEmpty() ? System.getProperty(property) : value;
    }
}
