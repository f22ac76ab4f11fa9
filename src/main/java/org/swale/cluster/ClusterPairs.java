package org.swale.cluster;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.pairs.Pair;
import org.swale.pairs.PairSource;
import org.swale.report.OutputFormat;
import org.swale.sequence.Sequence;

/**
 * The driver's side of {@code align} and {@code allpairs}. It cuts the stream of pairs into blocks of about equal
 * cells, so the long first rows of an all-pairs triangle and its short last ones make like tasks.
 */
final class ClusterPairs {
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

    ClusterPairs(Tasks tasks, PairTasks pairTasks) {
        this.tasks = tasks;
        this.pairTasks = pairTasks;
    }

    void format(PairSource pairs, OutputFormat format, Consumer<byte[]> sink) {
        // A local copy, so that the task does not capture this object.
        PairTasks work = pairTasks;
        run(pairs, (executor, block) -> work.format(executor, block, format), (block, rows) -> rows, sink);
    }

    void align(PairSource pairs, Consumer<List<Hit>> sink) {
        HitScoring scoredBy = new HitScoring(pairTasks.scoring());
        run(pairs, pairTasks::align, (block, hits) -> block.readHits(hits, scoredBy), sink);
    }

    private <R> void run(
            PairSource pairs,
            Tasks.Work<PairBlock, byte[]> work,
            BiFunction<PairBlock, byte[], R> reader,
            Consumer<R> sink) {
        Pair pair = pairs.next();
        List<Sequence> held = pairs.held();
        List<Sequence> shared =
                held.stream().mapToLong(BroadcastSequences::bytes).sum() <= MOST_SHARED_BYTES ? held : List.of();
        PairBlock.Builder builder = new PairBlock.Builder(tasks.broadcast(new BroadcastSequences(shared)), shared);
        InOrder<R> results = new InOrder<>(tasks, sink);
        long usual = tasks.setting("blockCells", 1L << 34);
        long seen = 0;
        while (pair != null) {
            // Blocks shrink toward a known end. Where the end is unknown they start small and grow.
            long total = pairs.estimatedCells();
            long spread = (total > seen ? total - seen : seen) / (2L * tasks.slots());
            long cells = Math.max(usual / SMALLEST_SHARE, Math.min(usual, spread));
            do {
                builder.add(pair);
                pair = pairs.next();
            } while (pair != null
                    && builder.cells() + pair.cells() <= cells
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
}
