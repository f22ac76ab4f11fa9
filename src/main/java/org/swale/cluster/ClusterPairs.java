package org.swale.cluster;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.Pair;
import org.swale.pairs.PairJob;
import org.swale.pairs.PairSource;
import org.swale.report.OutputFormat;
import org.swale.report.Report;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;

/**
 * The driver's side of {@code align} and {@code allpairs}. It cuts the stream of pairs into blocks of about equal
 * cells, so the long first rows of an all-pairs triangle and its short last ones make like tasks. A pair that would
 * outlast the rest of the job is spread over all the executors instead.
 */
final class ClusterPairs implements AutoCloseable {
    private static final int MOST_PAIRS = 1 << 17;
    private static final long MOST_BYTES = 16 << 20;
    /** A job that holds more than this sends each block the sequences that it needs. */
    private static final long MOST_SHARED_BYTES = 1 << 30;
    /** A block is not made smaller than this share of the usual size, even to give every slot a few. */
    private static final int SMALLEST_SHARE = 256;
    /** What a result takes on the driver's heap, for a usual pair and format. */
    private static final int BYTES_A_PAIR = 300;

    private final Tasks tasks;
    private final PairTasks pairTasks;

    private final long usualCells;
    /** Leads the pairs that are spread or checkpointed, one at a time. */
    private final PairJob driverJob;

    ClusterPairs(Tasks tasks, HadoopFiles files, Engine driver, Scoring scoring, AlignOptions options) {
        this.tasks = tasks;
        pairTasks = new PairTasks(scoring, options.withoutCheckpoint());
        usualCells = tasks.setting("blockCells", 1L << 34);
        String checkpoint = options.checkpoint();
        driverJob = new PairJob(
                driver,
                scoring,
                options,
                checkpoint == null ? null : files.checkpointFolder(checkpoint),
                new SparkMachines(tasks, usualCells));
    }

    void format(PairSource pairs, OutputFormat format, Consumer<byte[]> sink) {
        // A local copy, so that the task does not capture this object.
        PairTasks work = pairTasks;
        try (Report report = work.report(format)) {
            run(
                    pairs,
                    (executor, block) -> work.format(executor, block, format),
                    (block, rows) -> rows,
                    report::bytes,
                    sink);
        }
    }

    void align(PairSource pairs, Consumer<List<Hit>> sink) {
        HitScoring scoredBy = new HitScoring(pairTasks.scoring());
        run(pairs, pairTasks::align, (block, hits) -> block.readHits(hits, scoredBy), Function.identity(), sink);
    }

    /** Whether the driver leads a pair itself, when the job has about {@code cellsLeft} to go with it. */
    private boolean isLedByDriver(Pair pair, long cellsLeft) {
        if (driverJob.checkpoints(pair)) {
            return true;
        }
        double busy = pair.cells() < usualCells ? 0 : driverJob.busyMachines(pair);
        return busy >= 1 && busy * pair.cells() > cellsLeft;
    }

    /** Where the end is unknown, as much is taken to be left as has been seen. */
    private static long cellsLeft(PairSource pairs, long seen) {
        long total = pairs.estimatedCells();
        return total > seen ? total - seen : seen;
    }

    /**
     * Hands on the results in input order.
     *
     * @param reader makes a result of what {@code work} gave for a block
     * @param finisher makes a result of the hits of a pair that the driver has led
     */
    private <R> void run(
            PairSource pairs,
            Tasks.Work<PairBlock, byte[]> work,
            BiFunction<PairBlock, byte[], R> reader,
            Function<List<Hit>, R> finisher,
            Consumer<R> sink) {
        Pair pair = pairs.next();
        List<Sequence> held = pairs.held();
        List<Sequence> shared =
                held.stream().mapToLong(BroadcastSequences::bytes).sum() <= MOST_SHARED_BYTES ? held : List.of();
        PairBlock.Builder builder = new PairBlock.Builder(tasks.broadcast(new BroadcastSequences(shared)), shared);
        InOrder<R> results = new InOrder<>(tasks, sink);
        long seen = 0;
        while (pair != null) {
            if (isLedByDriver(pair, cellsLeft(pairs, seen))) {
                results.finish();
                sink.accept(finisher.apply(driverJob.hits(pair)));
                seen += pair.cells();
                pair = pairs.next();
                continue;
            }
            // Blocks shrink toward a known end. Where the end is unknown they start small and grow.
            long share = cellsLeft(pairs, seen) / (2L * tasks.slots());
            long cells = Math.max(usualCells / SMALLEST_SHARE, Math.min(usualCells, share));
            do {
                builder.add(pair);
                pair = pairs.next();
            } while (pair != null
                    && builder.cells() + pair.cells() <= cells
                    && !driverJob.checkpoints(pair)
                    && builder.pairs() < MOST_PAIRS
                    && builder.bytes() < MOST_BYTES);
            seen += builder.cells();
            long bytes = 3 * builder.bytes() + (long) BYTES_A_PAIR * builder.pairs();
            PairBlock block = builder.build();
            results.add(
                    1,
                    bytes,
                    () -> reader.apply(
                            block, tasks.collect(List.of(block), work).get(0)));
        }
        results.finish();
    }

    @Override
    public void close() {
        driverJob.close();
    }
}
