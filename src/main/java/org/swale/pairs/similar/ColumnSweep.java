package org.swale.pairs.similar;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.device.column.ColumnKernel;
import org.swale.device.column.Recurrence;
import org.swale.device.column.SavedColumn;

/**
 * Fills a matrix column by column, keeping in each only the rows from the first live cell to the last. A cell is live
 * if it is in a region, and if its score and the most that it could still gain reach a goal. Every cell of a path that
 * reaches the goal is live, ties included, so those cells get their exact scores.
 */
final class ColumnSweep {
    /** A goal that all cells reach. It is high enough that no score sinks until it wraps round. */
    static final long ANY_SCORE = ScalarAligner.UNREACHABLE / 4 * 3;

    /** The kernel is chosen anew, and an interrupt noticed, once in this many columns. */
    private static final int CHOICE_COLUMNS = 64;

    /** Dead rows do no harm, unless an X-drop rules them out, so they are looked for once in this many columns. */
    private static final int TRIM_COLUMNS = 8;

    /** Paths must end with at least a score at a cell, or before it as far as {@code end} allows. */
    record Goal(int row, int column, Ends.Free end, long least) {}

    private final Recurrence recurrence;
    private final ColumnKernels kernels;
    private final Gains gains;
    private byte[] target = new byte[0];
    private Region region = new Band(0, 0);
    private Goal goal = new Goal(0, 0, Ends.Free.NEITHER, ANY_SCORE);
    private ColumnKernel kernel;

    /** The least that a cell's score and its possible gain must add up to. */
    private long least;

    /** The least that a cell must score by itself, under an X-drop. */
    private long leastScore;

    /** Row 0 is kept up to this column, where the last path that could reach the goal starts in it. */
    private int lastStart;

    private int column;
    private int first;
    private int last;

    /** Whether the current column's first and last rows are known to be live. */
    private boolean trimmed;

    ColumnSweep(Recurrence recurrence, ColumnKernels kernels, Gains gains) {
        this.recurrence = recurrence;
        this.kernels = kernels;
        this.gains = gains;
        kernel = kernels.scalar();
    }

    /** Sets the sequences and the goal of the next sweep. */
    void aim(byte[] targetCodes, Region allowed, Goal wanted) {
        target = targetCodes;
        region = allowed;
        goal = wanted;
        least = wanted.least();
        leastScore = ANY_SCORE;
    }

    /** Raises the goal, once an end with this score is known. */
    void require(long score) {
        least = Math.max(least, score);
    }

    /** Gives up the cells below a score from now on, whatever they could still gain. */
    void dropBelow(long score) {
        leastScore = Math.max(leastScore, score);
    }

    private boolean isLive(int row, int atColumn, long score) {
        return score >= leastScore
                && (least == ANY_SCORE
                        || score + gains.toEnd(row, atColumn, goal.row(), goal.column(), goal.end()) >= least);
    }

    /** Column 0, down to its last live row. */
    SavedColumn leftBorder() {
        int rows = Math.min(goal.row(), region.lastRow(0));
        while (rows > 0 && !isLive(rows, 0, leftScore(rows))) {
            rows--;
        }
        int[] h = new int[rows + 1];
        Arrays.setAll(h, row -> (int) leftScore(row));
        int[] none = new int[rows + 1];
        Arrays.fill(none, ScalarAligner.UNREACHABLE);
        return new SavedColumn(0, 0, h, none, none);
    }

    private long leftScore(int row) {
        return recurrence.ends().start().query() ? 0 : -recurrence.gapCost(row);
    }

    /** Starts from a column, and returns its live rows; null if there are none. */
    @Nullable
    SavedColumn start(SavedColumn saved) {
        column = saved.column();
        first = saved.first();
        last = Math.min(saved.last(), goal.row());
        lastStart = first == 0 && recurrence.ends().start().target() ? goal.column() : -1;
        while (lastStart >= column && (region.firstRow(lastStart) > 0 || !isLive(0, lastStart, 0))) {
            lastStart--;
        }
        int[] h = saved.h();
        while (column > lastStart && first <= last && !isLive(first, column, h[first - saved.first()])) {
            first++;
        }
        while (last > first && !isLive(last, column, h[last - saved.first()])) {
            last--;
        }
        if (first > last) {
            return null;
        }
        SavedColumn live = saved.rows(first, last);
        trimmed = true;
        kernel = kernels.load(live, last);
        return live;
    }

    /** Fills the next column; false if there is none, or none of its cells is live. */
    boolean next() {
        if (column == goal.column()) {
            return false;
        }
        int from = Math.max(first, region.firstRow(column + 1));
        int lowest = Math.min(goal.row(), region.lastRow(column + 1));
        if (from > Math.min(last + 1, lowest)) {
            return false;
        }
        if (column % CHOICE_COLUMNS == CHOICE_COLUMNS - 1) {
            reconsider();
        }
        int to = fill(from, lowest);
        column++;
        first = from;
        last = to;
        trimmed = leastScore != ANY_SCORE || column % TRIM_COLUMNS == 0;
        if (trimmed) {
            trim();
        }
        return first <= last;
    }

    private void trim() {
        while (column > lastStart && first <= last && !isLive(first, column, kernel.score(first))) {
            first++;
        }
        while (last > first && !isLive(last, column, kernel.score(last))) {
            last--;
        }
    }

    /** Fills the next column down to a row that is dead, since only an insertion through it could reach those below. */
    private int fill(int from, int lowest) {
        // The last row moves down one a column. If it was trimmed it is live, and so the next one may well be.
        for (long reach = trimmed ? 3 : 1; ; ) {
            int to = (int) Math.min(lowest, last + reach);
            if (!kernel.next(target[column], first, last, from, to)) {
                kernel = kernels.load(save(), to);
            } else if (to == lowest || !isLive(to, column + 1, kernel.score(to))) {
                return to;
            } else {
                kernel.back();
                reach = 4 * reach + 4;
            }
        }
    }

    private void reconsider() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the job was interrupted");
        }
        kernels.count((long) CHOICE_COLUMNS * (last - first + 1));
        if (!kernels.suits(kernel, last - first + 1)) {
            kernel = kernels.load(save(), last);
        }
    }

    /** The better of an end found earlier and the ends in the current column that reach the goal. */
    @Nullable
    Cell bestEnd(@Nullable Cell earlier) {
        long above = earlier == null ? least - 1 : earlier.score();
        boolean lastColumn = column == goal.column();
        int row = -1;
        if (goal.end() == Ends.Free.ANYWHERE || (lastColumn && goal.end().query())) {
            if (gains.ofPairs(0, 0, last, column) > above) {
                row = kernel.peakRow(first, last, (int) above);
            }
        } else if (last == goal.row() && (lastColumn || goal.end().target()) && kernel.score(last) > above) {
            row = last;
        }
        return row < 0 ? earlier : new Cell(kernel.score(row), row, column);
    }

    int column() {
        return column;
    }

    int firstRow() {
        return first;
    }

    int lastRow() {
        return last;
    }

    SavedColumn save() {
        return kernel.save(column, first, last);
    }

    /** Copies the scores of the current column's live rows. */
    void copy(int[] into, int at) {
        kernel.copy(first, last, into, at);
    }
}
