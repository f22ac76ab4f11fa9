package org.swale.longpair.sweep;

import org.jspecify.annotations.Nullable;
import org.swale.device.shape.tile.Border;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.TileGrid;

/**
 * How far a sweep has come, and all that it needs to go on.
 *
 * @param finished for each column of tiles, how many of them are finished
 * @param bottoms for each column of tiles, the bottom border of the last one finished
 * @param rights for each row of tiles, the right border of the last one finished
 */
@SuppressWarnings("ArrayRecordComponent") // a sweep updates the arrays
public record SweepState(
        SavedBlocks blocks,
        int[] finished,
        @Nullable Border[] bottoms,
        @Nullable Border[] rights) {
    public static SweepState start(PairMatrix matrix, Region region, TileGrid grid) {
        SavedBlocks blocks = new SavedBlocks(region, grid, matrix.lowest());
        return new SweepState(
                blocks,
                new int[blocks.tilesAcross()],
                new Border[blocks.tilesAcross()],
                new Border[blocks.tilesDown()]);
    }

    SweepState copy() {
        return new SweepState(new SavedBlocks(blocks), finished.clone(), bottoms.clone(), rights.clone());
    }

    public long cellsDone() {
        Region region = blocks.region();
        TileGrid grid = blocks.grid();
        long cells = 0;
        for (int column = 0; column < finished.length; column++) {
            cells += Math.min(region.rows(), (long) finished[column] * grid.tileRows())
                    * Math.min(grid.tileColumns(), region.columns() - column * grid.tileColumns());
        }
        return cells;
    }
}
