package org.swale.device.kernel;

import java.util.Locale;

/** How a kernel stores a cell's score. */
public enum CellType {
    S8,
    S16,
    S32,
    S8X4,
    S16X2,
    HALF2,
    F32;

    /** The size of one cell. */
    public int bits() {
        return switch (this) {
            case S8, S8X4 -> 8;
            case S16, S16X2, HALF2 -> 16;
            case S32, F32 -> 32;
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
