package org.swale.device.family.lanes.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.QueryProfile;

/** Scan with one target in each vector lane. A back end supplies the pass itself. */
public abstract class LaneScanKernel implements ScanKernel {
    /** The tunable height of a cache block. */
    public static final Parameter ROWS =
            Parameter.of("rows", "query rows that share a profile and a cache block", 2048, 256, 1024, 2048, 4096);

    /** A retired tunable. Its other value, a profile entry for each query position, is about half as fast. */
    public static final String PROFILE = "profile";

    /** The additions and maxima that the bounding pass spends on a cell. */
    public static final double BOUNDING_OPERATIONS = 4.5;

    private static final List<CellType> CELLS = List.of(CellType.S8, CellType.S16, CellType.S32);

    private final int height;

    protected LaneScanKernel(Parameters parameters) {
        height = parameters.number(ROWS.name());
    }

    /** Whether the value of {@link #ROWS} is allowed. */
    public static boolean allows(Parameters parameters) {
        return parameters.number(ROWS.name()) > 0;
    }

    /** The cells in a vector. */
    protected abstract int lanes(ScanCosts costs);

    /** The columns in a strip. */
    protected abstract int columns(ScanCosts costs);

    /** Raises each {@code scores[query * targets + target]}, all 0 at first, to the best that its cells held. */
    protected abstract void pass(QueryBlocks queries, TargetLanes targets, ScanCosts costs, int[] scores);

    @Override
    public List<CellType> cellTypes(ScanWork work) {
        List<CellType> suitable = new ArrayList<>();
        for (CellType cell : CELLS) {
            if (ScanCosts.of(work, cell, false).isPresent()) {
                suitable.add(cell);
            }
        }
        return suitable;
    }

    @Override
    public int[][] scores(ScanWork work, CellType cell) {
        return run(work, ScanCosts.of(work, cell, false).orElseThrow());
    }

    @Override
    public Optional<int[][]> bounds(ScanWork work) {
        Optional<ScanCosts> costs = ScanCosts.of(work, CellType.S8, true);
        if (costs.isEmpty()) {
            return Optional.empty();
        }
        boolean byClass = false;
        for (QueryProfile query : work.queries()) {
            byClass |= query.isPositionSpecific() && boundsByClass() && work.maxScore() > 0;
        }
        return Optional.of(run(work, byClass ? costs.get().with(ScanCosts.Pass.BOUND_BY_CLASS) : costs.get()));
    }

    /** Whether {@link #pass} can be {@link ScanCosts.Pass#BOUND_BY_CLASS}. */
    protected boolean boundsByClass() {
        return false;
    }

    private int[][] run(ScanWork work, ScanCosts costs) {
        int count = work.targets().count();
        int[] flat = new int[Math.multiplyExact(work.queries().size(), count)];
        if (work.cells() > 0) {
            pass(
                    new QueryBlocks(work.queries(), height, costs.pass() == ScanCosts.Pass.BOUND_BY_CLASS),
                    new TargetLanes(work.targets(), lanes(costs), columns(costs)),
                    costs,
                    flat);
        }
        int[][] scores = new int[work.queries().size()][];
        for (int query = 0; query < scores.length; query++) {
            scores[query] = checked(flat, query * count, count, costs.limit());
        }
        return scores;
    }

    private static int[] checked(int[] flat, int from, int count, int limit) {
        int[] scores = new int[count];
        for (int i = 0; i < count; i++) {
            scores[i] = flat[from + i] > limit ? OVERFLOW : flat[from + i];
        }
        return scores;
    }
}
