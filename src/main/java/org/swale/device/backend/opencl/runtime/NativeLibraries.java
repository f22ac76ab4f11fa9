package org.swale.device.backend.opencl.runtime;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.LibUtils;
import org.swale.support.NativeLibrary;

/**
 * Loads the native half of JOCL from a copy in the user's cache. Left alone, JOCL runs whatever file has its library's
 * name in the shared temporary folder, whoever put it there and whether or not it is complete.
 */
public final class NativeLibraries {
    private static final String JOCL_FOLDER = "java.io.tmpdir";
    private static final String JOCL = "JOCL_2_0_6";
    private static final String LINUX_LOADER = "libOpenCL.so.1";
    private static final int RTLD_LAZY = 1;

    private NativeLibraries() {}

    /** Throws a {@link LinkageError} where the system has no OpenCL library. */
    public static void loadJocl() {
        requireLoader();
        String library = "/lib/" + LibUtils.createLibraryFileName(LibUtils.createPlatformLibraryName(JOCL));
        NativeLibrary.initialise(CL.class, library, JOCL_FOLDER);
    }

    /** Where the system's library is missing, JOCL's native code says so on standard output, among the results. */
    private static void requireLoader() {
        if (Platform.isWindows()) {
            com.sun.jna.NativeLibrary.getInstance("OpenCL");
        } else if (Platform.isLinux() && loadError(LINUX_LOADER).isPresent()) {
            throw new UnsatisfiedLinkError(LINUX_LOADER);
        }
    }

    /** Loads a library on Linux, and returns the dynamic linker's complaint if it has one. */
    public static Optional<String> loadError(String library) {
        // Any look-up of a symbol frees the last error's text. So all are done first, even the JVM's for reading a
        // string.
        com.sun.jna.NativeLibrary process = com.sun.jna.NativeLibrary.getProcess();
        Function open = process.getFunction("dlopen");
        Function error = process.getFunction("dlerror");
        process.getFunction("strerror").invokeString(new Object[] {0}, false);
        return open.invokePointer(new Object[] {library, RTLD_LAZY}) != null
                ? Optional.empty()
                : Optional.of(String.valueOf(error.invokeString(new Object[0], false)));
    }

    /** Sets a variable for native code. One that the user has set is replaced only if that is asked for. */
    public static void setEnvironment(String variable, String value, boolean replace) {
        SignalGuard.libc("setenv", variable, value, replace ? 1 : 0);
    }
}
