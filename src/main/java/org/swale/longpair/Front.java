package org.swale.longpair;

import org.jspecify.annotations.Nullable;
import org.swale.device.Border;

/**
 * How far a sweep has come, and all that it needs to go on.
 *
 * @param done for each column of tiles, how many of them are finished
 * @param above for each column of tiles, the bottom border of the last one finished
 * @param before for each row of tiles, the right border of the last one finished
 */
@SuppressWarnings("ArrayRecordComponent") // a sweep updates the arrays
record Front(
        Blocks blocks,
        int[] done,
        @Nullable Border[] above,
        @Nullable Border[] before) {
    static Front start(Problem problem, Region region, Grid grid) {
        Blocks blocks = new Blocks(region, grid, problem.lowest());
        return new Front(
                blocks,
                new int[blocks.tilesAcross()],
                new Border[blocks.tilesAcross()],
                new Border[blocks.tilesDown()]);
    }

    Front copy() {
        return new Front(new Blocks(blocks), done.clone(), above.clone(), before.clone());
    }

    long cellsDone() {
        Region region = blocks.region();
        Grid grid = blocks.grid();
        long cells = 0;
        for (int column = 0; column < done.length; column++) {
            cells += Math.min(region.rows(), (long) done[column] * grid.tileRows())
                    * Math.min(grid.tileColumns(), region.columns() - column * grid.tileColumns());
        }
        return cells;
    }
}
