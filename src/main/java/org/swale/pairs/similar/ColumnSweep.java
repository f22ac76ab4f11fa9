package org.swale.pairs.similar;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.bound.RemainingScoreBound;
import org.swale.device.column.ColumnKernel;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.SavedColumn;
import org.swale.device.column.StripKernel;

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

    /** The last strip, if it is cut short, has to be kept whole. */
    private static final int TALLEST_PARTIAL_STRIP = 4096;

    private final ColumnScoring rules;
    private final ColumnKernels kernels;

    private byte[] query = new byte[0];
    private byte[] target = new byte[0];
    private AllowedCells region = new Band(0, 0);

    /** Where paths must end, and what they can gain on the way. */
    private RemainingScoreBound goal = new RemainingScoreBound(0, 0, Ends.Free.NEITHER, 0, 0, null, null);

    private ColumnKernel kernel;

    /** The current column, as long as it has not been loaded into {@link #kernel}. */
    private @Nullable SavedColumn unloaded;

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

    ColumnSweep(ColumnScoring rules, ColumnKernels kernels) {
        this.rules = rules;
        this.kernels = kernels;

        kernel = kernels.scalar();
    }

    void begin(byte[] queryCodes, byte[] targetCodes) {
        query = queryCodes;
        target = targetCodes;
    }

    /** Sets the region of the next sweep, and its goal: where paths end, and the least that they score. */
    void aim(AllowedCells allowed, RemainingScoreBound ending, long wanted) {
        region = allowed;
        goal = ending;
        least = wanted;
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
        return score >= leastScore && (least == ANY_SCORE || score + goal.from(row, atColumn) >= least);
    }

    /** Column 0, down to its last live row. */
    SavedColumn leftBorder() {
        int rows = Math.min(goal.lastRow(), region.lastRow(0));
        while (rows > 0 && !isLive(rows, 0, leftScore(rows))) {
            rows--;
        }
        int[] h = new int[rows + 1];
        Arrays.setAll(h, row -> (int) leftScore(row));
        return SavedColumn.withoutDeletions(0, 0, h);
    }

    private long leftScore(int row) {
        return rules.ends().start().query() ? 0 : -rules.gapCost(row);
    }

    /** Starts from a column, and returns its live rows; null if there are none. */
    @Nullable
    SavedColumn start(SavedColumn saved) {
        lastStart = saved.first() == 0 && rules.ends().start().target() ? goal.lastColumn() : -1;
        while (lastStart >= saved.column() && (region.firstRow(lastStart) > 0 || !isLive(0, lastStart, 0))) {
            lastStart--;
        }
        return moveTo(saved) ? unloaded : null;
    }

    /** Makes a saved column's live rows the current column; false if there are none. */
    private boolean moveTo(SavedColumn saved) {
        column = saved.column();
        first = saved.first();
        last = Math.min(saved.last(), goal.lastRow());
        int[] h = saved.h();
        while (column > lastStart && first <= last && !isLive(first, column, h[first - saved.first()])) {
            first++;
        }
        while (last > first && !isLive(last, column, h[last - saved.first()])) {
            last--;
        }
        unloaded = first <= last ? saved.rows(first, last) : null;
        trimmed = true;
        return first <= last;
    }

    private ColumnKernel loaded() {
        if (unloaded != null) {
            kernel = kernels.load(unloaded, last);
            unloaded = null;
        }
        return kernel;
    }

    /**
     * Fills the next strip where that misses no path, and else the next column; false if there is none, or none of its
     * cells is live. A strip is a rectangle, so paths through it may leave the region.
     */
    boolean nextStrip() {
        StripKernel strips = kernels.strips();
        if (strips == null || column % strips.columns() != 0 || column == goal.lastColumn() || mayStartLater()) {
            return next();
        }
        int to = Math.min(goal.lastColumn(), column + strips.columns());
        int top = Math.max(first, region.firstRow(to));
        int bottom = Math.min(goal.lastRow(), region.lastRow(to));
        if (least != ANY_SCORE && region instanceof Band) {
            // The cell diagonally before a live cell is live too.
            bottom = Math.min(bottom, last + to - column);
        }
        boolean mayEnd = goal.end() == Ends.Free.ANYWHERE || (goal.end().target() && bottom == goal.lastRow());
        boolean partial = to < column + strips.columns();
        if (top > bottom
                || (mayEnd && goal.ofPairs(0, 0, bottom, to) >= least)
                || (partial && bottom - first > TALLEST_PARTIAL_STRIP)
                || !strips.fill(query, target, save(), bottom, partial)) {
            return next();
        }
        requireRunning();
        return moveTo(strips.save(to, top));
    }

    /** Whether a path that reaches the goal could start after the current column. */
    boolean mayStartLater() {
        return column < lastStart
                || (rules.ends().floored() && goal.ofPairs(first, column, goal.lastRow(), goal.lastColumn()) >= least);
    }

    /** Fills the next column; false if there is none, or none of its cells is live. */
    boolean next() {
        if (column == goal.lastColumn()) {
            return false;
        }
        int from = Math.max(first, region.firstRow(column + 1));
        int lowest = Math.min(goal.lastRow(), region.lastRow(column + 1));
        if (from > Math.min(last + 1, lowest)) {
            return false;
        }
        loaded();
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

    private static void requireRunning() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the job was interrupted");
        }
    }

    private void reconsider() {
        requireRunning();
        kernels.count((long) CHOICE_COLUMNS * (last - first + 1));
        if (!kernels.suits(kernel, last - first + 1)) {
            kernel = kernels.load(save(), last);
        }
    }

    /** The better of an end found earlier and the ends in the current column that reach the goal. */
    @Nullable
    Cell bestEnd(@Nullable Cell earlier) {
        long above = earlier == null ? least - 1 : earlier.score();
        boolean lastColumn = column == goal.lastColumn();
        int row = -1;
        if (goal.end() == Ends.Free.ANYWHERE || (lastColumn && goal.end().query())) {
            if (goal.ofPairs(0, 0, last, column) > above) {
                row = loaded().peakRow(first, last, (int) above);
            }
        } else if (last == goal.lastRow() && (lastColumn || goal.end().target()) && loaded().score(last) > above) {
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
        return unloaded != null ? unloaded : kernel.save(column, first, last);
    }

    /** Copies the scores of the current column's live rows. */
    void copy(int[] into, int at) {
        loaded().copy(first, last, into, at);
    }
}
