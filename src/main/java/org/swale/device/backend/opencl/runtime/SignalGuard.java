package org.swale.device.backend.opencl.runtime;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the JVM's signal handlers in place across calls into an OpenCL runtime. PoCL takes SIGFPE, which turns Java's
 * {@code 7 / 0} into 7, and LLVM takes SIGSEGV, which the JVM needs for null checks and safepoints. Windows has no such
 * handlers.
 */
public final class SignalGuard {
    /** Linux and macOS number their standard signals differently, but both from 1 to 31. */
    private static final int LAST_SIGNAL = 31;
    /** Room for a {@code struct sigaction}, which is only ever copied whole. */
    private static final int ACTION_BYTES = 256;
    /** {@code llvm::sys::SetInterruptFunction}, whose side effect is to install LLVM's handlers. */
    private static final String LLVM_INSTALLER = "_ZN4llvm3sys20SetInterruptFunctionEPFvvE";

    /** SIGHUP, SIGINT and SIGTERM. */
    private static final int[] INTERRUPTS = {1, 2, 15};

    private static final Pointer SIG_IGN = Pointer.createConstant(1);
    private static final int RLIMIT_CORE = 4;
    private static final int CLONE_VM = 0x100;
    private static final int CLONE_VFORK = 0x4000;
    private static final int WAIT_FOR_ANY_KIND = 0x40000000;
    private static final int STACK_BYTES = 256 << 10;

    /** JNA opens this anew each time that it is asked for it. */
    private static final @Nullable NativeLibrary PROCESS = Platform.isWindows() ? null : NativeLibrary.getProcess();

    private static final Memory SAVED = new Memory((LAST_SIGNAL + 1L) * ACTION_BYTES);
    private static int callsUnderWay;

    private SignalGuard() {}

    /** Makes a call that may install handlers, and then puts back those that the process had before. */
    public static <T> T around(Supplier<T> call) {
        enter();
        try {
            return call.get();
        } finally {
            leave();
        }
    }

    /** While another guarded call is under way, the handlers in place may be the runtime's, so they are not saved. */
    private static synchronized void enter() {
        if (callsUnderWay++ == 0) {
            for (int signal = 1; signal <= LAST_SIGNAL; signal++) {
                libc("sigaction", signal, Pointer.NULL, SAVED.share((long) signal * ACTION_BYTES));
            }
        }
    }

    private static synchronized void leave() {
        callsUnderWay--;
        for (int signal = 1; signal <= LAST_SIGNAL; signal++) {
            libc("sigaction", signal, SAVED.share((long) signal * ACTION_BYTES), Pointer.NULL);
        }
    }

    /**
     * Readies a trial process. Ctrl-C and a scheduler's SIGTERM reach it and its linker too, where they would look like a
     * fault of the runtime, so it ignores them and is ended by its parent. If it does crash, it dumps no core.
     */
    public static void readyForTrial() {
        for (int signal : INTERRUPTS) {
            libc("signal", signal, SIG_IGN);
        }
        libc("setrlimit", RLIMIT_CORE, new long[2]);
    }

    /**
     * LLVM installs its handlers once, in the middle of its first compilation, when other Java threads may be running.
     * A fault in one of those then fails the build, or ends the process. Making it install them now, where they have no
     * effect, leaves it nothing to install later. Only Linux has the means.
     */
    public static void disarmLlvm() {
        if (!Platform.isLinux()) {
            return;
        }
        try {
            String maps = Files.readString(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1);
            // Two runtimes may each bring their own LLVM.
            Set<String> copies = new HashSet<>();
            for (int at = maps.indexOf("/libLLVM"); at >= 0; at = maps.indexOf("/libLLVM", at + 1)) {
                copies.add(maps.substring(maps.indexOf('/', maps.lastIndexOf('\n', at)), maps.indexOf('\n', at)));
            }
            for (String llvm : copies) {
                callAside(NativeLibrary.getInstance(llvm).getFunction(LLVM_INSTALLER));
            }
        } catch (IOException | UnsatisfiedLinkError notReachable) {
            // The guard around each build still repairs the handlers.
        }
    }

    /** Calls a function in a child that shares this process's memory but not its handlers, as posix_spawn does. */
    private static void callAside(Pointer function) {
        try (Memory stack = new Memory(STACK_BYTES + 1)) {
            int child = libc("clone", function, stack.share(STACK_BYTES), CLONE_VM | CLONE_VFORK, Pointer.NULL);
            if (child > 0) {
                libc("waitpid", child, Pointer.NULL, WAIT_FOR_ANY_KIND);
            }
        }
    }

    /** Calls a function of the C library, except on Windows. */
    static int libc(String function, Object... arguments) {
        return PROCESS == null ? -1 : PROCESS.getFunction(function).invokeInt(arguments);
    }
}
