package org.swale.device.backend.opencl.runtime;

import java.io.File;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.swale.device.DeviceInfo;
import org.swale.support.CacheFolder;

/** What the PoCL runtime needs to behave inside a JVM. */
public final class Pocl {
    /**
     * Stops Clang's "1 error generated." on standard error. PoCL refuses the flag when it stands alone, but splits
     * options at spaces to check them and at any white space to pass them on.
     */
    static final String QUIET = " -DQUIET\t-fno-caret-diagnostics";

    private static final long ABANDONED_MILLIS = 7L * 24 * 60 * 60 * 1000;

    private Pocl() {}

    static boolean drives(DeviceInfo info) {
        return info.driver().toLowerCase(Locale.ROOT).contains("pocl");
    }

    /**
     * Call before the runtime loads.
     *
     * @param stopLoading runs at the process's end, before PoCL's work folder is deleted
     */
    public static void configure(Runnable stopLoading) {
        suggest("POCL_SIGFPE_HANDLER", "0");
        // Otherwise a kernel's first launch compiles it a second time, and that code is not in the program's binary.
        suggest("POCL_WORK_GROUP_SPECIALIZATION", "0");
        suggest("POCL_CACHE_DIR", workFolder(stopLoading).toString());
    }

    /** Sets a variable for native code, unless the user has. */
    private static void suggest(String variable, String value) {
        SignalGuard.libc("setenv", variable, value, 0);
    }

    /**
     * PoCL needs a folder to compile in, and aborts the process if a file that it finds there is damaged. So each
     * process gets an empty one, and only the checksummed {@link KernelCache} lasts.
     */
    private static Path workFolder(Runnable stopLoading) {
        // LLVM ends the process when a write fails, so a cache on a full disk counts as none.
        Optional<Path> parent =
                CacheFolder.writable("work").filter(work -> work.toFile().getUsableSpace() >= 32 << 20);
        if (parent.isEmpty()) {
            return CacheFolder.temporary();
        }
        File[] others = parent.get().toFile().listFiles();
        for (File other : others == null ? new File[0] : others) {
            if (other.lastModified() < System.currentTimeMillis() - ABANDONED_MILLIS) {
                CacheFolder.delete(other);
            }
        }
        File folder = parent.get()
                .resolve(Long.toHexString(
                        System.nanoTime() ^ ThreadLocalRandom.current().nextLong()))
                .toFile();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            stopLoading.run();
            ProgramBuilder.stopBuilding();
            CacheFolder.delete(folder);
        }));
        return folder.mkdir() ? folder.toPath() : CacheFolder.temporary();
    }
}
