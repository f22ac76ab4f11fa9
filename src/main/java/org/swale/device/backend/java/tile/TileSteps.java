package org.swale.device.backend.java.tile;

import org.swale.device.backend.java.scan.ScanBound;
import org.swale.device.family.lanes.tile.TileCosts;
import org.swale.device.family.lanes.tile.TileLayout;

/**
 * The stripes and steps of {@code lanes_tile.cl}: each step takes every lane's rows through one group of two columns.
 * There is a subclass for each width of cell, because the compiler keeps vectors in registers only where it sees their
 * exact type. Java has no saturating arithmetic, so the floor is a maximum of its own. The subclasses' casts are there for
 * the reason that {@link ScanBound} gives. A broadcast that only one branch of a loop uses needs its cast too, or it is
 * boxed at every step. They pass no vector to a helper, since one that is not inlined boxes it.
 *
 * <p>One array of cells holds the border's planes, the stripe, a step's scores, and the idle lanes' borders.
 */
abstract class TileSteps {
    static final int COLUMNS = 2;

    /** The border planes that a step writes: H, F and the peak. The targets' codes follow them. */
    private static final int WRITTEN = 2 * COLUMNS + 1;

    private final int lanes;
    private int keptAt;

    TileCosts costs = new TileCosts(1, false, 0, 0, 0, 0);
    int match;
    int mismatch;
    int codes;

    /** The cells from one border plane to the next, and from one row of the stripe to the next. */
    int stride;

    int rowCells;
    int stripeAt;

    /** How far a row's scores lie beyond the row. */
    int toScores;

    TileSteps(int lanes) {
        this.lanes = lanes;
    }

    /** Makes the array hold at least this many cells. It may lose what it held. */
    abstract void reserve(int count);

    abstract void narrow(int[] values, int from, int count, int at, int step);

    abstract void widen(int at, int step, int[] values, int to, int count);

    abstract void copy(int from, int to, int count);

    /** Sets one column's scores in the rows before {@code end}, where the lane's target code is one of four from {@code first}. */
    abstract void lookUpFour(int target, int first, int to, int end);

    /** Takes the rows before {@code end} through the group of columns at a place in the border planes. */
    abstract void fill(int at, int end);

    /** Computes the tile in the layout, in stripes of at most {@code tallest} rows a lane. */
    final void pass(TileLayout tile, TileCosts passCosts, int tallest) {
        costs = passCosts;
        match = tile.match();
        mismatch = tile.mismatch();
        codes = tile.codes();
        stride = tile.stride();
        rowCells = tile.planes() * lanes;
        stripeAt = tile.borderSize();
        toScores = (tallest + 1) * rowCells;
        keptAt = stripeAt + 2 * toScores;
        reserve(keptAt + WRITTEN * lanes);
        narrow(tile.data(), tile.borderStart(), tile.borderSize(), 0, 1);
        int first = 0;
        while (first < tile.rows()) {
            int height = Math.min(tallest, (tile.rows() - first + lanes - 1) / lanes);
            int used = Math.min(lanes, (tile.rows() - first) / height);
            stripe(tile, first, height, used);
            first += used * height;
        }
        widen(0, 1, tile.data(), tile.borderStart(), tile.written() - tile.borderStart());
    }

    private void stripe(TileLayout tile, int first, int height, int used) {
        for (int step = 0; step < tile.groups() + used - 1; step++) {
            for (int plane = 0; plane < tile.planes() && step < used; plane++) {
                int from = tile.left(plane) + first + step * height;
                narrow(tile.data(), from, height + 1, stripeAt + (plane + 1) * lanes - (step + 1), rowCells);
            }
            step(TileLayout.MARGIN + step + 1 - lanes, stripeAt + (height + 1) * rowCells, lanes - used);
            int leaving = step - (tile.groups() - 1);
            for (int plane = 0; plane < 2 && leaving >= 0; plane++) {
                int at = stripeAt + rowCells + (plane + 1) * lanes - (leaving + 1);
                widen(at, rowCells, tile.data(), plane * (tile.rows() + 1) + first + leaving * height + 1, height);
            }
        }
    }

    /** The first {@code idle} lanes have no rows, so their borders are put back. */
    private void step(int at, int end, int idle) {
        for (int plane = 0; plane < WRITTEN && idle > 0; plane++) {
            copy(at + plane * stride, keptAt + plane * lanes, idle);
        }
        for (int code = 0; code < codes; code += 4) {
            for (int column = 0; column < COLUMNS; column++) {
                lookUpFour(at + (WRITTEN + column) * stride, code, toScores + column * lanes, end);
            }
        }
        fill(at, end);
        for (int plane = 0; plane < WRITTEN && idle > 0; plane++) {
            copy(keptAt + plane * lanes, at + plane * stride, idle);
        }
    }
}
