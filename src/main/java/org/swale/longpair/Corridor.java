package org.swale.longpair;

import java.util.ArrayList;
import java.util.List;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.device.Border;
import org.swale.device.Shape;
import org.swale.device.TileResult;
import org.swale.device.TileWork;
import org.swale.schedule.Scheduler;

/**
 * The best score inside a band around a chain of anchors. It is the score of a real path, so it is a safe lower bound
 * whatever the chain, and it is the optimum or near it when the chain is good.
 */
final class Corridor {
    /** A wider stretch is left to the sweep, which has all devices and holds no whole row. */
    private static final int WIDEST = 1 << 20;

    private final Problem problem;
    private final int margin;
    private final int bandRows;
    /** The chain from edge to edge, with anchors of no length at its ends. */
    private final List<Anchor> guide = new ArrayList<>();

    private int entering;
    private int leaving;

    private Corridor(Problem problem, List<Anchor> chain, Sizes sizes) {
        this.problem = problem;
        margin = sizes.smallestTile();
        bandRows = 4 * margin;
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

    /** A score that the optimum reaches; {@link ScalarAligner#UNREACHABLE} if the chain leads to none. */
    static int bound(Problem problem, List<Anchor> chain, Scheduler scheduler, Sizes sizes) {
        return chain.isEmpty() ? ScalarAligner.UNREACHABLE : new Corridor(problem, chain, sizes).score(scheduler);
    }

    private int score(Scheduler scheduler) {
        Region whole = problem.whole();
        int bound = ScalarAligner.UNREACHABLE;
        int lastRow = Math.min(problem.rows(), guide.get(guide.size() - 1).row() + margin);
        Border above = null;
        int aboveColumn = 0;
        for (int row = Math.max(0, guide.get(0).row() - margin); row < lastRow; row += bandRows) {
            int endRow = Math.min(lastRow, row + bandRows);
            int column = Math.max(0, firstColumn(row) - margin);
            int endColumn = Math.min(problem.columns(), lastColumn(endRow) + margin);
            if (endColumn - column > WIDEST) {
                break;
            }
            Border top = row == 0 ? whole.top().slice(column, endColumn) : null;
            if (above != null) {
                top = above.slice(column - aboveColumn, above.cells());
                top = top.join(problem.gapFrom(top.h()[top.cells()], endColumn - column - top.cells()));
            }
            Border left = column == 0 ? whole.left().slice(row, endRow) : null;
            List<TileWork> work = List.of(problem.tile(row, column, endRow, endColumn, top, left));
            TileResult result = Scheduler.await(scheduler.submit(Shape.TILE, kernel -> kernel.compute(work)))
                    .get(0);
            above = result.bottom();
            aboveColumn = column;
            Cell end = problem.bestIn(result, row, column);
            bound = end == null ? bound : Math.max(bound, end.score());
            if (problem.ends().end() == Ends.Free.ANYWHERE) {
                bound = Math.max(bound, above.h()[Problem.peak(above)]);
            }
        }
        return bound;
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
