package org.swale.support;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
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

    /** Words an I/O failure as "file: cause". */
    @Internal
    public static SwaleException of(Object file, IOException failure) {
        return new SwaleException(file + ": " + reason(failure), failure);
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
