package org.swale.pairs.similar;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.bound.RemainingScoreBound;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.SavedColumn;
import org.swale.device.column.StripKernel;

/**
 * Aligns one pair at a time by a {@link ColumnSweep}, in memory that grows with the sum of the lengths. The sweep saves
 * a column now and then. The traceback fills the stretches between those again, last first; it knows the cell and the
 * score at which the path leaves a stretch, so few of its cells are live.
 */
final class ColumnAligner {
    /**
     * The limits on a traceback's memory.
     *
     * @param spacing the columns from one saved column to the next, while memory lasts
     * @param savedRows the most rows in all the saved columns of one sweep
     * @param filledCells the most cells of a stretch whose scores are all kept
     */
    record TraceLimits(int spacing, long savedRows, long filledCells) {
        static final TraceLimits USUAL = new TraceLimits(128, 1 << 22, 1 << 21);

        /** The usual limits, or less if they could take more than so many bytes. */
        static TraceLimits within(long bytes) {
            return new TraceLimits(
                    USUAL.spacing, Math.min(USUAL.savedRows, bytes / 32), Math.min(USUAL.filledCells, bytes / 32));
        }
    }

    /** How a sweep goes about it. */
    enum Method {
        /** By columns alone. */
        COLUMNS,
        /** By strips where possible. The best path may then leave the region; if it does not, it is the region's best. */
        STRIPS
    }

    private final ColumnScoring rules;
    private final TraceLimits limits;
    private final ColumnKernels kernels;

    private final ColumnSweep sweep;
    private final FilledColumns filled = new FilledColumns();

    /** The rows that an X-drop left live. The traceback must not bring others back to life. */
    private final RowRanges survivors = new RowRanges();

    private byte[] query = new byte[0];
    private byte[] target = new byte[0];
    private AllowedCells region = survivors;
    private RemainingScoreBound bound;
    private boolean byStrips;
    private @Nullable SavedColumns savedColumns;

    ColumnAligner(ColumnScoring rules, ColumnKernels kernels, TraceLimits limits) {
        this.rules = rules;
        this.kernels = kernels;
        this.limits = limits;
        bound = RemainingScoreBound.of(rules, query, target);
        sweep = new ColumnSweep(rules, kernels);
    }

    void begin(byte[] queryCodes, byte[] targetCodes) {
        query = queryCodes;
        target = targetCodes;
        kernels.begin(query);
        bound = RemainingScoreBound.of(rules, query, target);
        sweep.begin(query, target);
    }

    /** The most that the pair could score if gaps were free. */
    long highestScore() {
        return bound.ofPairs(0, 0, query.length, target.length);
    }

    /**
     * The best end of the paths in a region if it scores at least {@code least}, else null.
     *
     * @param forPath whether {@link #trace} will follow
     */
    @Nullable
    Cell end(AllowedCells allowed, long least, Method method, boolean forPath) {
        byStrips = method == Method.STRIPS;
        region = allowed;
        if (!start(allowed, Math.max(least, ColumnSweep.ANY_SCORE), ColumnSweep.ANY_SCORE, forPath)) {
            return null;
        }
        Cell best = null;
        do {
            best = sweep.bestEnd(best);
            if (best != null) {
                sweep.require(best.score());
            }
            offerColumn();
        } while (byStrips ? sweep.nextStrip() : sweep.next());
        return best;
    }

    /** The best end of the paths in a region that an X-drop does not give up. */
    Cell endUnderXdrop(AllowedCells allowed, int xdrop, boolean forPath) {
        byStrips = false;
        region = survivors;
        start(allowed, ColumnSweep.ANY_SCORE, -xdrop, forPath);
        Cell best = null;
        do {
            best = Objects.requireNonNull(sweep.bestEnd(best));
            sweep.dropBelow((long) best.score() - xdrop);
            survivors.set(sweep.column(), sweep.firstRow(), sweep.lastRow());
            offerColumn();
        } while (sweep.next());
        return best;
    }

    private boolean start(AllowedCells allowed, long least, long leastScore, boolean forPath) {
        sweep.aim(allowed, bound, least);
        sweep.dropBelow(leastScore);
        SavedColumn start = sweep.start(sweep.leftBorder());
        savedColumns = forPath && start != null ? new SavedColumns(start, limits.spacing(), limits.savedRows()) : null;
        return start != null;
    }

    private void offerColumn() {
        if (savedColumns != null) {
            savedColumns.offer(sweep);
        }
    }

    /** The alignment with the end that was found last. It may be null if the best path through strips left the region. */
    @Nullable
    Alignment trace(Cell end) {
        PathWalk walk = new PathWalk(rules, query, target, end);
        SavedColumns saved = Objects.requireNonNull(savedColumns);
        savedColumns = null;
        return trace(walk, saved) ? walk.alignment() : null;
    }

    private boolean trace(PathWalk walk, SavedColumns saved) {
        while (!walk.isDone() && !saved.isEmpty()) {
            Cell exit = walk.position();
            sweep.aim(region, bound.endingAt(exit.row(), exit.column()), exit.score());
            SavedColumn start = sweep.start(saved.takeBefore(exit.column()));
            if (start == null || !traceStretch(walk, start, exit)) {
                return false;
            }
        }
        return true;
    }

    /** Walks from a cell back to the column at which the sweep has just started. */
    private boolean traceStretch(PathWalk walk, SavedColumn start, Cell exit) {
        int columns = exit.column() - start.column();
        long rows = exit.row() - start.first() + 1L;
        StripKernel strips = byStrips ? kernels.strips() : null;
        if (strips != null
                && columns <= strips.columns()
                && rows * strips.columns() <= limits.filledCells()
                && !sweep.mayStartLater()
                && strips.fill(query, target, start, exit.row(), true)) {
            return walk.walk(new FilledStrip(strips, start, exit.row(), query, target));
        }
        if (columns == 1 || (columns <= limits.spacing() && rows * columns <= limits.filledCells())) {
            return filled.fill(start, sweep, exit.column()) && walk.walk(filled);
        }
        int spacing = columns > limits.spacing() ? limits.spacing() : (columns + 3) / 4;
        SavedColumns closer = new SavedColumns(start, spacing, limits.savedRows() / 2);
        while (strips != null && columns >= spacing + strips.columns() ? sweep.nextStrip() : sweep.next()) {
            closer.offer(sweep);
        }
        return sweep.column() == exit.column() && trace(walk, closer);
    }
}
