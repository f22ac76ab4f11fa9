package org.swale.support;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Lets a long computation on a shared thread learn that nobody waits for it any more. Such a thread is never interrupted,
 * since that would close any channel that it reads.
 */
@Internal
public final class RunningTask {
    private static final ThreadLocal<@Nullable Future<?>> RESULT = new ThreadLocal<>();

    private RunningTask() {}

    /** Runs the work that completes a future. */
    public static void run(Future<?> result, Runnable work) {
        RESULT.set(result);
        try {
            work.run();
        } finally {
            RESULT.remove();
        }
    }

    /** Throws a {@link CancellationException} if this thread's task has been cancelled, or the thread interrupted. */
    public static void requireWanted() {
        Future<?> result = RESULT.get();
        if ((result != null && result.isCancelled()) || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the job was interrupted");
        }
    }
}
