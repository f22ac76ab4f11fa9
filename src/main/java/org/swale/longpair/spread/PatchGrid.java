package org.swale.longpair.spread;

import java.io.Serializable;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.sweep.Sweep;

/**
 * How a matrix's tiles are cut into tasks: into ranges of columns, each of which goes down the matrix in steps. One
 * step of one range is a patch.
 *
 * @param stepsPerSave a range sends its bottom borders to the driver after every so many steps
 */
record PatchGrid(TileGrid tiles, int tilesDown, int tilesAcross, int steps, int ranges, int stepsPerSave)
        implements Serializable {
    /** Machine k starts k steps late, so with this many steps for each machine they are idle for under 8% of the time. */
    private static final int STEPS_PER_MACHINE = 12;

    /** The widest range, whose bottom borders are a message of about 8 MB. */
    private static final int MOST_COLUMNS = 1 << 22;

    /** The most work in a patch, and the usual work between two saves of a range, in units of the smallest task. */
    private static final int MOST_TASK_CELLS = 32;

    private static final int LEAST_SAVES = 8;

    /** A patch of the best size, at the matrix's first corner. */
    static Region wish(PairMatrix matrix, Sweep.Purpose purpose, int bound, Capacity cluster) {
        boolean prunes = purpose == Sweep.Purpose.BEST_END;
        // A path that reaches the bound pairs this many residues, which narrows the part of each row that stays live.
        int paired = prunes ? matrix.matchesFor(bound) : 0;
        double least = (double) cluster.taskCells();
        // Pruning leaves ranges unequal work, so there are more of them than machines.
        double columns = (double) (matrix.columns() - paired) / cluster.machines() / (prunes ? 2 : 1);
        columns = Math.min(matrix.columns(), Math.max(Math.sqrt(least), Math.min(MOST_COLUMNS, columns)));
        double rows = (double) (matrix.rows() - paired) / cluster.machines() / STEPS_PER_MACHINE;
        rows = Math.min(matrix.rows(), Math.max(least / columns, Math.min(MOST_TASK_CELLS * least / columns, rows)));
        return matrix.whole().endingAt((int) Math.ceil(rows), (int) Math.ceil(columns));
    }

    /** Patches of whole tiles, as near to the wished size as those allow. */
    static PatchGrid of(SavedBlocks blocks, Region wish, Capacity cluster) {
        int steps = parts(blocks.region().rows(), wish.rows(), blocks.tilesDown());
        int ranges = parts(blocks.region().columns(), wish.columns(), blocks.tilesAcross());
        double stepsPerSave = (double) MOST_TASK_CELLS * cluster.taskCells() / wish.cells();
        return new PatchGrid(blocks.grid(), blocks.tilesDown(), blocks.tilesAcross(), steps, ranges, (int)
                Math.max(2, Math.min(stepsPerSave, (double) steps / LEAST_SAVES)));
    }

    private static int parts(int length, int wish, int tiles) {
        return (int) Math.max(1, Math.min(tiles, Math.round((double) length / wish)));
    }

    /** The first row of tiles in a step, which is also the number of those in the steps before. */
    int firstDown(int step) {
        return (int) ((long) step * tilesDown / steps);
    }

    /** The first column of tiles in a range. */
    int firstAcross(int range) {
        return (int) ((long) range * tilesAcross / ranges);
    }

    /** A patch's cells. Its edges are those of the matrix, so they hold only for the first step and the first range. */
    Region patch(PairMatrix matrix, int step, int range) {
        Region whole = matrix.whole();
        return new Region(
                firstDown(step) * tiles.tileRows(),
                firstAcross(range) * tiles.tileColumns(),
                (int) Math.min(matrix.rows(), (long) firstDown(step + 1) * tiles.tileRows()),
                (int) Math.min(matrix.columns(), (long) firstAcross(range + 1) * tiles.tileColumns()),
                whole.top(),
                whole.left());
    }

    /** Whether every range saves its state when it has done this many steps. */
    boolean savesAfter(int stepsDone) {
        return stepsDone % stepsPerSave == 0 || stepsDone == steps;
    }
}
