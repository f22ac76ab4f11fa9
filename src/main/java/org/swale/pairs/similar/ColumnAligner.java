package org.swale.pairs.similar;

import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.device.column.Recurrence;
import org.swale.device.column.SavedColumn;

/**
 * Aligns one pair at a time by a {@link ColumnSweep}, in memory that grows with the sum of the lengths. The sweep saves
 * a column now and then. The traceback fills the stretches between those again, last first; it knows the cell and the
 * score at which the path leaves a stretch, so few of its cells are live.
 */
final class ColumnAligner {
    /**
     * The sizes that bound the memory.
     *
     * @param spacing the columns from one saved column to the next, while memory lasts
     * @param savedRows the most rows in all the saved columns of one sweep
     * @param keptCells the most cells of a stretch whose scores are all kept
     */
    record Sizes(int spacing, long savedRows, long keptCells) {
        static final Sizes USUAL = new Sizes(128, 1 << 22, 1 << 21);

        /** The usual sizes, or less if they could take more than so many bytes. */
        static Sizes within(long bytes) {
            return new Sizes(
                    USUAL.spacing, Math.min(USUAL.savedRows, bytes / 32), Math.min(USUAL.keptCells, bytes / 32));
        }
    }

    private final Recurrence recurrence;
    private final Sizes sizes;
    private final ColumnKernels kernels;
    private final Gains gains;
    private final ColumnSweep sweep;
    private final KeptColumns kept;

    /** The rows that an X-drop left live. The traceback must not bring others back to life. */
    private final Corridor survivors = new Corridor();

    private byte[] query = new byte[0];
    private byte[] target = new byte[0];
    private Region region = survivors;
    private @Nullable Checkpoints checkpoints;

    ColumnAligner(Recurrence recurrence, ColumnKernels kernels, Sizes sizes) {
        this.recurrence = recurrence;
        this.kernels = kernels;
        this.sizes = sizes;
        gains = new Gains(recurrence);
        sweep = new ColumnSweep(recurrence, kernels, gains);
        kept = new KeptColumns(recurrence);
    }

    void begin(byte[] queryCodes, byte[] targetCodes) {
        query = queryCodes;
        target = targetCodes;
        kernels.begin(query);
        gains.begin(query, target);
    }

    /** The most that the pair could score if gaps were free. */
    long highestScore() {
        return gains.ofPairs(0, 0, query.length, target.length);
    }

    /**
     * The best end of the paths in a region if it scores at least {@code least}, else null.
     *
     * @param forPath whether {@link #trace} will follow
     */
    @Nullable
    Cell end(Region allowed, long least, OptionalInt xdrop, boolean forPath) {
        Ends.Free end = recurrence.ends().end();
        sweep.aim(
                target,
                allowed,
                new ColumnSweep.Goal(query.length, target.length, end, Math.max(least, ColumnSweep.ANY_SCORE)));
        xdrop.ifPresent(drop -> sweep.dropBelow(-drop));
        SavedColumn start = sweep.start(sweep.leftBorder());
        if (start == null) {
            return null;
        }
        region = xdrop.isPresent() ? survivors : allowed;
        Checkpoints saved = forPath ? new Checkpoints(start, sizes.spacing(), sizes.savedRows()) : null;
        checkpoints = saved;
        Cell best = null;
        do {
            best = sweep.bestEnd(best);
            if (best != null && xdrop.isPresent()) {
                sweep.dropBelow((long) best.score() - xdrop.getAsInt());
                survivors.set(sweep.column(), sweep.firstRow(), sweep.lastRow());
            } else if (best != null) {
                sweep.require(best.score());
            }
            if (saved != null) {
                saved.offer(sweep);
            }
        } while (sweep.next());
        return best;
    }

    /** Walks the path back from the end that was found last. */
    void trace(PathWalk walk) {
        trace(walk, Objects.requireNonNull(checkpoints));
        checkpoints = null;
    }

    private void trace(PathWalk walk, Checkpoints saved) {
        while (!walk.isDone() && !saved.isEmpty()) {
            Cell exit = walk.position();
            sweep.aim(target, region, new ColumnSweep.Goal(exit.row(), exit.column(), Ends.Free.NEITHER, exit.score()));
            SavedColumn start = Objects.requireNonNull(sweep.start(saved.takeBefore(exit.column())));
            int columns = exit.column() - start.column();
            long cells = (exit.row() - start.first() + 1L) * columns;
            if (columns == 1 || (columns <= sizes.spacing() && cells <= sizes.keptCells())) {
                kept.fill(start, sweep);
                walk.walk(kept);
            } else {
                int spacing = columns > sizes.spacing() ? sizes.spacing() : (columns + 3) / 4;
                Checkpoints closer = new Checkpoints(start, spacing, sizes.savedRows() / 2);
                while (sweep.next()) {
                    closer.offer(sweep);
                }
                trace(walk, closer);
            }
        }
    }
}
