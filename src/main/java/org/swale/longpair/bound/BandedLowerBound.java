package org.swale.longpair.bound;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.device.Shape;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.longpair.matrix.Anchor;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.TileSizes;
import org.swale.schedule.Scheduler;

/**
 * The best score inside a band around a chain of anchors. It is the score of a real path, so it is a safe lower bound
 * whatever the chain, and it is the optimum or near it when the chain is good.
 */
public final class BandedLowerBound {
    /** A wider stretch is left to the sweep, which has all devices and holds no whole row. */
    private static final int WIDEST = 1 << 20;

    /** Enough to make a task's hand-over cheap, and few enough to notice an interrupt. */
    private static final int BANDS_PER_TASK = 64;

    /** The last row so far, the column of its corner, and the best end so far. */
    private record Trail(@Nullable Border above, int column, int best) {}

    private final PairMatrix problem;
    private final int margin;
    private final int bandRows;
    /** The chain from edge to edge, with anchors of no length at its ends. */
    private final List<Anchor> guide = new ArrayList<>();

    private int entering;
    private int leaving;

    private BandedLowerBound(PairMatrix problem, List<Anchor> chain, TileSizes sizes) {
        this.problem = problem;
        margin = sizes.smallestTile();
        bandRows = 8 * margin;
        Anchor first = chain.get(0);
        Anchor last = chain.get(chain.size() - 1);
        int back = Math.min(first.row(), first.column());
        int on = Math.min(problem.rows() - last.endRow(), problem.columns() - last.endColumn());
        Anchor start = new Anchor(first.row() - back, first.column() - back, 0);
        Anchor end = new Anchor(last.endRow() + on, last.endColumn() + on, 0);
        Ends.Free before = problem.ends().start();
        Ends.Free after = problem.ends().end();
        guide.add(new Anchor(before.query() ? start.row() : 0, before.target() ? start.column() : 0, 0));
        guide.add(start);
        guide.addAll(chain);
        guide.add(end);
        guide.add(new Anchor(
                after.query() ? end.row() : problem.rows(), after.target() ? end.column() : problem.columns(), 0));
    }

    /** A score that the optimum reaches; {@link ScalarAligner#UNREACHABLE} if the chain leads to none worth having. */
    public static int bound(PairMatrix problem, List<Anchor> chain, Scheduler scheduler, TileSizes sizes) {
        long anchored = 0;
        for (Anchor anchor : chain) {
            anchored += anchor.length();
        }
        Trail trail = new Trail(null, 0, ScalarAligner.UNREACHABLE);
        if (anchored > (problem.floored() ? sizes.smallestTile() : 0)) {
            BandedLowerBound corridor = new BandedLowerBound(problem, chain, sizes);
            List<Region> bands = corridor.bands();
            for (int first = 0; first < bands.size(); first += BANDS_PER_TASK) {
                List<Region> some = bands.subList(first, Math.min(bands.size(), first + BANDS_PER_TASK));
                Trail before = trail;
                trail = Scheduler.await(scheduler.submit(Shape.TILE, kernel -> corridor.follow(before, some, kernel)));
            }
        }
        return trail.best;
    }

    /** The corridor as one tile for each band of rows, with the matrix's own edges. */
    private List<Region> bands() {
        Region whole = problem.whole();
        List<Region> bands = new ArrayList<>();
        int lastRow = Math.min(problem.rows(), guide.get(guide.size() - 1).row() + margin);
        for (int row = Math.max(0, guide.get(0).row() - margin); row < lastRow; row += bandRows) {
            int endRow = Math.min(lastRow, row + bandRows);
            // Whole margins, since vector kernels leave odd columns to plain code.
            int column = Math.max(0, firstColumn(row) / margin - 1) * margin;
            int endColumn = Math.min(problem.columns(), (lastColumn(endRow) / margin + 2) * margin);
            if (endColumn - column > WIDEST) {
                break;
            }
            bands.add(new Region(row, column, endRow, endColumn, whole.top(), whole.left()));
        }
        return bands;
    }

    private Trail follow(Trail from, List<Region> bands, TileKernel kernel) {
        Trail trail = from;
        for (Region band : bands) {
            Border top = band.row() == 0 ? band.top().slice(band.column(), band.endColumn()) : null;
            if (trail.above != null) {
                top = trail.above.slice(band.column() - trail.column, trail.above.cells());
                top = top.join(problem.gapFrom(top.h()[top.cells()], band.columns() - top.cells()));
            }
            Border left = band.column() == 0 ? band.left().slice(band.row(), band.endRow()) : null;
            TileWork work = problem.tile(band.row(), band.column(), band.endRow(), band.endColumn(), top, left);
            TileResult result = kernel.compute(List.of(work)).get(0);
            Cell end = problem.bestIn(result, band.row(), band.column());
            int best = end == null ? trail.best : Math.max(trail.best, end.score());
            if (problem.ends().end() == Ends.Free.ANYWHERE) {
                best = Math.max(best, result.bottom().h()[PairMatrix.peak(result.bottom())]);
            }
            trail = new Trail(result.bottom(), band.column(), best);
        }
        return trail;
    }

    /** Between two anchors the band holds both their diagonals, so the gap may lie anywhere. Rows must not fall. */
    private int firstColumn(int row) {
        while (entering + 2 < guide.size() && guide.get(entering + 1).endRow() < row) {
            entering++;
        }
        Anchor last = guide.get(entering);
        Anchor next = guide.get(entering + 1);
        return Math.min(next.endColumn(), Math.max(last.endColumn(), row + Math.min(last.diagonal(), next.diagonal())));
    }

    private int lastColumn(int row) {
        while (leaving + 2 < guide.size() && guide.get(leaving + 1).row() <= row) {
            leaving++;
        }
        Anchor last = guide.get(leaving);
        Anchor next = guide.get(leaving + 1);
        return Math.max(last.column(), Math.min(next.column(), row + Math.max(last.diagonal(), next.diagonal())));
    }
}
