package org.swale.device.backend.opencl.runtime;

import java.nio.file.Path;
import java.util.Locale;
import org.jocl.CL;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.trial.Trial;
import org.swale.support.CacheFolder;
import org.swale.support.Shutdown;

/** What the PoCL runtime needs to behave inside a JVM. */
public final class Pocl {
    /**
     * Stops Clang's "1 error generated." on standard error. PoCL refuses the flag when it stands alone, but splits
     * options at spaces to check them and at any white space to pass them on.
     */
    static final String QUIET = " -DQUIET\t-fno-caret-diagnostics";

    private Pocl() {}

    static boolean drives(DeviceInfo info) {
        return info.driver().toLowerCase(Locale.ROOT).contains("pocl");
    }

    /**
     * PoCL 3.1 loads a kernel anew for each grid that is larger than any before, but gives back the newest copy whichever
     * one a launch has used. So it aborts the process if launches of one kernel with different grids overlap.
     */
    static boolean mustLaunchAlone(DeviceInfo info) {
        return info.kind() == DeviceInfo.Kind.CPU && drives(info);
    }

    /** Queues a launch and waits for it, while no other of this kind runs in the process. */
    static synchronized void alone(Runnable launch, CommandQueue queue) {
        try {
            launch.run();
        } finally {
            OpenClStatus.check(CL.clFinish(queue.handle()), "run a kernel");
        }
    }

    /**
     * Call before the runtime loads.
     *
     * @param threads the most threads that PoCL may start
     * @param stopLoading runs at the process's end, before PoCL's work folder is deleted
     */
    public static void configure(int threads, Runnable stopLoading) {
        suggest("POCL_SIGFPE_HANDLER", "0");
        // Otherwise a kernel's first launch compiles it a second time, and that code is not in the program's binary.
        suggest("POCL_WORK_GROUP_SPECIALIZATION", "0");
        suggest(
                "POCL_CACHE_DIR",
                Trial.folder().orElseGet(() -> workFolder(stopLoading)).toString());
        // Left alone it starts a thread for each core of the machine, whatever share of it the process has.
        suggest("POCL_MAX_PTHREAD_COUNT", Integer.toString(threads));
    }

    private static void suggest(String variable, String value) {
        NativeLibraries.setEnvironment(variable, value, false);
    }

    /**
     * PoCL needs a folder to compile in, and aborts the process if a file that it finds there is damaged. So each
     * process gets an empty one, and only the checksummed {@link KernelCache} lasts.
     */
    private static Path workFolder(Runnable stopLoading) {
        Path folder = CacheFolder.scratch();
        Shutdown.onExit(() -> {
            stopLoading.run();
            ProgramBuilder.awaitBuilds();
            CacheFolder.delete(folder.toFile());
        });
        return folder;
    }
}
