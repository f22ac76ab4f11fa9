package org.swale.longpair.matrix;

/**
 * The sizes at which the method changes its step. Tests make them tiny.
 *
 * @param smallestTile the side below which a kernel call costs more than its cells; a power of two
 * @param largestTile the usual side of a tile; a power of two
 * @param leafCells the most cells whose scores are kept at once
 * @param checkpointNanos the least time between two saves
 */
public record TileSizes(int smallestTile, int largestTile, int leafCells, long checkpointNanos) {
    public static final TileSizes USUAL = new TileSizes(256, 8192, 1 << 19, 2_000_000_000L);

    /** Whether a matrix is thick enough that a bound saves more than it costs. */
    public boolean gainsFromBound(int rows, int columns) {
        return Math.min(rows, columns) > 2 * largestTile;
    }

    public TileSizes withLargerTiles() {
        return new TileSizes(smallestTile, 2 * largestTile, leafCells, checkpointNanos);
    }

    /** The longest side of a region that one kernel traces by itself, straight from small tiles. */
    public int longestInline() {
        return 4 * largestTile;
    }

    /** The tile side nearest below a wish. */
    int side(long wish) {
        return Integer.highestOneBit((int) Math.max(smallestTile, Math.min(largestTile, wish)));
    }
}
