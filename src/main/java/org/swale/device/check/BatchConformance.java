package org.swale.device.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;

/** Seeded cases that hold any Batch kernel against the scalar aligner. A wrong answer is a {@link DeviceException}. */
public final class BatchConformance {
    private BatchConformance() {}

    /** A batch in each mode, of relatives and strangers, under usual and awkward scorings. */
    public static void check(BatchKernel kernel, long seed, int pairs, int maxLength) {
        Random random = new Random(seed);
        for (Mode mode : Mode.values()) {
            Scoring scoring = ScanConformance.scoring(random);
            while (2 * scoring.gapCost(6L * maxLength) > Scoring.MAX_SCORE) {
                scoring = ScanConformance.scoring(random);
            }
            List<byte[]> queries = new ArrayList<>();
            List<byte[]> targets = new ArrayList<>();
            while (queries.size() < pairs) {
                byte[] query = ScanConformance.codes(random, scoring, maxLength);
                byte[] target = random.nextBoolean()
                        ? ScanConformance.relative(random, query)
                        : ScanConformance.codes(random, scoring, maxLength);
                if (BatchWork.fits(query.length, target.length)) {
                    queries.add(query);
                    targets.add(target);
                }
            }
            check(kernel, new BatchWork(queries, targets, scoring, mode.ends(), Depth.PATH));
        }
    }

    /** Checks the given pairs to the end cell and to the path. */
    public static void check(BatchKernel kernel, BatchWork pairs) {
        List<Alignment> expected = expected(pairs);
        for (Depth depth : List.of(Depth.END, Depth.PATH)) {
            check(kernel, pairs.with(depth), expected);
        }
    }

    /** The scalar aligner's results. */
    public static List<Alignment> expected(BatchWork work) {
        List<Alignment> expected = new ArrayList<>();
        for (int pair = 0; pair < work.count(); pair++) {
            expected.add(ScalarAligner.align(
                    work.profile(pair), work.targets().get(pair), work.scoring(), work.ends(), work.barred(pair)));
        }
        return expected;
    }

    /** Runs one batch in each cell type. */
    static void check(BatchKernel kernel, BatchWork work, List<Alignment> expected) {
        List<CellType> cells = kernel.cellTypes(work);
        for (CellType cell : cells) {
            @Nullable Alignment[] found = kernel.align(work, cell);
            boolean mayOverflow = cell != cells.get(cells.size() - 1);
            for (int pair = 0; pair < work.count(); pair++) {
                Alignment one = found[pair];
                if (one == null ? !mayOverflow : !work.agree(one, expected.get(pair))) {
                    throw new DeviceException("its " + cell + " batch kernel failed its self-test: it gave " + one
                            + " for " + expected.get(pair) + " (lengths "
                            + work.queries().get(pair).length + " and "
                            + work.targets().get(pair).length + ", " + work.scoring() + ", " + work.ends() + ", "
                            + work.depth() + ")");
                }
            }
        }
    }
}
