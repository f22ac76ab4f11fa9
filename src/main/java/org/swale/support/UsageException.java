package org.swale.support;

import java.util.function.Supplier;

/** Options that make no sense, alone or together. The command exits with status 2 for it. */
@Internal
public final class UsageException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public UsageException(String message) {
        super(message);
    }

    /** Runs a call that checks option values, and turns its refusal of them into bad usage. */
    public static <T> T checking(Supplier<T> call) {
        try {
            return call.get();
        } catch (IllegalArgumentException refused) {
            throw new UsageException(String.valueOf(refused.getMessage()));
        }
    }
}
