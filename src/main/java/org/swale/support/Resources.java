package org.swale.support;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Text packaged in the jar: matrices, kernel sources and tuning tables. */
@Internal
public final class Resources {
    private Resources() {}

    /** Reads a resource such as {@code opencl/cells.h} or {@code scoring/BLOSUM62}. */
    public static String text(String name) {
        return new String(bytes(name), StandardCharsets.UTF_8);
    }

    public static byte[] bytes(String name) {
        try (InputStream in = Resources.class.getResourceAsStream("/org/swale/" + name)) {
            if (in == null) {
                throw new SwaleException(name + " is missing from Swale's jar. Build or unpack Swale again.");
            }
            return in.readAllBytes();
        } catch (IOException failure) {
            throw SwaleException.of(name, failure);
        }
    }
}
