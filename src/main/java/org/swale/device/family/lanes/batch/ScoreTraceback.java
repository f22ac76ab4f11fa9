package org.swale.device.family.lanes.batch;

import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Traceback;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Matrix;
import org.swale.sequence.Alphabet;

/** The scores of one pair's matrix, kept as they were computed. They are enough to walk back under the tie rules. */
public abstract class ScoreTraceback {
    protected final BatchWork work;
    protected final int open;
    protected final int extend;
    private final Cigar.Builder path = new Cigar.Builder();

    protected ScoreTraceback(BatchWork work) {
        this.work = work;
        open = work.scoring().gapOpen();
        extend = work.scoring().gapExtend();
    }

    /** The score of a cell that is not on the border. */
    protected abstract int inner(int row, int column);

    /** Whether every cell of the matrix was computed. */
    protected boolean isWhole() {
        return true;
    }

    protected final int leftBorder(int row) {
        return row == 0 || work.ends().start().query() ? 0 : -open - row * extend;
    }

    protected final int topBorder(int column) {
        return column == 0 || work.ends().start().target() ? 0 : -open - column * extend;
    }

    protected int score(int row, int column) {
        return row == 0 ? topBorder(column) : column == 0 ? leftBorder(row) : inner(row, column);
    }

    /** The best place to end before the first column has been computed. */
    protected final Cell firstEnd(int rows) {
        Ends.Free end = work.ends().end();
        return end == Ends.Free.ANYWHERE
                ? new Cell(0, 0, 0)
                : new Cell(end.target() ? leftBorder(rows) : ScalarAligner.UNREACHABLE, rows, 0);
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
    protected final Alignment result(byte[] query, byte[] target, Cell end) {
        if (!work.needsPath()) {
            return work.ending(end);
        }
        Matrix matrix = work.scoring().substitutions();
        Alphabet alphabet = matrix.alphabet();
        int stop = work.ends().floored() ? 0 : ScalarAligner.UNREACHABLE;
        int highest = isWhole() ? Math.max(matrix.max(), 1) : Integer.MAX_VALUE;
        int row = end.row();
        int column = end.column();
        int score = end.score();
        while (row > 0 && column > 0 && score != stop) {
            int paired = matrix.score(query[row - 1], target[column - 1]);
            int before = score - paired;
            // No gap beats the diagonal at the highest score, so no cell need be read.
            if (paired == highest || score(row - 1, column - 1) == before) {
                path.add(alphabet.identical(query[--row], target[--column]) ? Cigar.MATCH : Cigar.MISMATCH, 1);
                score = before;
                continue;
            }
            int deleted = gapInto(score, row, column, 0, 1);
            int inserted = deleted > 0 ? 0 : Math.max(1, gapInto(score, row, column, 1, 0));
            path.add(deleted > 0 ? Cigar.DELETION : Cigar.INSERTION, deleted + inserted);
            column -= deleted;
            row -= inserted;
            score += open + (deleted + inserted) * extend;
        }
        return Traceback.fromBorder(path, row, column, work.ends(), end);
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
