package org.swale.cli;

import java.util.function.Supplier;

/** Options that make no sense, alone or together: exit status 2. */
final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UsageException(String message) {
        super(message);
    }

    /** Passes option values to the library, whose refusal of them is then bad usage. */
    static <T> T checking(Supplier<T> call) {
        try {
            return call.get();
        } catch (IllegalArgumentException refused) {
            throw new UsageException(String.valueOf(refused.getMessage()));
        }
    }
}
