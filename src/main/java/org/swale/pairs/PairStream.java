package org.swale.pairs;

import java.util.ArrayList;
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
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.support.Progress;
import org.swale.support.SwaleException;

/**
 * A running job, whose results come in input order. The thread that takes them also reads the input, a few runs of
 * pairs ahead, so memory does not grow with it. Workers encode each run, wait for its alignments and finish it, which
 * leaves the devices nothing but aligning. A long pair has all the devices to itself when its turn comes.
 */
final class PairStream<R> implements AutoCloseable {
    /** A run is large enough to bin well, and small enough that those in flight are never promoted by the collector. */
    private static final int RUN_PAIRS = 1024;

    private static final int RUN_RESIDUES = 1 << 18;
    private static final long RUN_CELLS = 1L << 30;

    private static final int WIDEST_VECTOR = 64;

    /** How much larger a run must be to fill a GPU. */
    private static final int CARD_RUNS = 16;

    private final PairJob job;
    private final Engine engine;
    private final PairSource source;
    private final Function<List<Hit>, R> finisher;
    private final int ahead;
    private final ThreadPoolExecutor workers;
    private final Queue<Run<R>> runs = new ConcurrentLinkedQueue<>();
    private @Nullable Pair longPair;
    private @Nullable RuntimeException badInput;
    private boolean ended;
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
        return runs.isEmpty() && longPair == null && !ended && !source.ready();
    }

    private @Nullable R advance() {
        while (!ended && longPair == null && runs.size() < ahead && (runs.isEmpty() || source.ready())) {
            read();
        }
        if (closed || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the job was cancelled");
        }
        Run<R> run = runs.peek();
        if (run != null) {
            R result = Scheduler.await(run.result());
            runs.poll();
            report(run.cells());
            return result;
        }
        Pair pair = longPair;
        if (pair != null) {
            longPair = null;
            R result = finisher.apply(job.alignLong(pair));
            report(pair.cells());
            return result;
        }
        if (badInput != null) {
            throw badInput;
        }
        return null;
    }

    private void read() {
        List<Pair> pairs = new ArrayList<>();
        long cells = fill(pairs, job.isOnCard() ? CARD_RUNS : 1);
        if (!pairs.isEmpty()) {
            long jobCells = source.estimatedCells();
            runs.add(new Run<>(workers.submit(() -> finisher.apply(job.align(pairs, jobCells))), cells));
        }
    }

    /** Reads the pairs of a run, and returns their cells. */
    private long fill(List<Pair> pairs, int scale) {
        long residues = 0;
        long cells = 0;
        try {
            do {
                Pair pair = source.next();
                ended = pair == null;
                if (pair == null || job.isLong(pair)) {
                    longPair = pair;
                    break;
                }
                pairs.add(pair);
                residues += (long) pair.query().length() + pair.target().length();
                cells += pair.cells();
            } while (!isFull(pairs.size(), residues, cells, scale) && source.ready());
        } catch (SwaleException failure) {
            badInput = failure;
            ended = true;
        }
        return cells;
    }

    /** A run of many pairs goes on until it fills whole vectors. */
    private static boolean isFull(int pairs, long residues, long cells, int scale) {
        long most = (long) scale * RUN_RESIDUES * (pairs < WIDEST_VECTOR || pairs % WIDEST_VECTOR == 0 ? 1 : 2);
        return pairs >= scale * RUN_PAIRS || residues >= most || cells >= scale * RUN_CELLS;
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

    private record Run<R>(Future<R> result, long cells) {}
}
