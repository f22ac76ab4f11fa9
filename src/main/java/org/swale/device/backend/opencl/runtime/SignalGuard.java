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
import org.jspecify.annotations.Nullable;

/**
 * Keeps the JVM's signal handlers in place while an OpenCL runtime loads. PoCL takes SIGFPE, which turns Java's
 * {@code 7 / 0} into 7, and its LLVM takes SIGSEGV, which the JVM needs for null checks and safepoints.
 */
public final class SignalGuard {
    /** On Linux: HUP INT QUIT ILL TRAP ABRT BUS FPE USR1 SEGV USR2 PIPE TERM XCPU XFSZ SYS. */
    private static final int[] SIGNALS = {1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 15, 24, 25, 31};
    /** Room for a {@code struct sigaction}, which is only ever copied whole. */
    private static final int ACTION_BYTES = 256;
    /** {@code llvm::sys::SetInterruptFunction}, whose side effect is to install LLVM's handlers. */
    private static final String LLVM_INSTALLER = "_ZN4llvm3sys20SetInterruptFunctionEPFvvE";

    private static final int CLONE_VM = 0x100;
    private static final int CLONE_VFORK = 0x4000;
    private static final int WAIT_FOR_ANY_KIND = 0x40000000;
    private static final int STACK_BYTES = 256 << 10;

    private final @Nullable NativeLibrary libc = Platform.isLinux() ? NativeLibrary.getProcess() : null;
    private final Memory saved = new Memory((long) SIGNALS.length * ACTION_BYTES);

    /** Notes the handlers as they are now. */
    public SignalGuard() {
        for (int i = 0; i < SIGNALS.length; i++) {
            call("sigaction", SIGNALS[i], Pointer.NULL, saved.share((long) i * ACTION_BYTES));
        }
    }

    /** Sets a variable for native code, unless the user has. */
    void suggest(String variable, String value) {
        call("setenv", variable, value, 0);
    }

    /**
     * LLVM installs its handlers once, in the middle of its first compilation, when other Java threads may be running.
     * A fault in one of those then fails the build, or ends the process. Making it install them now, where they have no
     * effect, leaves it nothing to install later.
     */
    public void disarmLlvm() {
        if (libc == null) {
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
            // The restore that follows each build still repairs the handlers.
        }
        restore();
    }

    /** Calls a function in a child that shares this process's memory but not its handlers, as posix_spawn does. */
    private void callAside(Pointer function) {
        try (Memory stack = new Memory(STACK_BYTES + 1)) {
            int child = call("clone", function, stack.share(STACK_BYTES), CLONE_VM | CLONE_VFORK, Pointer.NULL);
            if (child > 0) {
                call("waitpid", child, Pointer.NULL, WAIT_FOR_ANY_KIND);
            }
        }
    }

    /** Puts the noted handlers back. */
    void restore() {
        for (int i = 0; i < SIGNALS.length; i++) {
            call("sigaction", SIGNALS[i], saved.share((long) i * ACTION_BYTES), Pointer.NULL);
        }
    }

    private int call(String function, Object... arguments) {
        return libc == null ? -1 : libc.getFunction(function).invokeInt(arguments);
    }
}
