package org.swale.longpair.matrix;

import java.io.Serializable;
import org.swale.scoring.Scoring;

/**
 * How a region is cut: into tiles, which kernels compute, and into blocks of whole tiles, whose borders are saved.
 * Tile lengths are powers of two, so the tiles of a finer grid never straddle those of a coarser one.
 */
public record TileGrid(int tileRows, int tileColumns, int blockRows, int blockColumns) implements Serializable {

    /** One tile and one block, for a matrix that has only edges. */
    public static final TileGrid UNCUT = new TileGrid(1 << 30, 1 << 30, 1 << 30, 1 << 30);

    private static final int BYTES_PER_BORDER = 80;
    /** A matrix this many times longer than wide gets long tiles. */
    private static final int THIN = 16;

    private static final int MOST_STRETCH = 4;

    /** A grid of one block, whose tiles are as large as they can be while every worker still has one to compute. */
    public static TileGrid forWorkers(Region region, int workers, TileSizes sizes) {
        int shorter = Math.min(region.rows(), region.columns());
        int longer = Math.max(region.rows(), region.columns());
        int thin = sizes.tileLength(shorter / (2L * workers));
        int along = sizes.tileLength(longer / (2L * workers));
        if (longer / THIN > Math.max(shorter, sizes.largestTile())) {
            // The wavefront is full nearly all the time, so one line of tiles for each worker is enough.
            thin = sizes.tileLength(Math.max(2L * sizes.smallestTile(), 2L * shorter / workers - 1));
            along *= Math.min(MOST_STRETCH, sizes.largestTile() / thin);
        }
        int rows = region.rows() == shorter ? thin : along;
        int columns = region.rows() == shorter ? along : thin;
        return new TileGrid(rows, columns, rows, columns).over(region);
    }

    /** The same tiles, as one block that covers a region. */
    public TileGrid over(Region region) {
        return new TileGrid(
                tileRows, tileColumns, cover(region.rows(), tileRows), cover(region.columns(), tileColumns));
    }

    /**
     * Tiles for a part of this grid that is computed again: about eight each way, so that most can be pruned. Small
     * tiles cost mostly their call, so they are made wide; the traceback of a block skips the columns that it does not need.
     */
    public TileGrid finer(Region part, TileSizes sizes) {
        int longer = Math.max(part.rows(), part.columns());
        int small = 4 * sizes.smallestTile();
        int rows = sizes.tileLength(longer > sizes.longestOnOneKernel() ? longer / 6 : longer > 2 * small ? small : 0);
        int columns = Math.max(rows, Math.min(4 * rows, 4 * small));
        int most = Integer.highestOneBit(longer - 1);
        return new TileGrid(
                Math.min(rows, Math.min(most, tileRows)),
                Math.min(columns, Math.min(most, tileColumns)),
                blockRows,
                blockColumns);
    }

    /** The same tiles in the smallest blocks whose borders fit in {@code bytes}, and in at least two blocks. */
    public TileGrid saving(Region region, Scoring scoring, long bytes) {
        long half = (Math.max(region.rows(), region.columns()) + 1L) / 2;
        long length = Math.min(tileRows, tileColumns);
        while (length < half && withBlocks(length).savedBytes(region, scoring) > bytes) {
            length += Math.max(Math.min(tileRows, tileColumns), length / 16);
        }
        return withBlocks(Math.min(length, half));
    }

    private TileGrid withBlocks(long length) {
        return new TileGrid(tileRows, tileColumns, cover((int) length, tileRows), cover((int) length, tileColumns));
    }

    /** The memory that the borders between blocks take if none is pruned. */
    public long savedBytes(Region region, Scoring scoring) {
        int cell = PackedBorder.bytesPerCell(scoring);
        return (count(region.rows(), blockRows) - 1) * lineBytes(region.columns(), tileColumns, cell)
                + (count(region.columns(), blockColumns) - 1) * lineBytes(region.rows(), tileRows, cell);
    }

    private static long lineBytes(int cells, int length, int bytesPerCell) {
        return (long) cells * bytesPerCell + (long) count(cells, length) * BYTES_PER_BORDER;
    }

    /** Divides, rounding up: how many runs of {@code length} cells cover {@code cells}. */
    static int count(int cells, int length) {
        return (cells - 1) / length + 1;
    }

    private static int cover(int cells, int length) {
        return count(cells, length) * length;
    }
}
