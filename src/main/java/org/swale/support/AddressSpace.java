package org.swale.support;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The limit that {@code ulimit -v} sets on a Linux process, as many batch schedulers do. */
@Internal
public final class AddressSpace {
    private static final long LIMIT = number("limits", "Max address space", Long.MAX_VALUE);

    private AddressSpace() {}

    /** The limit in bytes, or {@link Long#MAX_VALUE} if there is none. */
    public static long limit() {
        return LIMIT;
    }

    /** The bytes that can still be mapped, or {@link Long#MAX_VALUE} if there is no limit. */
    public static long left() {
        return LIMIT == Long.MAX_VALUE ? LIMIT : LIMIT - 1024 * number("status", "VmSize:", 0);
    }

    /** The number that follows a label in a file of {@code /proc/self}. */
    private static long number(String file, String label, long otherwise) {
        try {
            String text = Files.readString(Path.of("/proc/self", file), StandardCharsets.ISO_8859_1);
            int start = text.indexOf(label);
            String rest = text.substring(start + label.length()).strip();
            return start < 0 || !Character.isDigit(rest.charAt(0))
                    ? otherwise
                    : Long.parseLong(rest.substring(0, rest.indexOf(' ')));
        } catch (IOException | NumberFormatException unknown) {
            return otherwise;
        }
    }
}
