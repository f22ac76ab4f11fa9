package org.swale.device;

import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.ScoreWalk;
import org.swale.alignment.Traceback;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.batch.BatchWork;

/**
 * The walk back through one pair's matrix under a gap model. A cell has two scores, because a gap may not start where
 * another of its kind ends.
 */
public abstract class GapModelWalk extends ScoreWalk {
    protected final BatchWork work;
    protected final byte[] query;
    protected final byte[] target;

    /** The cost of each gap length. */
    protected final int[] costs;

    /** The walk's latest step. Two deletions in a row would be one gap, which may cost more. */
    private int following = Cigar.MATCH;

    protected GapModelWalk(BatchWork work, int pair, int[] costs) {
        this.work = work;
        this.costs = costs;
        query = work.queries().get(pair);
        target = work.targets().get(pair);
    }

    /** The best score of a path to a cell that does not end in a deletion. */
    protected abstract int noDeletion(int row, int column);

    /** The best score of a path to a cell that does not end in an insertion. */
    protected abstract int noInsertion(int row, int column);

    protected final int score(int row, int column) {
        return Math.max(noDeletion(row, column), noInsertion(row, column));
    }

    /** The alignment that ends at a cell. */
    protected final Alignment alignment(Cell end) {
        Cigar.Builder path = new Cigar.Builder();
        Cell start =
                walk(end, query, target, work.scoring().alphabet(), work.ends().floored(), path);
        return Traceback.fromBorder(path, start.row(), start.column(), work.ends(), end);
    }

    @Override
    protected final int beforeDiagonal(int row, int column, int score) {
        int before = score(row - 1, column - 1);
        if (before + work.scoring().substitutions().score(query[row - 1], target[column - 1]) != score) {
            return NOT_DIAGONAL;
        }
        following = Cigar.MATCH;
        return before;
    }

    @Override
    protected final int deletionInto(int row, int column, int score) {
        if (following == Cigar.DELETION || score != noInsertion(row, column)) {
            return 0;
        }
        int length = 1;
        while (noDeletion(row, column - length) - costs[length] != score) {
            length = longer(length, column);
        }
        following = Cigar.DELETION;
        return length;
    }

    @Override
    protected final int insertionInto(int row, int column, int score) {
        int length = 1;
        while (noInsertion(row - length, column) - costs[length] != score) {
            length = longer(length, row);
        }
        following = Cigar.INSERTION;
        return length;
    }

    @Override
    protected final int gapCost(int length) {
        return costs[length];
    }

    private static int longer(int length, int room) {
        if (length == room) {
            throw new DeviceException("the gap model kernel gave scores that no path earns");
        }
        return length + 1;
    }
}
