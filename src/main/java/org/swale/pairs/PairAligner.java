package org.swale.pairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.longpair.LongPairAligner;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;
import org.swale.scoring.Scoring;
import org.swale.support.Internal;

/**
 * Aligns encoded pairs of any size on an engine's devices, and gives the scalar aligner's results in their order. It
 * bins the pairs by size, and sends those that are too large for a batch down the linear-memory route. Thread-safe.
 */
@Internal
public final class PairAligner {
    /** A few milliseconds of work: far more than a launch costs, yet small enough to share out evenly. */
    private static final long CPU_BIN_CELLS = 1L << 27;

    private static final long CARD_BIN_CELLS = 1L << 31;
    private static final long SMALLEST_BIN_CELLS = 1L << 22;

    /** What a pair costs apart from its cells, so that bins of tiny pairs stay small too. */
    private static final int PAIR_CELLS = 4096;

    private static final int ALWAYS_SHORT = 1024;
    private static final long DEFAULT_MEMORY = 4L << 30;
    private static final int COLUMN_PADDING = 128;

    private final Engine engine;
    private final long jobCells;

    /** An aligner that takes each call for a whole job, so that a tiny one starts no runtime. */
    public PairAligner(Engine engine) {
        this(engine, 0);
    }

    /** An aligner for the parts of a job of about this many cells. */
    public PairAligner(Engine engine, long jobCells) {
        this.engine = engine;
        this.jobCells = jobCells;
    }

    /** Whether a pair is too large for a batch, or for every thread to keep such a matrix within the memory cap. */
    static boolean isLong(Engine engine, int rows, int columns) {
        if (Math.max(rows, columns) <= ALWAYS_SHORT) {
            return false;
        }
        long share = engine.memory(DEFAULT_MEMORY) / engine.threads();
        return Math.max(rows, columns) > BatchWork.MAX_LENGTH
                || (long) rows * columns > BatchWork.MAX_CELLS
                || ((long) rows * Integer.BYTES + COLUMN_PADDING) * columns > share;
    }

    /** Aligns query n with target n, and waits. */
    public List<Alignment> align(List<byte[]> queries, List<byte[]> targets, Scoring scoring, Ends ends, Depth depth) {
        return submit(new BatchWork(queries, targets, scoring, ends, depth), null)
                .await();
    }

    /**
     * Queues the pairs without waiting. They need no order, and may be empty or large.
     *
     * @param scores each pair's score if that is known: a hint for the cell width, which changes no result
     */
    public Pending submit(BatchWork work, int @Nullable [] scores) {
        LengthClasses sizes = new LengthClasses(work.count());
        sizes.measure(engine, work);
        int[] pairs = sizes.largestFirst();
        int count = pairs.length;
        long cells = sizes.cells();
        Pending pending = new Pending(work, count < work.count());
        if (count > 0) {
            Scheduler scheduler = engine.scheduler(Shape.BATCH, Math.max(cells, jobCells));
            long binCells = binCells(scheduler, cells);
            int from = 0;
            while (from < count) {
                int to = cells + (long) count * PAIR_CELLS <= binCells ? count : binEnd(work, pairs, from, binCells);
                pending.add(scheduler, Arrays.copyOfRange(pairs, from, to), scores);
                from = to;
            }
        }
        return pending;
    }

    private static int binEnd(BatchWork work, int[] pairs, int from, long binCells) {
        int to = from;
        for (long filled = 0; to < pairs.length && filled < binCells; to++) {
            filled += work.cells(pairs[to]) + PAIR_CELLS;
        }
        return to;
    }

    private long binCells(Scheduler scheduler, long cells) {
        long most = scheduler.hasCard() ? CARD_BIN_CELLS : CPU_BIN_CELLS;
        // The other parts of a larger job keep the other slots busy.
        return jobCells > cells ? most : Math.max(SMALLEST_BIN_CELLS, Math.min(most, cells / (2L * scheduler.slots())));
    }

    private static void scatter(Alignment[] some, int[] pairs, Alignment[] found) {
        for (int i = 0; i < pairs.length; i++) {
            found[pairs[i]] = some[i];
        }
    }

    private Alignment outsideBatch(BatchWork work, int pair) {
        byte[] query = work.queries().get(pair);
        byte[] target = work.targets().get(pair);
        return isLong(engine, query.length, target.length)
                ? new LongPairAligner(engine).align(query, target, work.scoring(), work.ends(), work.depth())
                : ScalarAligner.align(query, target, work.scoring(), work.ends());
    }

    /** Alignments on their way, for one thread to collect. */
    public final class Pending {
        private final BatchWork work;
        private final boolean incomplete;
        private boolean onCard;
        private final List<int[]> bins = new ArrayList<>();
        private final List<Future<Alignment[]>> results = new ArrayList<>();

        private Pending(BatchWork work, boolean incomplete) {
            this.work = work;
            this.incomplete = incomplete;
        }

        private void add(Scheduler scheduler, int[] pairs, int @Nullable [] scores) {
            int[] binScores = scores == null
                    ? null
                    : Arrays.stream(pairs).map(pair -> scores[pair]).toArray();
            bins.add(pairs);
            BatchWork bin = work.select(pairs);
            results.add(scheduler.submit(Shape.BATCH, kernel -> Widening.alignments(kernel, bin, binScores)));
            onCard = scheduler.hasCard();
        }

        boolean isOnCard() {
            return onCard;
        }

        /** Waits for the batches, then aligns what was too large for them. Not to be called from a scheduled task. */
        public List<Alignment> await() {
            Alignment[] found = new Alignment[work.count()];
            try {
                for (int bin = 0; bin < bins.size(); bin++) {
                    scatter(Scheduler.await(results.get(bin)), bins.get(bin), found);
                }
            } finally {
                cancel();
            }
            for (int pair = 0; incomplete && pair < found.length; pair++) {
                if (found[pair] == null) {
                    found[pair] = outsideBatch(work, pair);
                }
            }
            return Arrays.asList(found);
        }

        /** Drops the batches that have not started. */
        public void cancel() {
            for (Future<Alignment[]> result : results) {
                result.cancel(false);
            }
        }
    }
}
