package org.swale.pairs.similar;

import org.swale.bound.Matches;
import org.swale.device.column.SavedColumn;
import org.swale.device.column.StripKernel;

/** A strip that its kernel has just filled and kept, down to {@code lastRow}, for a path to be walked through. */
@SuppressWarnings("ArrayRecordComponent")
record FilledStrip(StripKernel kernel, SavedColumn edge, int lastRow, byte[] query, byte[] target)
        implements PathWalk.Scores {
    @Override
    public boolean reaches(int row, int column, long score) {
        return row >= edge.first() && row <= lastRow && kernel.score(row, column) >= score;
    }

    /** No cell scores more than a match above the one diagonally before it, so the tie rules take each match. */
    @Override
    public int sureMatches(int row, int column) {
        return Matches.before(query, row, target, column, column - edge.column(), Matches.AMBIGUOUS_DNA);
    }
}
