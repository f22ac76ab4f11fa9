package org.swale.device.backend.java.batch;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.BarredRows;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.device.family.lanes.batch.ScoreTraceback;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/**
 * All lanes share one pair, as in {@code lanes_batch_striped.h}: lane l holds the l-th stretch of rows, a local pair is
 * transposed if that gives it fewer columns, and a large one keeps a block of columns at a time. The Vector API has
 * no cheap shift, so values move to the next lane through memory, and insertions that cross a whole lane take a scalar scan.
 *
 * <p>One array holds a vector of zeros, two vectors that a column's pass leaves behind, the state (the first diagonal, the deletions and
 * the block's first column), the rest of the block, the profile, and the state before each block.
 */
abstract class StripedPairs extends ScoreTraceback {
    private final int lanes;
    private final int lowest;
    private final int highest;
    private final int blockCells;
    final int floor;

    /** Where the pass leaves each lane's insertion and highest cell, and finds its first diagonal. */
    final int leavingAt;

    final int peakAt;
    final int diagonalAt;
    final int deletionsAt;

    /** The cells of a column, without the vector of insertions that follows them. */
    int height;

    /** What an insertion loses from a lane's first row to its last. */
    int withinLane;

    private byte[] down = new byte[0];
    private byte[] across = new byte[0];
    private byte[] striped = new byte[0];
    private int[] peaks = new int[0];
    private @Nullable QueryProfile byPosition;
    private @Nullable BarredRows barred;
    private boolean transposed;
    private int vectors;
    private int width;
    private int columnsAt;
    private int profileAt;
    private int savedAt;
    private int profiled;

    /** The block's first column, and the last one computed since. */
    private int start;

    private int filled;

    /** Cells must stay strictly between the lowest and the highest, which leave room for two steps before a cell wraps. */
    StripedPairs(BatchWork work, int lanes, int lowest, int highest, int blockCells) {
        super(work);
        this.lanes = lanes;
        this.lowest = lowest;
        this.highest = highest;
        this.blockCells = blockCells;
        floor = work.ends().floored() ? 0 : lowest;
        leavingAt = lanes;
        peakAt = 2 * lanes;
        diagonalAt = 3 * lanes;
        deletionsAt = 4 * lanes;
    }

    /** Makes the array hold at least this many cells. It may lose what it held. */
    abstract void reserve(int cells);

    abstract int get(int index);

    abstract void set(int index, int value);

    abstract void copy(int from, int to, int cells);

    /** Computes a column from the one on its left, apart from the insertions that enter each lane. */
    abstract void pass(int left, int here, int scores);

    /**
     * Hands a finished column's insertions and last rows on to the next lanes, and returns its highest cell.
     *
     * @param entering where the insertions that enter each lane go, just after the column's last vector
     * @param top the score on the border above the column
     */
    int handOn(int entering, int top) {
        int diagonal = top;
        int f = top - open - extend;
        int peak = 0;
        int acrossLane = withinLane + extend;
        for (int lane = 0; lane < lanes; lane++) {
            set(diagonalAt + lane, diagonal);
            set(entering + lane, f);
            diagonal = Math.max(get(entering - lanes + lane), f - withinLane);
            f = Math.max(f - acrossLane, get(leavingAt + lane));
            peak = Math.max(peak, get(peakAt + lane));
        }
        return peak;
    }

    /** The pair's alignment, or null if the cells may not hold it. */
    final @Nullable Alignment align(int pair) {
        byte[] query = work.queries().get(pair);
        byte[] target = work.targets().get(pair);
        byPosition = work.hasProfiles() && work.profile(pair).isPositionSpecific() ? work.profile(pair) : null;
        barred = work.barred(pair);
        if ((long) leftBorder(query.length) + topBorder(target.length) <= lowest) {
            return null;
        }
        transposed = work.ends().floored() && byPosition == null && barred == null && target.length > query.length;
        down = transposed ? target : query;
        across = transposed ? query : target;
        layOut();
        begin();
        Cell best = firstEnd(query.length);
        boolean anywhere = work.ends().end() == Ends.Free.ANYWHERE;
        int peak = 0;
        for (int block = 0; filled < across.length; block++) {
            if (block > 0) {
                copy(columnAt(filled), columnsAt, height + lanes);
            }
            copy(diagonalAt, savedAt + block * stateCells(), stateCells());
            start = filled;
            peak = Math.max(peak, fill(Math.min(start + width, across.length)));
            if (peak >= highest) {
                return null;
            }
            best = anywhere ? best : offerLastRow(best, query.length, start + 1, Math.min(filled, across.length - 1));
        }
        if (!anywhere) {
            best = offerLastColumn(best, query.length, target.length);
        } else if (peak > 0) {
            best = firstPeak(peak);
        }
        return result(pair, best);
    }

    private int stateCells() {
        return 2 * (height + lanes);
    }

    private int columnAt(int column) {
        return columnsAt + (column - start) * (height + lanes);
    }

