package org.swale.pairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Recurrence;
import org.swale.device.GapModelLimits;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;

/** The route of most pairs: sorted by size, cut into bins, and each bin given to a Batch kernel. */
final class BatchRoute {
    /** A few milliseconds of work: far more than a launch costs, yet small enough to share out evenly. */
    private static final long CPU_BIN_CELLS = 1L << 27;

    private static final long CARD_BIN_CELLS = 1L << 31;
    private static final long SMALLEST_BIN_CELLS = 1L << 22;

    /** What a pair costs apart from its cells, so that bins of tiny pairs stay small too. */
    private static final int PAIR_CELLS = 4096;

    /** The kernel for gap tables is built anew in each process, so Java threads keep this many times the usual work. */
    private static final int TABLE_STEPS_A_CELL = 128;

    /** A bin's pairs, as indexes into the request, and their alignments to come. */
    private record Bin(int[] pairs, Future<Alignment[]> result) {}

    private final Engine engine;
    private volatile boolean onCard;

    BatchRoute(Engine engine) {
        this.engine = engine;
    }

    /** Whether the latest pairs went to a GPU or an accelerator. */
    boolean isOnCard() {
        return onCard;
    }

    /** Aligns the chosen pairs of a request, which must fit a batch, and puts each result in its place. */
    void align(PairRequest request, int[] chosen, @Nullable Alignment[] found) {
        if (chosen.length == 0) {
            return;
        }
        BatchWork work = request.work();
        LengthClasses classes = new LengthClasses(work, chosen);
        int[] pairs = classes.largestFirst();
        long cells = classes.cells();
        Scheduler scheduler =
                engine.scheduler(Shape.BATCH, work.recurrence(), effort(work, chosen, cells, request.jobCells()));
        onCard = scheduler.hasCard();
        long binCells = binCells(scheduler, cells, request.jobCells());
        // A card's kernel picks each pair's cells itself, and a call for each width would leave it half empty.
        int[] scores = scheduler.hasCard() ? null : request.scores();
        List<Bin> bins = new ArrayList<>();
        try {
            for (int from = 0, to; from < pairs.length; from = to) {
                boolean oneBin = cells + (long) pairs.length * PAIR_CELLS <= binCells;
                to = oneBin ? pairs.length : binEnd(work, pairs, from, binCells);
                bins.add(submit(scheduler, work, Arrays.copyOfRange(pairs, from, to), scores));
            }
            for (Bin bin : bins) {
                scatter(Scheduler.await(bin.result()), bin.pairs(), found);
            }
        } finally {
            for (Bin bin : bins) {
                bin.result().cancel(false);
            }
        }
    }

    /** The job's size for the engine, which starts no device for a tiny one. */
    private static long effort(BatchWork work, int[] chosen, long cells, long jobCells) {
        if (!(work.recurrence() instanceof Recurrence.GapTable table)) {
            return Math.max(cells, jobCells);
        }
        double steps = 0;
        for (int pair : chosen) {
            steps += GapModelLimits.steps(
                    work.queries().get(pair).length, work.targets().get(pair).length, table.model());
        }
        return (long) (steps / TABLE_STEPS_A_CELL);
    }

    private static long binCells(Scheduler scheduler, long cells, long jobCells) {
        if (scheduler.hasCard() && scheduler.devices().size() == 1) {
            // A card keeps the pairs of one call in flight together, so more calls would only leave it idle between
            // them.
            return Long.MAX_VALUE;
        }
        long most = scheduler.hasCard() ? CARD_BIN_CELLS : CPU_BIN_CELLS;
        // The other parts of a larger job keep the other slots busy.
        return jobCells > cells ? most : Math.max(SMALLEST_BIN_CELLS, Math.min(most, cells / (2L * scheduler.slots())));
    }

    private static int binEnd(BatchWork work, int[] pairs, int from, long binCells) {
        int to = from;
        for (long filled = 0; to < pairs.length && filled < binCells; to++) {
            filled += work.cells(pairs[to]) + PAIR_CELLS;
        }
        return to;
    }

    private Bin submit(Scheduler scheduler, BatchWork work, int[] pairs, int @Nullable [] scores) {
        BatchWork bin = work.select(pairs);
        int[] known = scores == null
                ? null
                : Arrays.stream(pairs).map(pair -> scores[pair]).toArray();
        return new Bin(pairs, scheduler.submit(Shape.BATCH, kernel -> align(kernel, bin, known)));
    }

    private Alignment[] align(BatchKernel kernel, BatchWork work, int @Nullable [] scores) {
        if (kernel.takes(work)) {
            return Widening.alignments(kernel, work, scores);
        }
        try (BatchKernel onHost =
                Tuning.factory(engine.host(), Shape.BATCH, null).open(Parameters.NONE)) {
            return Widening.alignments(onHost, work, scores);
        }
    }

    private static void scatter(Alignment[] some, int[] pairs, @Nullable Alignment[] found) {
        for (int i = 0; i < pairs.length; i++) {
            found[pairs[i]] = some[i];
        }
    }
}
