package org.swale.tuning.timing;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.AlignOptions;
import org.swale.schedule.Widening;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;

/** Alignments of pairs, in narrow cells first and again in wider ones where those overflow. */
public final class BatchWorkload implements TimingWorkload {
    private static final long CELLS_TO_CHECK = 3_000_000;

    private final BatchWork work;
    private final Map<Integer, Alignment> answers = new ConcurrentHashMap<>();

    /** Local alignments of query n with target n. At least one pair must {@link BatchWork#fits fit}; the rest are left out. */
    public BatchWorkload(List<Sequence> queries, List<Sequence> targets, Scoring scoring, Depth depth) {
        this(queries, targets, scoring, Mode.LOCAL.ends(), depth);
    }

    /** The first of a job's pairs, up to about a number of cells. */
    public static BatchWorkload of(
            List<Sequence> queries, List<Sequence> targets, Scoring scoring, AlignOptions options, long cells) {
        int count = 0;
        for (long sum = 0; count < queries.size() && sum < cells; count++) {
            int rows = queries.get(count).length();
            int columns = targets.get(count).length();
            sum += BatchWork.fits(rows, columns) ? (long) rows * columns : 0;
        }
        return new BatchWorkload(
                queries.subList(0, count), targets.subList(0, count), scoring, options.ends(), options.depth());
    }

    private BatchWorkload(List<Sequence> queries, List<Sequence> targets, Scoring scoring, Ends ends, Depth depth) {
        BatchWork all = new BatchWork(
                TimingSamples.encode(queries, scoring), TimingSamples.encode(targets, scoring), scoring, ends, depth);
        work = all.select(IntStream.range(0, all.count())
                .filter(pair -> BatchWork.fits(
                        queries.get(pair).length(), targets.get(pair).length()))
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(
                                pair -> -queries.get(pair).length())
                        .thenComparingInt(pair -> -targets.get(pair).length()))
                .mapToInt(Integer::intValue)
                .toArray());
    }

    @Override
    public long run(Kernel kernel) {
        Widening.alignments(Shape.BATCH.cast(kernel), work, null);
        return work.cells();
    }

    @Override
    public void check(Kernel kernel) {
        Alignment[] results = Widening.alignments(Shape.BATCH.cast(kernel), work, null);
        Random random = new Random(1);
        long cells = 0;
        for (int turn = 0; turn < 100 && cells < CELLS_TO_CHECK; turn++) {
            int pair = random.nextInt(work.count());
            Alignment right = answers.computeIfAbsent(pair, work::alignByScalar);
            Alignment given = results[pair];
            if (!work.agree(given, right)) {
                throw new DeviceException("it gave " + given + " where the alignment is " + right);
            }
            cells += work.cells(pair);
        }
    }

    @Override
    public CellType cell(Kernel kernel) {
        return Shape.BATCH.cast(kernel).cellTypes(work).get(0);
    }
}
