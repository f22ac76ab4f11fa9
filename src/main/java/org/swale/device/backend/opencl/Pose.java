package org.swale.device.backend.opencl;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swale.support.SwaleException;

/**
 * A card that an OpenCL CPU device is planned for, so that tests can count what the host would ask of that card.
 *
 * @param memory in bytes; the real device's is the limit
 */
public record Pose(String name, int computeUnits, long memory) {
    public static final Pose H100 = new Pose("H100", 132, 80L << 30);

    static final String VARIABLE = "SWALE_POSE_AS";

    /** The pose that a value of {@link #VARIABLE} asks for. */
    static Optional<Pose> named(@Nullable String value) {
        if (value == null || value.isEmpty()) {
            return Optional.empty();
        }
        if (!value.equalsIgnoreCase(H100.name)) {
            throw new SwaleException(
                    VARIABLE + ": there is no card '" + value + "' to pose as. Give h100, or unset it.");
        }
        return Optional.of(H100);
    }
}
