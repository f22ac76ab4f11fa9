package org.swale.device.kernel;

import java.util.Locale;

/**
 * The classes of work that are tuned apart. The length is the mean of the targets for Scan and Batch; Tile has no bins.
 */
public enum LengthBin {
    /** Work of mixed or unknown length, and every bin that has no tuning of its own. */
    ANY,
    /** Up to 256 residues. */
    SHORT,
    /** Up to 1,024 residues. */
    MEDIUM,
    LONG;

    /** The bin of a length; 0 stands for an unknown one. */
    public static LengthBin of(int length) {
        if (length <= 0) {
            return ANY;
        }
        if (length <= 256) {
            return SHORT;
        }
        return length <= 1024 ? MEDIUM : LONG;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
