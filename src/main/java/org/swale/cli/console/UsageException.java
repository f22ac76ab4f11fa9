package org.swale.cli.console;

import java.util.function.Supplier;

/** Options that make no sense, alone or together: exit status 2. */
public final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UsageException(String message) {
        super(message);
    }

    /** Passes option values to the library, whose refusal of them is then bad usage. */
    public static <T> T checking(Supplier<T> call) {
        try {
            return call.get();
        } catch (IllegalArgumentException refused) {
            throw new UsageException(String.valueOf(refused.getMessage()));
        }
    }
}
