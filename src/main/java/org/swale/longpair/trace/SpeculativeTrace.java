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
 * traced at once from that guess, and traced again only if the path turns out to arrive elsewhere.
 */
public final class SpeculativeTrace {
    private static final int MOST_WORKERS = 8;

    private record Guess(TracePosition from, Future<PathSegment> segment) {}

    private final PairMatrix matrix;
    private final SavedBlocks blocks;
    private final Tracer tracer;
    private final int workers;
    private final long memory;
    private final Map<Integer, Guess> guesses = new HashMap<>();
    private int rightGuesses;

    public SpeculativeTrace(PairMatrix matrix, SavedBlocks blocks, Scheduler scheduler, TileSizes sizes, long memory) {
        this.matrix = matrix;
        this.blocks = blocks;
        tracer = new Tracer(matrix, scheduler, sizes);
        workers = Math.min(MOST_WORKERS, scheduler.slots());
        this.memory = memory / workers;
    }

    /** The alignment that ends at a cell. */
    public Alignment from(Cell end, Listener listener) {
        Cigar.Builder path = new Cigar.Builder();
        TracePosition at = TracePosition.at(end);
        ExecutorService threads = Executors.newCachedThreadPool(SpeculativeTrace::daemon);
        try {
            while (at.isInside(blocks.region(), matrix.floored())) {
                int blockColumn = (at.column() - 1) / blocks.grid().blockColumns();
                Guess guess = guesses.remove(blockColumn);
                for (int ahead = blockColumn - 1; ahead >= Math.max(0, blockColumn - workers) && workers > 1; ahead--) {
                    if (!guesses.containsKey(ahead)) {
                        speculate(ahead, at.row(), threads);
                    }
                }
                at = traceUnlessGuessed(blockColumn, at, guess).addTo(path);
                long cells = (long) end.row() * end.column();
                long done = (long) end.row() * (end.column() - at.column());
                listener.progress(new Progress("tracing", done, Math.max(0, done - tracer.computedCells()), cells));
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

    private PathSegment traceUnlessGuessed(int blockColumn, TracePosition at, @Nullable Guess guess) {
        if (guess != null && guess.from.equals(at)) {
            rightGuesses++;
            return Scheduler.await(guess.segment);
        }
        if (guess != null) {
            guess.segment.cancel(true);
        }
        return trace(blockColumn, at);
    }

    private PathSegment trace(int blockColumn, TracePosition from) {
        return tracer.across(blocks, from, blockColumn * blocks.grid().blockColumns(), memory);
    }

    private void speculate(int blockColumn, int lastRow, ExecutorService threads) {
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
            TracePosition from = TracePosition.at(highest);
            guesses.put(blockColumn, new Guess(from, threads.submit(() -> trace(blockColumn, from))));
        }
    }

    public static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "swale-long-pair");
        thread.setDaemon(true);
        return thread;
    }
}
