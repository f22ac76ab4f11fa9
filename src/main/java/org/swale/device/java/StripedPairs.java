package org.swale.device.java;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.device.BatchWork;
import org.swale.scoring.Matrix;
import org.swale.sequence.Alphabet;

/**
 * All lanes share one pair, as in {@code lanes_batch_striped.h}: lane l holds the l-th stretch of rows. The scan for
 * the insertions that cross lanes is scalar here, since the Vector API has no cheap shift.
 *
 * <p>One array holds the vectors that a column's pass leaves behind, then the deletions, the profile and the columns.
 */
abstract class StripedPairs extends KeptCells {
    private final int lanes;
    private final int lowest;
    private final int highest;
    final int floor;

    /** Where the pass finds its first diagonal, and leaves each lane's insertion and highest cell. */
    final int diagonalAt;

    final int leavingAt;
    final int peakAt;
    final int deletionsAt;

    /** The cells of a column, without the vector of insertions that follows them. */
    int height;

    private int vectors;
    private int columnsAt;
    private int profiled;
    private byte[] query = new byte[0];
    private int latest;

    /** Cells must stay strictly between the lowest and the highest, which leave room for two steps. */
    StripedPairs(BatchWork work, int lanes, int lowest, int highest) {
        super(work);
        this.lanes = lanes;
        this.lowest = lowest;
        this.highest = highest;
        floor = work.ends().floored() ? 0 : lowest;
        diagonalAt = 0;
        leavingAt = lanes;
        peakAt = 2 * lanes;
        deletionsAt = 3 * lanes;
    }

    /** Makes room, and returns whether the content survived. */
    abstract boolean reserve(int cells);

    abstract int get(int index);

    abstract void set(int index, int value);

    /** Computes a column from the one on its left, apart from the insertions that enter each lane. */
    abstract void pass(int left, int here, int scores);

    /** The pair's alignment, or null if the cells may not hold it. */
    final @Nullable Alignment align(byte[] nextQuery, byte[] target) {
        if ((long) leftBorder(nextQuery.length) + topBorder(target.length) <= lowest) {
            return null;
        }
        boolean traced = work.needsPath();
        begin(nextQuery, traced ? target.length + 1 : 3);
        Ends.Free end = work.ends().end();
        Cell best = firstEnd(query.length);
        int peak = 0;
        int peakColumn = 0;
        int peakPlace = 0;
        int place = 0;
        for (int column = 1; column <= target.length; column++) {
            // Without a traceback three places take turns: the latest column, the best one, and this one.
            place = traced ? column : (place + ((place + 1) % 3 == peakPlace ? 2 : 1)) % 3;
            int columnPeak = next(column, target[column - 1], place);
            if (columnPeak >= highest) {
                return null;
            } else if (columnPeak > peak) {
                peak = columnPeak;
                peakColumn = column;
                peakPlace = place;
            }
            if (end != Ends.Free.ANYWHERE && end.target() && column < target.length) {
                best = offer(best, query.length, column);
            }
        }
        if (end != Ends.Free.ANYWHERE) {
            best = offerLastColumn(best, query.length, target.length);
        } else if (peak > 0) {
            best = new Cell(peak, firstRow(peakPlace, peak), peakColumn);
        }
        return result(query, target, best);
    }

    @SuppressWarnings("ReferenceEquality") // a search passes one array for all the hits of a query
    private void begin(byte[] nextQuery, int places) {
        vectors = (nextQuery.length + lanes - 1) / lanes;
        height = vectors * lanes;
        columnsAt = deletionsAt + (1 + Alphabet.CODES) * height;
        profiled = reserve(columnsAt + places * (height + lanes)) && nextQuery == query ? profiled : 0;
        query = nextQuery;
        latest = columnsAt;
        for (int lane = 0; lane < lanes; lane++) {
            set(diagonalAt + lane, leftBorder(Math.min(lane * vectors, query.length)));
            set(latest + height + lane, floor);
            for (int vector = 0; vector < vectors; vector++) {
                int border = leftBorder(Math.min(lane * vectors + vector + 1, query.length));
                set(latest + vector * lanes + lane, border);
                set(deletionsAt + vector * lanes + lane, border - open - extend);
            }
        }
    }

    /** Padding scores 0 against everything, so it never beats a cell that came before it. */
    private void profile(int code, int scores) {
        Matrix matrix = work.scoring().substitutions();
        for (int lane = 0, row = 0; lane < lanes; lane++) {
            for (int at = scores + lane; at < scores + height; at += lanes, row++) {
                set(at, row < query.length ? matrix.score(query[row], code) : 0);
            }
        }
        profiled |= 1 << code;
    }

    /** Computes a column into a place, and returns its highest cell. */
    private int next(int column, int code, int place) {
        int scores = deletionsAt + (1 + code) * height;
        if ((profiled >>> code & 1) == 0) {
            profile(code, scores);
        }
        int here = columnsAt + place * (height + lanes);
        pass(latest, here, scores);
        latest = here;
        return scan(here + height, topBorder(column));
    }

    private int scan(int entering, int top) {
        long withinLane = (vectors - 1L) * extend;
        int least = floor;
        int diagonal = top;
        int f = Math.max(top - open - extend, least);
        int peak = 0;
        // Capped so that no subtraction wraps; the first maximum keeps the result from sinking below the floor.
        int cost = (int) Math.min(withinLane, Integer.MAX_VALUE);
        for (int lane = 0; lane < lanes; lane++) {
            set(diagonalAt + lane, diagonal);
            set(entering + lane, f);
            f = Math.max(f, least + cost) - cost;
            diagonal = Math.max(get(entering - lanes + lane), f);
            f = Math.max(f - extend, get(leavingAt + lane));
            peak = Math.max(peak, get(peakAt + lane));
        }
        return peak;
    }

    /** The first of the best cells is reached by the diagonal, so the insertions do not matter. */
    private int firstRow(int place, int peak) {
        int column = columnsAt + place * (height + lanes);
        int row = 0;
        while (get(column + row % vectors * lanes + row / vectors) != peak) {
            row++;
        }
        return row + 1;
    }

    /** Without a traceback, only the latest column can be asked for. */
    @Override
    final int inner(int row, int column) {
        int at = work.needsPath() ? columnsAt + column * (height + lanes) : latest;
        int lane = (row - 1) / vectors;
        int vector = row - 1 - lane * vectors;
        return (int) Math.max(get(at + vector * lanes + lane), get(at + height + lane) - (long) vector * extend);
    }
}
