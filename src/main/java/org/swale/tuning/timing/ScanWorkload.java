package org.swale.tuning.timing;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.shape.scan.KeepingScanKernel;
import org.swale.device.shape.scan.KeptBlock;
import org.swale.device.shape.scan.KeptTargets;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.scan.TopValuesWork;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;

/** The pass in which a search spends its time: bounds where the kernel has them, else scores in the narrowest cells. */
public final class ScanWorkload implements TimingWorkload {
    private static final long CELLS_TO_CHECK = 4_000_000;
    private static final int SELECTED = 4096;

    private final ScanWork work;
    private final KeptTargets kept;
    private final Map<List<Integer>, Integer> answers = new ConcurrentHashMap<>();

    public ScanWorkload(ScanWork work) {
        this.work = work;
        SequenceBlock sorted = work.targets().select(work.targets().longestFirst());
        kept = KeptTargets.of(List.of(new KeptBlock(sorted, work, "targets", 0)));
    }

    /** Encodes sequences, and sorts the targets as a search would. */
    public static ScanWorkload of(List<Sequence> queries, List<Sequence> targets, Scoring scoring) {
        SequenceBlock block = SequenceBlock.of(TimingSamples.encode(targets, scoring));
        List<QueryProfile> profiles = TimingSamples.encode(queries, scoring).stream()
                .map(codes -> new QueryProfile(codes, scoring.substitutions()))
                .toList();
        return new ScanWorkload(new ScanWork(profiles, block.select(block.longestFirst()), scoring));
    }

    @Override
    public long run(Kernel kernel) {
        ScanKernel scan = Shape.SCAN.cast(kernel);
        if (scan instanceof KeepingScanKernel card) {
            // In a search the targets are on the card already, and few values come back.
            card.topValues(new TopValuesWork(
                    work.queries(), new int[work.queries().size()], kept, work.scoring(), SELECTED, true));
        } else if (scan.bounds(work).isEmpty()) {
            scan.scores(work, cell(kernel));
        }
        return work.cells();
    }

    /** Checks the pass that is timed. The others are left to the self-test, because each may need a build. */
    @Override
    public void check(Kernel kernel) {
        ScanKernel scan = Shape.SCAN.cast(kernel);
        Optional<int[][]> bounds = scan.bounds(work);
        int[][] results = bounds.orElseGet(() -> scan.scores(work, cell(kernel)));
        Random random = new Random(1);
        long cells = 0;
        for (int turn = 0; turn < 100 && cells < CELLS_TO_CHECK; turn++) {
            int query = random.nextInt(work.queries().size());
            int target = random.nextInt(work.targets().count());
            int right = answers.computeIfAbsent(List.of(query, target), pair -> score(query, target));
            int given = results[query][target];
            if (given != ScanKernel.OVERFLOW && (bounds.isPresent() ? given < right : given != right)) {
                throw new DeviceException("it gave " + given + " where the score is " + right);
            }
            cells += (long) work.queries().get(query).length() * work.targets().length(target);
        }
    }

    private int score(int query, int target) {
        return ScalarAligner.end(
                        work.queries().get(query), work.targets().get(target), work.scoring(), Mode.LOCAL.ends())
                .score();
    }

    @Override
    public CellType cell(Kernel kernel) {
        return Shape.SCAN.cast(kernel).cellTypes(work).get(0);
    }
}
