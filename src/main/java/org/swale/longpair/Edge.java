package org.swale.longpair;

import org.jspecify.annotations.Nullable;
import org.swale.device.Border;

/** A row or column of the matrix whose scores are known, as far as they matter. */
interface Edge {
    /** The border from the corner {@code from} to the cell {@code to}, or null if all of it was pruned. */
    @Nullable
    Border slice(int from, int to);
}
