package org.swale.longpair.bound;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.bound.Anchor;
import org.swale.device.Shape;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.TileSizes;
import org.swale.schedule.Scheduler;
import org.swale.scoring.Scoring;

/**
 * The best score inside a band around a chain of anchors. It is the score of a real path, so it is a safe lower bound
 * whatever the chain, and it is the optimum or near it when the chain is good.
 */
public final class BandedLowerBound {
    /** The most columns in one band. A wider gap in the chain ends the search for a bound. */
    private static final int WIDEST = 1 << 20;

    /** A task has enough bands to outweigh its scheduling, and few enough that an interrupt is soon noticed. */
    private static final int BANDS_PER_TASK = 64;

    /** What the bands so far leave: their last row, the column of its corner, and their best end's score. */
    private record Computed(@Nullable Border above, int column, int best) {}

    private final PairMatrix matrix;
    private final int margin;
    private final int bandRows;
    /** The chain from edge to edge, with anchors of no length at its ends. */
    private final List<Anchor> guide = new ArrayList<>();

    /** The anchors of the guide that {@link #firstColumn} and {@link #lastColumn} have come to. */
    private int entering;

    private int leaving;

    private BandedLowerBound(PairMatrix matrix, List<Anchor> chain, TileSizes sizes) {
        this.matrix = matrix;
        margin = sizes.smallestTile();
        bandRows = 8 * margin;
        Anchor first = chain.get(0);
        Anchor last = chain.get(chain.size() - 1);
        int back = Math.min(first.row(), first.column());
        int on = Math.min(matrix.rows() - last.endRow(), matrix.columns() - last.endColumn());
        Anchor start = new Anchor(first.row() - back, first.column() - back, 0);
        Anchor end = new Anchor(last.endRow() + on, last.endColumn() + on, 0);
        Ends.Free before = matrix.ends().start();
        Ends.Free after = matrix.ends().end();
        guide.add(new Anchor(before.query() ? start.row() : 0, before.target() ? start.column() : 0, 0));
        guide.add(start);
        guide.addAll(chain);
        guide.add(end);
        guide.add(new Anchor(
                after.query() ? end.row() : matrix.rows(), after.target() ? end.column() : matrix.columns(), 0));
    }

    /** A score that the optimum reaches; {@link ScalarAligner#UNREACHABLE} if the chain leads to none worth having. */
    public static int bound(PairMatrix matrix, List<Anchor> chain, Scheduler scheduler, TileSizes sizes) {
        long anchored = 0;
        for (Anchor anchor : chain) {
            anchored += anchor.length();
        }
        Computed computed = new Computed(null, 0, ScalarAligner.UNREACHABLE);
        if (anchored > (matrix.floored() ? sizes.smallestTile() : 0)) {
            BandedLowerBound search = new BandedLowerBound(matrix, chain, sizes);
            List<Region> bands = search.bands();
            for (int first = 0; first < bands.size(); first += BANDS_PER_TASK) {
                List<Region> some = bands.subList(first, Math.min(bands.size(), first + BANDS_PER_TASK));
                Computed before = computed;
                computed = Scheduler.await(scheduler.submit(Shape.TILE, kernel -> search.follow(before, some, kernel)));
            }
        }
        return computed.best;
    }

    /**
     * The best score of a stretch of the chain itself, with a gap in each sequence between two anchors. It estimates
     * {@link #bound} in time that follows the lengths, and is no safe bound, as it ignores what the ends cost.
     */
    public static long chainScore(PairMatrix matrix, List<Anchor> chain) {
        Scoring scoring = matrix.scoring();
        long best = ScalarAligner.UNREACHABLE;
        long score = 0;
        Anchor last = null;
        for (Anchor anchor : chain) {
            if (last != null) {
                score -= scoring.gapCost(anchor.row() - last.endRow())
                        + scoring.gapCost(anchor.column() - last.endColumn());
            }
            for (int step = 0; step < anchor.length(); step++) {
                score = Math.max(score, matrix.lowest())
                        + scoring.substitutions()
                                .score(matrix.query()[anchor.row() + step], matrix.target()[anchor.column() + step]);
                best = matrix.ends().end() == Ends.Free.ANYWHERE ? Math.max(best, score) : score;
            }
            last = anchor;
        }
        return best;
    }

    /** The cells around the chain, as one region for each band of rows. */
    private List<Region> bands() {
        Region whole = matrix.whole();
        List<Region> bands = new ArrayList<>();
        int lastRow = Math.min(matrix.rows(), guide.get(guide.size() - 1).row() + margin);
        for (int row = Math.max(0, guide.get(0).row() - margin); row < lastRow; row += bandRows) {
            int endRow = Math.min(lastRow, row + bandRows);
            // Whole margins, since vector kernels leave odd columns to plain code.
            int column = Math.max(0, firstColumn(row) / margin - 1) * margin;
            int endColumn = Math.min(matrix.columns(), (lastColumn(endRow) / margin + 2) * margin);
            if (endColumn - column > WIDEST) {
                break;
            }
            bands.add(new Region(row, column, endRow, endColumn, whole.top(), whole.left()));
        }
        return bands;
    }

    private Computed follow(Computed from, List<Region> bands, TileKernel kernel) {
        Computed computed = from;
        for (Region band : bands) {
            Border top = band.row() == 0 ? band.top().slice(band.column(), band.endColumn()) : null;
            if (computed.above != null) {
                top = computed.above.slice(band.column() - computed.column, computed.above.cells());
                top = top.join(matrix.gapFrom(top.h()[top.cells()], band.columns() - top.cells()));
            }
            Border left = band.column() == 0 ? band.left().slice(band.row(), band.endRow()) : null;
            TileWork work = matrix.tile(band.row(), band.column(), band.endRow(), band.endColumn(), top, left);
            TileResult result = kernel.compute(List.of(work)).get(0);
            Cell end = matrix.bestIn(result, band.row(), band.column());
            int best = end == null ? computed.best : Math.max(computed.best, end.score());
            if (matrix.ends().end() == Ends.Free.ANYWHERE) {
                best = Math.max(best, result.bottom().h()[PairMatrix.peak(result.bottom())]);
            }
            computed = new Computed(result.bottom(), band.column(), best);
        }
        return computed;
    }

    /** The first column of a row that the band needs. Between two anchors it holds both their diagonals, so that the gap
     * may lie anywhere. Calls must come by rising row. */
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
