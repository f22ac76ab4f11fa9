package org.swale.longpair;

/**
 * The sizes at which the method changes its step. Tests make them tiny.
 *
 * @param smallestTile the side below which a kernel call costs more than its cells; a power of two
 * @param largestTile the usual side of a tile; a power of two
 * @param leafCells the most cells whose scores are kept at once
 * @param checkpointNanos the least time between two saves
 */
record Sizes(int smallestTile, int largestTile, int leafCells, long checkpointNanos) {
    static final Sizes USUAL = new Sizes(256, 8192, 1 << 19, 2_000_000_000L);

    /** Whether a matrix is thick enough that a bound saves more than it costs. */
    boolean gainsFromBound(int rows, int columns) {
        return Math.min(rows, columns) > 2 * largestTile;
    }

    Sizes withLargerTiles() {
        return new Sizes(smallestTile, 2 * largestTile, leafCells, checkpointNanos);
    }

    /** The longest side of a region that one kernel traces by itself, straight from small tiles. */
    int longestInline() {
        return 4 * largestTile;
    }

    /** The tile side nearest below a wish. */
    int side(long wish) {
        return Integer.highestOneBit((int) Math.max(smallestTile, Math.min(largestTile, wish)));
    }
}
