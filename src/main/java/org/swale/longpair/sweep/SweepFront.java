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
 * @param done for each column of tiles, how many of them are finished
 * @param above for each column of tiles, the bottom border of the last one finished
 * @param before for each row of tiles, the right border of the last one finished
 */
@SuppressWarnings("ArrayRecordComponent") // a sweep updates the arrays
public record SweepFront(
        SavedBlocks blocks,
        int[] done,
        @Nullable Border[] above,
        @Nullable Border[] before) {
    public static SweepFront start(PairMatrix problem, Region region, TileGrid grid) {
        SavedBlocks blocks = new SavedBlocks(region, grid, problem.lowest());
        return new SweepFront(
                blocks,
                new int[blocks.tilesAcross()],
                new Border[blocks.tilesAcross()],
                new Border[blocks.tilesDown()]);
    }

    SweepFront copy() {
        return new SweepFront(new SavedBlocks(blocks), done.clone(), above.clone(), before.clone());
    }

    long cellsDone() {
        Region region = blocks.region();
        TileGrid grid = blocks.grid();
        long cells = 0;
        for (int column = 0; column < done.length; column++) {
            cells += Math.min(region.rows(), (long) done[column] * grid.tileRows())
                    * Math.min(grid.tileColumns(), region.columns() - column * grid.tileColumns());
        }
        return cells;
    }
}
