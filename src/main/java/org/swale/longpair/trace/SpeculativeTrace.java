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

    private record Guess(TracePosition from, Future<PathSegment> piece) {}

    private final PairMatrix problem;
    private final SavedBlocks blocks;
    private final Tracer tracer;
    private final int workers;
    private final long memory;
    private final Map<Integer, Guess> guesses = new HashMap<>();
    private int rightGuesses;

    public SpeculativeTrace(PairMatrix problem, SavedBlocks blocks, Scheduler scheduler, TileSizes sizes, long memory) {
        this.problem = problem;
        this.blocks = blocks;
        tracer = new Tracer(problem, scheduler, sizes);
        workers = Math.min(MOST_WORKERS, scheduler.slots());
        this.memory = memory / workers;
    }

    /** The alignment that ends at a cell. */
    public Alignment from(Cell end, Listener listener) {
        Cigar.Builder path = new Cigar.Builder();
        TracePosition at = TracePosition.at(end);
        ExecutorService threads = Executors.newCachedThreadPool(SpeculativeTrace::daemon);
        try {
            while (at.isInside(blocks.region(), problem.floored())) {
                int stripe = (at.column() - 1) / blocks.grid().blockColumns();
                Guess guess = guesses.remove(stripe);
                for (int ahead = stripe - 1; ahead >= Math.max(0, stripe - workers) && workers > 1; ahead--) {
                    if (!guesses.containsKey(ahead)) {
                        speculate(ahead, at.row(), threads);
                    }
                }
                at = cross(stripe, at, guess).addTo(path);
                long cells = (long) end.row() * end.column();
                long done = (long) end.row() * (end.column() - at.column());
                listener.progress(new Progress("tracing", done, Math.max(0, done - tracer.computedCells()), cells));
            }
        } finally {
            threads.shutdownNow();
        }
        int row = at.row();
        int column = at.column();
        if (row == 0 && !problem.ends().start().target()) {
            path.add(Cigar.DELETION, column);
            column = 0;
        }
        if (column == 0 && !problem.ends().start().query()) {
            path.add(Cigar.INSERTION, row);
            row = 0;
        }
        return Alignment.between(end.score(), row, end.row(), column, end.column(), path.buildReversed());
    }

    /** How many columns of blocks did not have to be traced again. */
    public int rightGuesses() {
        return rightGuesses;
    }

    private PathSegment cross(int stripe, TracePosition at, @Nullable Guess guess) {
        if (guess != null && guess.from.equals(at)) {
            rightGuesses++;
            return Scheduler.await(guess.piece);
        }
        if (guess != null) {
            guess.piece.cancel(true);
        }
        return trace(stripe, at);
    }

    private PathSegment trace(int stripe, TracePosition from) {
        return tracer.across(blocks, from, stripe * blocks.grid().blockColumns(), memory);
    }

    private void speculate(int stripe, int lastRow, ExecutorService threads) {
        SavedLine line = blocks.before(stripe + 1);
        int column = (stripe + 1) * blocks.grid().blockColumns();
        Cell highest = null;
        for (int index = 0; index < line.pieces().length && line.start(index) < lastRow; index++) {
            Border piece = line.piece(index);
            if (piece != null) {
                int peak = PairMatrix.peak(piece);
                highest = PairMatrix.better(highest, new Cell(piece.h()[peak], line.start(index) + peak, column));
            }
        }
        if (highest != null) {
            TracePosition from = TracePosition.at(highest);
            guesses.put(stripe, new Guess(from, threads.submit(() -> trace(stripe, from))));
        }
    }

    public static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "swale-long-pair");
        thread.setDaemon(true);
        return thread;
    }
}
