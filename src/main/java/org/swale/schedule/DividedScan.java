package org.swale.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.SequenceBlock;

/** The Scan kernel that one task sees: its slot's own, with the work cut by targets where that is needed. */
final class DividedScan implements ScanKernel {
    private final Slot slot;
    private int length = -1;

    DividedScan(Slot slot) {
        this.slot = slot;
    }

    @Override
    public List<CellType> cellTypes(ScanWork work) {
        return own(work).cellTypes(work);
    }

    @Override
    public int[][] scores(ScanWork work, CellType cell) {
        ScanKernel own = own(work);
        return slot.whole(Shape.SCAN, work.cells(), () -> own.scores(work, cell), () -> {
            CellChoice choice = CellChoice.of(cell, own.cellTypes(work));
            return divided(work, (kernel, portion) -> kernel.scores(portion, choice.among(kernel.cellTypes(portion))));
        });
    }

    @Override
    public Optional<int[][]> bounds(ScanWork work) {
        ScanKernel own = own(work);
        return slot.whole(
                Shape.SCAN,
                work.cells(),
                () -> own.bounds(work),
                () -> own.bounds(sample(work)).map(offered -> divided(work, DividedScan::boundsOrScores)));
    }

    /** The slot's kernel. The lengths in a task's first call choose the tuning for all its calls. */
    private ScanKernel own(ScanWork work) {
        if (length < 0) {
            length = (int)
                    (work.targets().residues() / Math.max(1, work.targets().count()));
        }
        return slot.kernel(Shape.SCAN, work.recurrence(), length);
    }

    /** One query against one residue, to learn at little cost whether the kernel has a bounding pass for it. */
    private static ScanWork sample(ScanWork work) {
        return work.with(
                work.queries().subList(0, Math.min(1, work.queries().size())), SequenceBlock.of(List.of(new byte[1])));
    }

    /** An exact score is its own bound. */
    private static int[][] boundsOrScores(ScanKernel kernel, ScanWork work) {
        return kernel.bounds(work)
                .orElseGet(() -> kernel.scores(work, kernel.cellTypes(work).get(0)));
    }

    private int[][] divided(ScanWork work, BiFunction<ScanKernel, ScanWork, int[][]> pass) {
        SequenceBlock targets = work.targets();
        int[][] scores = new int[work.queries().size()][targets.count()];
        long rows = work.queries().stream().mapToLong(QueryProfile::length).sum();
        SplittableCall.Part<ScanKernel> part = (kernel, from, to) -> {
            ScanWork portion = work.with(work.queries(), targets.slice(from, to));
            List<int[]> found = byQueries(kernel, portion, pass);
            for (int query = 0; query < scores.length; query++) {
                System.arraycopy(found.get(query), 0, scores[query], from, to - from);
            }
        };
        slot.complete(new SplittableCall<>(
                        slot, Shape.SCAN, length, targets.count(), target -> rows * targets.length(target), part)
                .under(work.recurrence()));
        return scores;
    }

    /** Halves the queries if they do not fit beside even one target. */
    private static List<int[]> byQueries(
            ScanKernel kernel, ScanWork work, BiFunction<ScanKernel, ScanWork, int[][]> pass) {
        try {
            return Arrays.asList(pass.apply(kernel, work));
        } catch (DeviceException.OutOfMemory full) {
            List<QueryProfile> queries = work.queries();
            if (work.targets().count() > 1 || queries.size() < 2) {
                throw full;
            }
            int half = queries.size() / 2;
            List<int[]> rows = new ArrayList<>();
            for (List<QueryProfile> some : List.of(queries.subList(0, half), queries.subList(half, queries.size()))) {
                rows.addAll(byQueries(kernel, work.with(some, work.targets()), pass));
            }
            return rows;
        }
    }
}
