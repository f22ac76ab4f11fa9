package org.swale.support;

import java.util.concurrent.CancellationException;

/** The end of the process, as after SIGTERM. Work that it cuts short has not failed, and is not reported. */
@Internal
public final class Shutdown {
    private Shutdown() {}

    /** Whether the JVM has begun to run its shutdown hooks. */
    public static boolean hasBegun() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException shuttingDown) {
            return true;
        }
    }

    /** Throws {@link CancellationException} once the shutdown has begun. */
    public static void requireRunning() {
        if (hasBegun()) {
            throw new CancellationException("the process is ending");
        }
    }

    /** Runs an action when the process ends, unless it is ending already. */
    public static void onExit(Runnable action) {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(action));
        } catch (IllegalStateException shuttingDown) {
            // It is too late for hooks.
        }
    }
}
