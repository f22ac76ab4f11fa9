package org.swale.device.backend.aparapi;

import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.device.GapModelWalk;
import org.swale.device.shape.batch.BatchWork;

/** One pair's part of the kernel's arrays: it sets the borders before the kernel runs, and finds the path after. */
final class GapModelMatrix extends GapModelWalk {
    private final GapModelKernel kernel;
    private final int firstCell;
    private final int firstRow;

    GapModelMatrix(GapModelKernel kernel, BatchWork work, int pair, int[] costs, int firstCell, int firstRow) {
        super(work, pair, costs);
        this.kernel = kernel;
        this.firstCell = firstCell;
        this.firstRow = firstRow;
    }

    private int along(int row, int column) {
        return firstCell + row * (target.length + 1) + column;
    }

    private int down(int row, int column) {
        return firstCell + column * (query.length + 1) + row;
    }

    /** Sets the borders and lines, and adds the stripes. */
    void prepare() {
        Ends.Free start = work.ends().start();
        int firstColumn = firstRow + query.length + 1;
        for (int row = 1; row <= query.length; row++) {
            kernel.noDeletion[along(row, 0)] = start.query() ? 0 : -costs[row];
            kernel.noInsertion[down(row, 0)] = start.query() ? 0 : ScalarAligner.UNREACHABLE;
            line(firstRow + row, query[row - 1]);
        }
        for (int column = 1; column <= target.length; column++) {
            kernel.noInsertion[down(0, column)] = start.target() ? 0 : -costs[column];
            kernel.noDeletion[along(0, column)] = start.target() ? 0 : ScalarAligner.UNREACHABLE;
            line(firstColumn + column, target[column - 1]);
        }
        kernel.noDeletion[firstCell] = 0;
        kernel.noInsertion[firstCell] = 0;
        for (int number = 0; number * GapModelKernel.TILE < query.length; number++) {
            int at = kernel.stripeCount++ * GapModelKernel.STRIPE_FIELDS;
            kernel.stripes[at + GapModelKernel.NUMBER] = number;
            kernel.stripes[at + GapModelKernel.ROWS] = query.length;
            kernel.stripes[at + GapModelKernel.COLUMNS] = target.length;
            kernel.stripes[at + GapModelKernel.FIRST_ROW] = firstRow;
            kernel.stripes[at + GapModelKernel.FIRST_COLUMN] = firstColumn;
            kernel.stripes[at + GapModelKernel.FIRST_CELL] = firstCell;
        }
    }

    private void line(int line, int code) {
        int at = line * GapModelKernel.LINE_FIELDS;
        kernel.lines[at + GapModelKernel.CODE] = code;
        kernel.lines[at + GapModelKernel.ONE_TAIL] = ScalarAligner.UNREACHABLE;
        kernel.lines[at + GapModelKernel.OTHER_TAIL] = ScalarAligner.UNREACHABLE;
        kernel.lines[at + GapModelKernel.BEST] = ScalarAligner.UNREACHABLE;
        kernel.lines[at + GapModelKernel.BEST_AT] = 0;
    }

    @Override
    protected int noDeletion(int row, int column) {
        return kernel.noDeletion[along(row, column)];
    }

    @Override
    protected int noInsertion(int row, int column) {
        return kernel.noInsertion[down(row, column)];
    }

    private Cell end() {
        Cell best = new Cell(Integer.MIN_VALUE, 0, 0);
        for (int row = 0; row <= query.length; row++) {
            best = better(best, row, target.length);
            if (row > 0) {
                best = better(
                        best,
                        row,
                        kernel.lines[(firstRow + row) * GapModelKernel.LINE_FIELDS + GapModelKernel.BEST_AT]);
            }
        }
        for (int column = 0; column <= target.length; column++) {
            best = better(best, query.length, column);
        }
        return better(best, 0, 0);
    }

    private Cell better(Cell best, int row, int column) {
        if (!work.ends().mayEnd(row == query.length, column == target.length)) {
            return best;
        }
        Cell cell = new Cell(score(row, column), row, column);
        return cell.beats(best) ? cell : best;
    }

    /** Walks back from the best end. */
    Alignment alignment() {
        return alignment(end());
    }
}
