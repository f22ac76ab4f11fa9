package org.swale.pairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.sequence.Sequence;
import org.swale.support.Progress;
import org.swale.support.SwaleException;

/**
 * A running job, whose results come in input order. The thread that takes them also reads the input, a few runs of
 * pairs ahead, so memory does not grow with it. Workers encode each run, wait for its alignments and finish it, which
 * leaves the devices nothing but aligning. A pair that needs tiles waits for its turn, and is aligned by the taking thread.
 */
final class PairStream<R> implements AutoCloseable {
    /** A run is large enough to bin well, and small enough that those in flight are never promoted by the collector. */
    private static final RunSize CPU_RUN = new RunSize(1024, 1 << 18, 1L << 30);

    /** Enough pairs to fill a GPU in one call. */
    private static final RunSize CARD_RUN = new RunSize(32_768, 1 << 25, 1L << 35);

    /** Reading stops this many residues ahead, so that only one pair of chromosomes is in memory at a time. */
    private static final long CPU_RESIDUES_AHEAD = 1 << 23;

    private static final long CARD_RESIDUES_AHEAD = 1 << 26;
    private static final int WIDEST_VECTOR = 64;

    private final PairJob job;
    private final Engine engine;
    private final PairSource source;
    private final Function<List<Hit>, R> finisher;
    private final int ahead;
    private final ThreadPoolExecutor workers;
    private final Queue<Run<R>> runs = new ConcurrentLinkedQueue<>();
    private @Nullable RuntimeException badInput;
    private boolean ended;
    private boolean started;
    private long residuesAhead;
    private long cellsDone;
    private volatile boolean closed;

    PairStream(PairJob job, Engine engine, PairSource source, Function<List<Hit>, R> finisher) {
        this.job = job;
        this.engine = engine;
        this.source = source;
        this.finisher = finisher;
        ahead = engine.threads() + 2;
        int threads = job.runsOnCallers() ? engine.threads() : ahead;
        // Idle workers end, so a stream that is dropped unclosed leaves nothing behind.
        workers = new ThreadPoolExecutor(threads, threads, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
            Thread thread = new Thread(task, "swale-pairs");
            thread.setDaemon(true);
            return thread;
        });
        workers.allowCoreThreadTimeOut(true);
    }

    /**
     * The next run's result, or null after the last. A fault in the input is thrown after the pairs before it.
     *
     * @throws CancellationException if the thread is interrupted, or the stream closed
     */
    @Nullable
    R next() {
        try {
            R result = advance();
            if (result == null) {
                workers.shutdown();
            }
            return result;
        } catch (RuntimeException | Error failure) {
            boolean cancelled = closed;
            close();
            if (cancelled && failure instanceof RejectedExecutionException) {
                throw new CancellationException("the job was cancelled");
            }
            throw failure;
        }
    }

    /** Whether {@link #next} would wait for an idle pipe, so that this is the time to flush the output. */
    boolean isIdle() {
        return runs.isEmpty() && !ended && !source.ready();
    }

    private @Nullable R advance() {
        while (!ended && (runs.isEmpty() || (mayReadAhead() && source.ready()))) {
            read();
        }
        if (closed || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the job was cancelled");
        }
        Run<R> run = runs.peek();
        if (run != null) {
            R result = Scheduler.await(run.result()).get();
            runs.poll();
            started = true;
            residuesAhead -= run.residues();
            report(run.cells());
            return result;
        }
        if (badInput != null) {
            throw badInput;
        }
        return null;
    }

    /** The first run goes alone where it will show whether there is a card, which wants the other runs larger. */
    private boolean mayReadAhead() {
        return (started || job.runsOnCallers())
                && runs.size() < ahead
                && residuesAhead < (job.isOnCard() ? CARD_RESIDUES_AHEAD : CPU_RESIDUES_AHEAD);
    }

    /** Reads a run, and gives it to the workers. */
    @SuppressWarnings("ReferenceEquality")
    private void read() {
        RunSize full = job.isOnCard() ? CARD_RUN : CPU_RUN;
        List<Pair> pairs = new ArrayList<>();
        long residues = 0;
        long cells = 0;
        Sequence query = null;
        try {
            do {
                Pair pair = source.next();
                if (pair == null) {
                    ended = true;
                    break;
                }
                job.requireFit(pair);
                pairs.add(pair);
                // A query that meets many targets is held once.
                residues += pair.target().length()
                        + (pair.query() == query ? 0L : pair.query().length());
                query = pair.query();
                cells += pair.cells();
            } while (!full.isReachedBy(pairs.size(), residues, cells) && source.ready());
        } catch (SwaleException failure) {
            badInput = failure;
            ended = true;
        }
        if (!pairs.isEmpty()) {
            long jobCells = source.estimatedCells();
            residuesAhead += residues;
            runs.add(new Run<>(workers.submit(() -> align(pairs, jobCells)), residues, cells));
        }
    }

    private Supplier<R> align(List<Pair> pairs, long jobCells) {
        @Nullable Hit[] hits = job.alignWithoutTiles(pairs, jobCells);
        if (Arrays.asList(hits).contains(null)) {
            return () -> finisher.apply(job.finishByTiles(pairs, hits));
        }
        R result = finisher.apply(Arrays.asList(hits));
        return () -> result;
    }

    private void report(long cells) {
        cellsDone += cells;
        long estimate = source.estimatedCells();
        boolean last = ended && runs.isEmpty();
        long total = last ? cellsDone : estimate == 0 ? 0 : Math.max(estimate, cellsDone);
        engine.listener().progress(new Progress("aligning", cellsDone, 0, total));
    }

    /** Cancels what has not been taken. Any thread may call this. */
    @Override
    public void close() {
        closed = true;
        workers.shutdownNow();
        runs.forEach(run -> run.result().cancel(true));
    }

    /** A run in flight. Its result's supplier is called on the taking thread, and aligns whatever needs tiles. */
    private record Run<R>(Future<Supplier<R>> result, long residues, long cells) {}

    /** The limits at which a run is full. */
    private record RunSize(int pairs, long residues, long cells) {
        /** A run of many pairs goes on until it fills whole vectors. */
        boolean isReachedBy(int pairCount, long residueCount, long cellCount) {
            boolean wholeVectors = pairCount < WIDEST_VECTOR || pairCount % WIDEST_VECTOR == 0;
            return pairCount >= pairs || residueCount >= residues * (wholeVectors ? 1 : 2) || cellCount >= cells;
        }
    }
}
