package org.swale.device.backend.opencl.runtime;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import org.jocl.CL;
import org.jocl.LibUtils;
import org.swale.support.NativeLibrary;

/**
 * Loads the native halves of JNA and JOCL from copies in the user's cache. Left alone, JNA unpacks its library at every
 * start, and JOCL runs whatever file has its library's name in the shared temporary folder, whoever put it there and
 * whether or not it is complete.
 */
public final class NativeLibraries {
    private static final String JNA_FOLDER = "jna.boot.library.path";
    private static final String JOCL_FOLDER = "java.io.tmpdir";
    private static final String JOCL = "JOCL_2_0_6";
    private static final String LINUX_LOADER = "libOpenCL.so.1";
    private static final int RTLD_LAZY = 1;

    private NativeLibraries() {}

    /** Elsewhere than on Linux, JNA unpacks its library itself, under a name of its own. */
    public static void loadJna() {
        if (Platform.isLinux() && System.getProperty(JNA_FOLDER) == null) {
            String library = "/com/sun/jna/" + Platform.RESOURCE_PREFIX + "/libjnidispatch.so";
            NativeLibrary.initialise(Native.class, library, JNA_FOLDER);
        }
    }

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
        } else if (Platform.isLinux()) {
            Object[] arguments = {LINUX_LOADER, RTLD_LAZY};
            if (com.sun.jna.NativeLibrary.getProcess().getFunction("dlopen").invokePointer(arguments) == null) {
                throw new UnsatisfiedLinkError(LINUX_LOADER);
            }
        }
    }
}
