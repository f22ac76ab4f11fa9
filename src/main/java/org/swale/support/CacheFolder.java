package org.swale.support;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The folders under {@code $XDG_CACHE_HOME/swale} that hold what Swale can compute again. */
@Internal
public final class CacheFolder {
    private CacheFolder() {}

    /** Where the named folder is, whether or not it exists. */
    public static Path locate(String name) {
        String cache = System.getenv("XDG_CACHE_HOME");
        if (cache != null && !cache.isEmpty()) {
            return Path.of(cache, "swale", name);
        }
        String home = System.getenv("HOME");
        return Path.of(
                home == null || home.isEmpty() ? System.getProperty("user.home") : home, ".cache", "swale", name);
    }

    /** The named folder, created if need be; empty where it cannot be written, as under a read-only home. */
    public static Optional<Path> writable(String name) {
        try {
            return Optional.of(Files.createDirectories(locate(name))).filter(Files::isWritable);
        } catch (IOException readOnly) {
            return Optional.empty();
        }
    }

    /** A private folder that lasts as long as this process, for when there is no cache to write to. */
    public static Path temporary() {
        try {
            Path folder = Files.createTempDirectory("swale-");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder.toFile())));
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
}
