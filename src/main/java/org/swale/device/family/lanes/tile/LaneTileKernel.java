package org.swale.device.family.lanes.tile;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;

/**
 * The host code of the lanes Tile kernels. It gives each tile the narrowest cells that are exact for it: 8-bit
 * differences where neither the floor nor the best cell matters, else scores in 8 or 16 bits above a base of the tile's
 * own, else smaller tiles, else 32 bits.
 */
public abstract class LaneTileKernel implements TileKernel {
    public static final Parameter ROWS = Parameter.of("rows", "rows that a lane takes in one stripe", 128, 32, 64, 128);

    /** The additions and maxima that a cell costs as a difference. */
    public static final double OPERATIONS = 9;

    /** Tiles with shorter sides lose more at their edges than narrow cells win. */
    private static final int SMALLEST_HALF = 256;

    private final int columns;
    private final int tallest;
    private final boolean saturates;
    private final TileLayout layout;
    private Border top = Border.of(0);
    private Border left = Border.of(0);

    /**
     * Sets up the layout.
     *
     * @param columns the columns that a lane takes at a step
     * @param saturates whether narrow arithmetic stops at the ends of its range
     */
    protected LaneTileKernel(Parameters parameters, int columns, boolean saturates) {
        this.columns = columns;
        this.saturates = saturates;
        tallest = parameters.number("rows");
        layout = new TileLayout(columns);
    }

    public static boolean allows(Parameters chosen) {
        return chosen.number("rows") >= 1 && chosen.number("rows") <= 1024;
    }

    /** Computes the tile in the layout, in stripes of at most {@code height} rows a lane. */
    protected abstract void pass(TileLayout tile, TileCosts costs, int height);

    @Override
    public final CellType narrowest() {
        return CellType.S8;
    }

    @Override
    public final List<TileResult> compute(List<TileWork> tiles) {
        List<TileResult> results = new ArrayList<>();
        for (TileWork tile : tiles) {
            results.add(compute(tile));
        }
        return results;
    }

    private TileResult compute(TileWork work) {
        int grouped = work.columns() / columns * columns;
        if (grouped == 0) {
            return PlainTile.compute(work);
        }
        if (grouped < work.columns()) {
            return inTwoParts(work, grouped);
        }
        top = top.cells() == work.columns() ? top : Border.of(work.columns());
        left = left.cells() == work.rows() ? left : Border.of(work.rows());
        TileRange range = TileRange.of(work);
        TileResult result = range.needsOnlyBorders(work) ? byDifferences(work) : null;
        result = result != null ? result : byScores(work, range, Byte.BYTES);
        result = result != null ? result : byScores(work, range, Short.BYTES);
        if (result != null) {
            return result;
        }
        long slope = 2L * work.scoring().gapExtend()
                + Math.max(0, work.scoring().substitutions().max());
        boolean halvingHelps = 2 * SMALLEST_HALF * slope + work.scoring().gapOpen() < 1 << Short.SIZE;
        if (!halvingHelps || Math.max(work.rows(), work.columns()) < 2 * SMALLEST_HALF) {
            return Objects.requireNonNull(byScores(work, range, Integer.BYTES));
        }
        if (work.columns() > work.rows()) {
            return inTwoParts(work, work.columns() / 2 / columns * columns);
        }
        TileResult upper = compute(work.rows(0, work.rows() / 2, work.top()));
        return upper.above(compute(work.rows(work.rows() / 2, work.rows(), upper.bottom())));
    }

    private TileResult inTwoParts(TileWork work, int cut) {
        TileResult first = compute(work.columns(0, cut, work.left()));
        return first.before(compute(work.columns(cut, work.columns(), first.right())));
    }

    private @Nullable TileResult byDifferences(TileWork work) {
        Scoring scoring = work.scoring();
        TileCosts costs = Differences.costs(scoring);
        int corner = work.top().h()[0];
        if (costs == null
                || !Differences.encode(work.top(), corner, scoring, top)
                || !Differences.encode(work.left(), corner, scoring, left)) {
            return null;
        }
        run(work, costs);
        return TileResult.of(
                work,
                Differences.decode(layout.bottom(), work.left().h()[work.rows()], scoring.gapExtend()),
                Differences.decode(layout.right(), work.top().h()[work.columns()], scoring.gapExtend()),
                null);
    }

    /** The result, or null if the scores do not fit the cells. */
    private @Nullable TileResult byScores(TileWork work, TileRange range, int cellBytes) {
        Scoring scoring = work.scoring();
        int firstGap = scoring.gapOpen() + scoring.gapExtend();
        int gain = Math.max(0, scoring.substitutions().max());
        int loss = Math.max(-scoring.substitutions().min(), firstGap + scoring.gapExtend());
        int highest = TileCosts.highest(cellBytes);
        boolean narrow = cellBytes < Integer.BYTES;
        int floor = narrow ? -highest - 1 + (saturates ? 0 : loss) : work.floored() ? 0 : Integer.MIN_VALUE;
        int base = narrow ? (int) (range.lowest() - floor) : 0;
        int ceiling = highest - gain;
        if (narrow && (Math.max(gain, loss) > highest || range.highestBorder() - range.lowest() + floor > ceiling)) {
            return null;
        }
        shift(work.top(), -base, floor, top);
        shift(work.left(), -base, floor, left);
        left.h()[0] = top.h()[0];
        run(work, new TileCosts(cellBytes, false, 0, firstGap, scoring.gapExtend(), floor));
        int group = layout.peakGroup();
        int peak = layout.peak(group);
        if (peak > ceiling) {
            return null;
        }
        Border bottom = layout.bottom();
        Border right = layout.right();
        shift(bottom, base, Integer.MIN_VALUE, bottom);
        shift(right, base, Integer.MIN_VALUE, right);
        return TileResult.of(work, bottom, right, peak + base >= work.least() ? locate(work, group * columns) : null);
    }

    private static void shift(Border from, int by, int floor, Border to) {
        shift(from.h(), by, floor, to.h());
        shift(from.gap(), by, floor, to.gap());
    }

    private static void shift(int[] from, int by, int floor, int[] to) {
        for (int cell = 0; cell < from.length; cell++) {
            to[cell] = Math.max(from[cell] + by, floor);
        }
    }

    private void run(TileWork work, TileCosts costs) {
        layout.load(work, costs);
        layout.top(top, costs.floor());
        layout.left(left);
        pass(layout, costs, tallest);
    }

    /** A pass knows only the group of columns with the best cell, so that group is computed again in plain code. */
    private Cell locate(TileWork work, int column) {
        Border before = column == 0
                ? work.left()
                : compute(work.columns(0, column, work.left()).wanting(TileWork.NO_BEST))
                        .right();
        Cell best = Objects.requireNonNull(PlainTile.compute(work.columns(column, column + columns, before))
                .best());
        return new Cell(best.score(), best.row(), column + best.column());
    }
}
