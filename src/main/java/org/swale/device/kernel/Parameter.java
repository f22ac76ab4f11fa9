package org.swale.device.kernel;

import java.util.Arrays;
import java.util.List;

/**
 * One tunable. Its name is the same in the kernel source (in upper case), the host code and the tuning tables.
 *
 * @param candidates the values worth timing; the space's constraint may allow others
 */
public record Parameter(String name, String meaning, String fallback, List<String> candidates) {
    public static Parameter of(String name, String meaning, int fallback, int... candidates) {
        return new Parameter(
                name,
                meaning,
                Integer.toString(fallback),
                Arrays.stream(candidates).mapToObj(Integer::toString).toList());
    }

    public static Parameter of(String name, String meaning, String fallback, String... candidates) {
        return new Parameter(name, meaning, fallback, List.of(candidates));
    }
}
