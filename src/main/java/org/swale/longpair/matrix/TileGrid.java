package org.swale.longpair.matrix;

import org.swale.scoring.Scoring;

/**
 * How a region is cut: into tiles, which kernels compute, and into blocks of whole tiles, whose borders are saved.
 * Tile sides are powers of two, so the tiles of a finer grid never straddle those of a coarser one.
 */
public record TileGrid(int tileRows, int tileColumns, int blockRows, int blockColumns) {

    /** One tile and one block, for a matrix that has only edges. */
    public static final TileGrid UNCUT = new TileGrid(1 << 30, 1 << 30, 1 << 30, 1 << 30);

    private static final int BYTES_PER_PIECE = 80;
    /** A matrix this many times longer than wide gets long tiles. */
    private static final int THIN = 16;

    private static final int MOST_STRETCH = 4;

    /** Tiles large enough to be cheap, and small enough to give each of {@code width} workers one. Saves nothing. */
    public static TileGrid forWorkers(Region region, int width, TileSizes sizes) {
        int shorter = Math.min(region.rows(), region.columns());
        int longer = Math.max(region.rows(), region.columns());
        int thin = sizes.side(shorter / (2L * width));
        int along = sizes.side(longer / (2L * width));
        if (longer / THIN > Math.max(shorter, sizes.largestTile())) {
            // The wavefront is full nearly all the time, so one line of tiles for each worker is enough.
            thin = sizes.side(Math.max(2L * sizes.smallestTile(), 2L * shorter / width - 1));
            along *= Math.min(MOST_STRETCH, sizes.largestTile() / thin);
        }
        int rows = region.rows() == shorter ? thin : along;
        int columns = region.rows() == shorter ? along : thin;
        return new TileGrid(rows, columns, cover(region.rows(), rows), cover(region.columns(), columns));
    }

    /**
     * Tiles for a part of this grid that is computed again: about eight a side, so that most can be pruned. Small
     * tiles cost mostly their call, so they are made wide; a leaf skips what it does not need of that width.
     */
    public TileGrid finer(Region part, TileSizes sizes) {
        int longer = Math.max(part.rows(), part.columns());
        int small = 4 * sizes.smallestTile();
        int rows = sizes.side(longer > sizes.longestInline() ? longer / 6 : longer > 2 * small ? small : 0);
        int columns = Math.max(rows, Math.min(4 * rows, 4 * small));
        int most = Integer.highestOneBit(longer - 1);
        return new TileGrid(
                Math.min(rows, Math.min(most, tileRows)),
                Math.min(columns, Math.min(most, tileColumns)),
                blockRows,
                blockColumns);
    }

    /** The same tiles in the smallest blocks whose borders fit in memory; but a region is at least halved. */
    public TileGrid saving(Region region, Scoring scoring, long bytes) {
        long half = (Math.max(region.rows(), region.columns()) + 1L) / 2;
        long side = Math.min(tileRows, tileColumns);
        while (side < half && withBlocks(side).savedBytes(region, scoring) > bytes) {
            side += Math.max(Math.min(tileRows, tileColumns), side / 16);
        }
        return withBlocks(Math.min(side, half));
    }

    private TileGrid withBlocks(long side) {
        return new TileGrid(tileRows, tileColumns, cover((int) side, tileRows), cover((int) side, tileColumns));
    }

    /** The memory that the borders between blocks take if none is pruned. */
    public long savedBytes(Region region, Scoring scoring) {
        int cell = PackedBorder.bytesPerCell(scoring);
        return (count(region.rows(), blockRows) - 1) * lineBytes(region.columns(), tileColumns, cell)
                + (count(region.columns(), blockColumns) - 1) * lineBytes(region.rows(), tileRows, cell);
    }

    private static long lineBytes(int cells, int side, int bytesPerCell) {
        return (long) cells * bytesPerCell + (long) count(cells, side) * BYTES_PER_PIECE;
    }

    /** How many stretches of a side cover some cells. */
    static int count(int cells, int side) {
        return (cells - 1) / side + 1;
    }

    private static int cover(int cells, int side) {
        return count(cells, side) * side;
    }
}
