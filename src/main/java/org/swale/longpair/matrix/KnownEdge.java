package org.swale.longpair.matrix;

import org.jspecify.annotations.Nullable;
import org.swale.device.shape.tile.Border;

/** A row or column of the matrix whose scores are known, as far as they matter. */
public interface KnownEdge {
    /** The border from the corner {@code from} to the cell {@code to}, or null if all of it was pruned. */
    @Nullable
    Border slice(int from, int to);
}
