package org.swale.longpair.trace;

import org.swale.alignment.Cigar;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.TileGrid;

/** Traces a path through one block at a time, on this machine or on another. Thread-safe. */
public interface BlockTracer {
    /**
     * The path from a position back to a block's edge, or to its own start.
     *
     * @param part the block, up to that position
     * @param grid the grid that the block belongs to
     */
    PathSegment through(Region part, TileGrid grid, TracePosition end);

    /** Traces back from a position until the path reaches {@code column}, leaves the blocks' region, or starts. */
    default PathSegment across(SavedBlocks blocks, TracePosition from, int column, boolean floored) {
        Cigar.Builder path = new Cigar.Builder();
        TracePosition at = from;
        long computed = 0;
        while (at.column() > column && at.isInside(blocks.region(), floored)) {
            Region part = blocks.block(blocks.holding(at.row(), at.column())).endingAt(at.row(), at.column());
            PathSegment segment = through(part, blocks.grid(), at);
            computed += segment.computedCells();
            at = segment.addTo(path);
        }
        return new PathSegment(path.build(), at, computed);
    }
}
