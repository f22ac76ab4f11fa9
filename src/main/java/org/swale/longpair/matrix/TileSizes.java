package org.swale.longpair.matrix;

import java.io.Serializable;

/**
 * The size limits of the long-pair route. Tests make them tiny.
 *
 * @param smallestTile the length below which a kernel call costs more than its cells; a power of two
 * @param largestTile the usual length of a tile; a power of two
 * @param tracebackCells the most cell scores that the traceback of one block keeps
 * @param checkpointNanos the least time between two saves
 */
public record TileSizes(int smallestTile, int largestTile, int tracebackCells, long checkpointNanos)
        implements Serializable {
    public static final TileSizes USUAL = new TileSizes(256, 8192, 1 << 19, 2_000_000_000L);

    /** Whether both sequences are long enough for a first lower bound to save more time than finding it takes. */
    public boolean gainsFromBound(int rows, int columns) {
        return Math.min(rows, columns) > 2 * largestTile;
    }

    public TileSizes withLargerTiles() {
        return new TileSizes(smallestTile, 2 * largestTile, tracebackCells, checkpointNanos);
    }

    /** The most rows or columns of a region that is traced on one kernel, without going through the scheduler. */
    public int longestOnOneKernel() {
        return 4 * largestTile;
    }

    /** The largest allowed tile length that is at most {@code wish}, or else the smallest. */
    int tileLength(long wish) {
        return Integer.highestOneBit((int) Math.max(smallestTile, Math.min(largestTile, wish)));
    }
}
