package org.swale.device.family.lanes.batch;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.BarredRows;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.ScoreWalk;
import org.swale.alignment.Traceback;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.QueryProfile;

/** The scores of one pair's matrix, kept as they were computed. They are enough to walk back under the tie rules. */
public abstract class ScoreTraceback extends ScoreWalk {
    protected final BatchWork work;
    protected final int open;
    protected final int extend;
    private final Cigar.Builder path = new Cigar.Builder();

    // The pair that is being walked, and the substitution score at which the diagonal is certain.
    private QueryProfile walkedQuery;
    private byte[] walkedTarget = new byte[0];
    private @Nullable BarredRows walkedBarred;
    private int certain;

    protected ScoreTraceback(BatchWork work) {
        this.work = work;
        open = work.scoring().gapOpen();
        extend = work.scoring().gapExtend();
        walkedQuery = new QueryProfile(walkedTarget, work.scoring().substitutions());
    }

    /** The score of a cell that is not on the border. */
    protected abstract int inner(int row, int column);

    protected final int leftBorder(int row) {
        return work.ends().leftEdge(row, work.scoring());
    }

    protected final int topBorder(int column) {
        return work.ends().topEdge(column, work.scoring());
    }

    protected int score(int row, int column) {
        return row == 0 ? topBorder(column) : column == 0 ? leftBorder(row) : inner(row, column);
    }

    /** The best place to end before the first column has been computed. */
    protected final Cell firstEnd(int rows) {
        return work.ends().bestInFirstColumn(rows, work.scoring());
    }

    /** The better of an earlier end and those in a stretch of the last row. */
    protected final Cell offerLastRow(Cell earlier, int row, int firstColumn, int lastColumn) {
        Cell best = earlier;
        for (int column = firstColumn; column <= lastColumn && work.ends().end().target(); column++) {
            best = offer(best, row, column);
        }
        return best;
    }

    private Cell offer(Cell earlier, int row, int column) {
        int score = score(row, column);
        return score > earlier.score() ? new Cell(score, row, column) : earlier;
    }

    /** The better of an earlier end and those in the last column. */
    protected final Cell offerLastColumn(Cell earlier, int rows, int column) {
        Cell best = earlier;
        for (int row = work.ends().end().query() ? 0 : rows; row <= rows; row++) {
            best = offer(best, row, column);
        }
        return best;
    }

    /** The alignment that ends at a cell, to the work's depth. */
    protected final Alignment result(int pair, Cell end) {
        if (!work.needsPath()) {
            return work.ending(end);
        }
        walkedQuery = work.profile(pair);
        walkedTarget = work.targets().get(pair);
        walkedBarred = work.barred(pair);
        certain = Math.max(walkedQuery.max(), 1);
        Cell start = walk(
                end,
                walkedQuery.codes(),
                walkedTarget,
                work.scoring().alphabet(),
                work.ends().floored(),
                path);
        return Traceback.fromBorder(path, start.row(), start.column(), work.ends(), end);
    }

    @Override
    protected final int beforeDiagonal(int row, int column, int score) {
        if (walkedBarred != null && walkedBarred.bars(row - 1, column - 1)) {
            return NOT_DIAGONAL;
        }
        int paired = walkedQuery.score(row - 1, walkedTarget[column - 1]);
        // No gap beats the diagonal at the highest substitution score, so no cell need be read.
        return paired == certain || score(row - 1, column - 1) == score - paired ? score - paired : NOT_DIAGONAL;
    }

    @Override
    protected final int deletionInto(int row, int column, int score) {
        return gapInto(score, row, column, 0, 1);
    }

    @Override
    protected final int insertionInto(int row, int column, int score) {
        return Math.max(1, gapInto(score, row, column, 1, 0));
    }

    @Override
    protected final int gapCost(int length) {
        return open + length * extend;
    }

    /** The length of the shortest gap that gives a cell its score, along the row or the column; 0 if there is none. */
    private int gapInto(int score, int row, int column, int down, int across) {
        for (int length = 1; length <= down * row + across * column; length++) {
            int before = score(row - down * length, column - across * length);
            int needed = score + length * extend;
            if (before - open == needed) {
                return length;
            }
            if (before < needed) {
                break; // a cell scores at least as much as any gap that passes through it
            }
        }
        return 0;
    }
}
