package org.swale.device.wavefront;

import org.swale.device.CellType;

/** One compiled wavefront kernel. */
public record Variant(Function function, CellType cell, Bin bin) {
    /** What a kernel computes. */
    public enum Function {
        /** Exact local scores. */
        SCAN,
        /**
         * Upper bounds on local scores, with the arguments of {@link #SCAN}. For a pass that raises its cells,
         * profile scores come raised by twice the extension cost, and the opening cost comes without the extension.
         * For one by {@link Hardware#squares}, the extension cost is that of crossing a square.
         */
        BOUND,
        /** Stripes of independent pairs, to their end cells. */
        BATCH,
        /** {@link #BATCH} that also stores each cell's moves. */
        MOVES,
        /** Follows stored moves back from the end cells, a work-item for each pair. */
        WALK,
        /** Blocks of one matrix, from their top and left borders. */
        TILE
    }
}
