package org.swale.device.family.lanes.tile;

import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;

/**
 * What a tile's borders say about the scores inside it.
 *
 * @param lowest no border entry and no score inside the tile is below this
 * @param lowestInside no cell inside the tile would be below this even with no floor
 * @param highestBorder the highest border cell
 */
record TileRange(long lowest, long lowestInside, long highestBorder) {
    static TileRange of(TileWork work) {
        Scoring scoring = work.scoring();
        int corner = work.top().h()[0];
        int lowTop = min(work.top().h());
        int lowLeft = min(work.left().h());
        // Every cell can be reached by one gap from either border.
        long inside = Math.max(lowTop - scoring.gapCost(work.rows()), lowLeft - scoring.gapCost(work.columns()));
        long lowest = Math.min(inside, Math.min(corner, Math.min(lowTop, lowLeft))) - scoring.gapCost(1);
        return new TileRange(
                work.floored() ? Math.max(lowest, 0) : lowest,
                inside,
                Math.max(corner, Math.max(max(work.top().h()), max(work.left().h()))));
    }

    /** Whether the result needs neither the floor nor a best cell. */
    boolean needsOnlyBorders(TileWork work) {
        long gain = (long) Math.min(work.rows(), work.columns())
                * Math.max(0, work.scoring().substitutions().max());
        return (!work.floored() || lowestInside >= 0) && highestBorder + gain < work.least();
    }

    private static int min(int[] h) {
        int min = Integer.MAX_VALUE;
        for (int cell = 1; cell < h.length; cell++) {
            min = Math.min(min, h[cell]);
        }
        return min;
    }

    private static int max(int[] h) {
        int max = Integer.MIN_VALUE;
        for (int cell = 1; cell < h.length; cell++) {
            max = Math.max(max, h[cell]);
        }
        return max;
    }
}
