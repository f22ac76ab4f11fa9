package org.swale.support;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Bad input or a failed job. The message is one line that names the place and the cause. */
public class SwaleException extends RuntimeException {
    private static final long serialVersionUID = 1;

    @Internal
    public SwaleException(String message) {
        super(message);
    }

    @Internal
    public SwaleException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /**
     * Words an I/O failure as "file: cause".
     *
     * @throws CancellationException if the thread was interrupted, which closes the channel that it is using
     */
    @Internal
    public static SwaleException of(Object file, IOException failure) {
        cancelIfInterrupted(failure);
        return new SwaleException(file + ": " + reason(failure), failure);
    }

    /** Throws {@link CancellationException} if an interrupt lies behind an I/O failure. */
    @Internal
    public static void cancelIfInterrupted(IOException failure) {
        // A stream may have cleared the thread's flag before it threw. A timeout is a subclass, and is no interrupt.
        if (Thread.currentThread().isInterrupted()
                || failure instanceof ClosedByInterruptException
                || failure.getClass() == InterruptedIOException.class) {
            throw interrupted(failure);
        }
    }

    /** The cancellation that an interrupt stands for. It sets the thread's flag again. */
    @Internal
    public static CancellationException interrupted(Exception cause) {
        Thread.currentThread().interrupt();
        CancellationException cancelled = new CancellationException("the job was interrupted");
        cancelled.initCause(cause);
        return cancelled;
    }

    private static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
        return reason == null ? failure.getClass().getSimpleName() : reason;
    }
}