    private void layOut() {
        vectors = (down.length + lanes - 1) / lanes;
        height = vectors * lanes;
        // Capped so that no subtraction wraps; no insertion outlives such a cost.
        withinLane = (int) Math.min((vectors - 1L) * extend, Scoring.MAX_SCORE);
        width = blockCells / (height + lanes);
        if (width < across.length) {
            // Small blocks, since some are computed twice; but not so small that the saved states take more room.
            width = Math.max(width / 8, (int) Math.sqrt(across.length));
        }
        width = Math.min(width, across.length);
        columnsAt = deletionsAt + height;
        profileAt = columnsAt + (width + 1) * (height + lanes);
        savedAt = profileAt + (work.scoring().alphabet().size() + 1) * height;
        reserve(savedAt + (across.length / width + 1) * stateCells());
        peaks = peaks.length > across.length ? peaks : new int[2 * across.length];
        striped = striped.length >= height ? striped : new byte[2 * height];
        profiled = 0;
        start = 0;
        filled = 0;
    }

    private void begin() {
        // Padding scores 0 against everything, so it never beats a cell that came before it.
        byte padding = (byte) work.scoring().alphabet().size();
        for (int lane = 0, row = 0; lane < lanes; lane++) {
            set(lane, 0);
            set(diagonalAt + lane, leftBorder(Math.min(row, down.length)));
            set(columnsAt + height + lane, floor);
            for (int at = lane; at < height; at += lanes, row++) {
                int border = leftBorder(Math.min(row + 1, down.length));
                striped[at] = row < down.length ? down[row] : padding;
                set(columnsAt + at, border);
                set(deletionsAt + at, border - open - extend);
            }
        }
    }

    private void profile(int code, int scores) {
        profiled |= 1 << code;
        if (byPosition != null) {
            for (int lane = 0, row = 0; lane < lanes; lane++) {
                for (int at = lane; at < height; at += lanes, row++) {
                    set(scores + at, row < down.length ? byPosition.score(row, code) : 0);
                }
            }
            return;
        }
        int[] table = work.scoring().substitutions().table();
        int first = transposed ? code * Alphabet.CODES : code;
        int step = transposed ? 1 : Alphabet.CODES;
        for (int at = 0; at < height; at++) {
            set(scores + at, table[first + striped[at] * step]);
        }
    }

    /** Computes the block from its start up to a column or an overflow, and returns the highest cell. */
    private int fill(int until) {
        int peak = 0;
        for (filled = start; filled < until && peak < highest; ) {
            int code = across[filled++];
            int scores = profileAt + code * height;
            if ((profiled >>> code & 1) == 0) {
                profile(code, scores);
            }
            int here = columnAt(filled);
            pass(here - height - lanes, here, barred == null ? scores : withoutPairs(barred, filled - 1, scores));
            peaks[filled] = handOn(here + height, topBorder(filled));
            peak = Math.max(peak, peaks[filled]);
        }
        return peak;
    }

    /** Copies a column's scores to the end of the profile, gives its barred rows the lowest, and returns the copy's place. */
    private int withoutPairs(BarredRows rows, int column, int scores) {
        if (rows.count(column) == 0) {
            return scores;
        }
        int spare = savedAt - height;
        copy(scores, spare, height);
        for (int i = 0; i < rows.count(column); i++) {
            int row = rows.row(column, i);
            set(spare + row % vectors * lanes + row / vectors, -Math.min(highest, Scoring.MAX_SCORE));
        }
        return spare;
    }

    private Cell firstPeak(int peak) {
        Cell best = new Cell(0, 0, 0);
        for (int column = 1; column <= across.length && (transposed || best.score() == 0); column++) {
            if (peaks[column] == peak) {
                int row = firstRow(column, peak);
                Cell cell = transposed ? new Cell(peak, column, row) : new Cell(peak, row, column);
                best = cell.beats(best) ? cell : best;
            }
        }
        return best;
    }

    /** The diagonal takes the first of the best cells there, so the insertions do not matter. */
    private int firstRow(int column, int peak) {
        bringBack(column);
        int first = columnAt(column);
        for (int lane = 0; lane < lanes; lane++) {
            for (int vector = 0; vector < vectors; vector++) {
                if (get(first + vector * lanes + lane) == peak) {
                    return lane * vectors + vector + 1;
                }
            }
        }
        throw new IllegalStateException("a column lost its highest cell");
    }

    private void bringBack(int column) {
        if (column < start || column > filled) {
            int block = (column - 1) / width;
            copy(savedAt + block * stateCells(), diagonalAt, stateCells());
            start = block * width;
            // A traceback looks at the diagonal first, and may then step right again.
            fill(Math.min(column + 1, Math.min(start + width, across.length)));
        }
    }

    @Override
    protected final int inner(int row, int column) {
        bringBack(transposed ? row : column);
        int at = columnAt(transposed ? row : column);
        int position = (transposed ? column : row) - 1;
        int lane = position / vectors;
        int vector = position - lane * vectors;
        return (int) Math.max(get(at + vector * lanes + lane), get(at + height + lane) - (long) vector * extend);
    }
}
