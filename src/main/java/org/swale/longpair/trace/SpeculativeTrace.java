package org.swale.longpair.trace;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.device.shape.tile.Border;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.SavedLine;
import org.swale.longpair.matrix.TileSizes;
import org.swale.schedule.Scheduler;
import org.swale.support.Listener;
import org.swale.support.Progress;

/**
 * Traces the columns of blocks side by side. A path is a chain, so each column would have to wait for the one to its
 * right; but the path nearly always crosses a saved column at that column's highest cell. Each column is therefore
 * traced at once from that guess, and traced again only if the path turns out to arrive elsewhere. Guessing is
 * incremental: paths from nearby cells soon merge, so the place where a guessed path leaves its column is a better guess
 * for the next column, and is traced too.
 */
public final class SpeculativeTrace {
    private static final int MOST_WORKERS = 8;

    private final PairMatrix matrix;
    private final SavedBlocks blocks;
    private final BlockTracer tracer;
    /** How many columns of blocks ahead of the path are guessed. */
    private final int lookahead;

    private final ExecutorService threads = Executors.newCachedThreadPool(SpeculativeTrace::daemon);
    /** For each column of blocks, the paths from the positions guessed on its right edge. At most one is being traced. */
    private final Map<Integer, Map<TracePosition, Future<PathSegment>>> guesses = new HashMap<>();

    /** The column of blocks that the true path has reached. */
    private int reached;

    private int rightGuesses;

    /** A trace on this machine's devices, within {@code memory} bytes. */
    public SpeculativeTrace(PairMatrix matrix, SavedBlocks blocks, Scheduler scheduler, TileSizes sizes, long memory) {
        this(matrix, blocks, new Tracer(matrix, scheduler, sizes, memory / workers(scheduler)), workers(scheduler));
    }

    /** A trace by a tracer that can work on this many blocks at once. */
    public SpeculativeTrace(PairMatrix matrix, SavedBlocks blocks, BlockTracer tracer, int workers) {
        this.matrix = matrix;
        this.blocks = blocks;
        this.tracer = tracer;
        lookahead = workers > 1 ? workers : 0;
    }

    private static int workers(Scheduler scheduler) {
        return Math.min(MOST_WORKERS, scheduler.slots());
    }

    /** The alignment that ends at a cell. It may be called once. */
    public Alignment from(Cell end, Listener listener) {
        Cigar.Builder path = new Cigar.Builder();
        TracePosition at = TracePosition.at(end);
        Map<Integer, Future<?>> firstGuesses = new HashMap<>();
        long computed = 0;
        try {
            while (at.isInside(blocks.region(), matrix.floored())) {
                int blockColumn = (at.column() - 1) / blocks.grid().blockColumns();
                int lastRow = at.row();
                Future<?> firstGuess = firstGuesses.remove(blockColumn);
                if (firstGuess != null) {
                    Scheduler.await(firstGuess);
                }
                Future<PathSegment> guessed = arrive(blockColumn, at);
                for (int ahead = blockColumn - 1; ahead >= Math.max(0, blockColumn - lookahead); ahead--) {
                    firstGuesses.computeIfAbsent(ahead, next -> threads.submit(() -> guessHighest(next, lastRow)));
                }
                PathSegment segment = guessed != null ? Scheduler.await(guessed) : trace(blockColumn, at);
                at = segment.addTo(path);
                computed += segment.computedCells();
                long cells = (long) end.row() * end.column();
                long done = (long) end.row() * (end.column() - at.column());
                listener.progress(new Progress("tracing", done, Math.max(0, done - computed), cells));
            }
        } finally {
            threads.shutdownNow();
        }
        int row = at.row();
        int column = at.column();
        if (row == 0 && !matrix.ends().start().target()) {
            path.add(Cigar.DELETION, column);
            column = 0;
        }
        if (column == 0 && !matrix.ends().start().query()) {
            path.add(Cigar.INSERTION, row);
            row = 0;
        }
        return Alignment.between(end.score(), row, end.row(), column, end.column(), path.buildReversed());
    }

    /** How many columns of blocks did not have to be traced again. */
    public int rightGuesses() {
        return rightGuesses;
    }

    /** Notes where the true path enters a column of blocks. Returns the path from there if it was guessed, and drops the other guesses. */
    private synchronized @Nullable Future<PathSegment> arrive(int blockColumn, TracePosition at) {
        reached = blockColumn;
        Map<TracePosition, Future<PathSegment>> tried = guesses.remove(blockColumn);
        if (tried == null) {
            return null;
        }
        Future<PathSegment> right = tried.remove(at);
        tried.values().forEach(wrong -> wrong.cancel(true));
        rightGuesses += right == null ? 0 : 1;
        return right;
    }

    private PathSegment trace(int blockColumn, TracePosition from) {
        return tracer.across(blocks, from, blockColumn * blocks.grid().blockColumns(), matrix.floored());
    }

    /** Traces a column of blocks from a guess, in place of any earlier guess that is still being traced. */
    private synchronized void guess(int blockColumn, TracePosition from) {
        if (blockColumn >= reached
                || blockColumn < reached - lookahead
                || !from.isInside(blocks.region(), matrix.floored())) {
            return;
        }
        Map<TracePosition, Future<PathSegment>> tried = guesses.computeIfAbsent(blockColumn, any -> new HashMap<>());
        if (!tried.containsKey(from)) {
            tried.values().removeIf(earlier -> earlier.cancel(true));
            tried.put(from, threads.submit(() -> {
                PathSegment segment = trace(blockColumn, from);
                guess(blockColumn - 1, segment.start());
                return segment;
            }));
        }
    }

    private synchronized void guessFirst(int blockColumn, TracePosition from) {
        if (!guesses.containsKey(blockColumn)) {
            guess(blockColumn, from);
        }
    }

    /** Guesses the highest cell of a column's right edge, down to {@code lastRow}. */
    private void guessHighest(int blockColumn, int lastRow) {
        SavedLine line = blocks.before(blockColumn + 1);
        int column = (blockColumn + 1) * blocks.grid().blockColumns();
        Cell highest = null;
        for (int index = 0; index < line.borders().length && line.start(index) < lastRow; index++) {
            Border border = line.border(index);
            if (border != null) {
                int peak = PairMatrix.peak(border);
                highest = PairMatrix.better(highest, new Cell(border.h()[peak], line.start(index) + peak, column));
            }
        }
        if (highest != null) {
            guessFirst(blockColumn, TracePosition.at(highest));
        }
    }

    public static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "swale-long-pair");
        thread.setDaemon(true);
        return thread;
    }
}
