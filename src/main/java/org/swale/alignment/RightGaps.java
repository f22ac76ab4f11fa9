package org.swale.alignment;

import org.swale.scoring.Matrix;
import org.swale.support.Internal;

/** Moves an alignment's gaps as far along the query as they can go without changing its score. */
@Internal
public final class RightGaps {
    private final byte[] query;
    private final byte[] target;
    private final Matrix matrix;
    private final boolean linearGaps;

    /** The new path, from its last operation to its first. */
    private final Cigar.Builder reversed = new Cigar.Builder();

    /** The cell before the gaps or paired residues that are being dealt with. */
    private int row;

    private int column;

    private RightGaps(byte[] query, byte[] target, Matrix matrix, boolean linearGaps) {
        this.query = query;
        this.target = target;
        this.matrix = matrix;
        this.linearGaps = linearGaps;
    }

    /**
     * The coordinates are read as those of the plus strand of the given target.
     *
     * @param linearGaps whether two gaps cost as much as one of their joint length
     */
    public static Alignment shift(Alignment left, byte[] query, byte[] target, Matrix matrix, boolean linearGaps) {
        if (left.queryEnd() == 0 || left.targetEnd() == 0) {
            return left;
        }
        Cigar path =
                new RightGaps(query, target, matrix, linearGaps).shift(left.path(), left.queryEnd(), left.targetEnd());
        return new Alignment(
                left.score(),
                left.queryStart(),
                left.queryEnd(),
                left.targetStart(),
                left.targetEnd(),
                left.strand(),
                path);
    }

    /** Works from the end, so that each gap has the room that the next one left. Touching gaps move as one. */
    private Cigar shift(Cigar path, int lastRow, int lastColumn) {
        row = lastRow;
        column = lastColumn;
        int paired = 0;
        int following = Cigar.MATCH;
        int run = path.runs() - 1;
        while (run >= 0) {
            if (!Cigar.isGap(path.operation(run))) {
                paired += path.length(run);
                row -= path.length(run);
                column -= path.length(run--);
                continue;
            }
            int last = run;
            int inserted = 0;
            int deleted = 0;
            for (; run >= 0 && Cigar.isGap(path.operation(run)); run--) {
                inserted += path.operation(run) == Cigar.INSERTION ? path.length(run) : 0;
                deleted += path.operation(run) == Cigar.DELETION ? path.length(run) : 0;
            }
            // Joining two gaps of one kind would save an opening, and so change the score.
            boolean joins = path.operation(last) == following && !linearGaps;
            int moved = furthestTie(joins ? paired - 1 : paired, inserted, deleted);
            addPaired(moved, paired);
            for (int gap = last; gap > run; gap--) {
                reversed.add(path.operation(gap), path.length(gap));
            }
            following = path.operation(run + 1);
            paired = moved;
            row -= inserted;
            column -= deleted;
        }
        addPaired(0, paired);
        return reversed.buildReversed();
    }

    /** How many of the paired residues after a gap can come before it instead, for the same score. */
    private int furthestTie(int room, int inserted, int deleted) {
        int furthest = 0;
        long change = 0;
        for (int step = 0; step < room; step++) {
            change += matrix.score(query[row - inserted + step], target[column - deleted + step])
                    - matrix.score(query[row + step], target[column + step]);
            furthest = change == 0 ? step + 1 : furthest;
        }
        return furthest;
    }

    private void addPaired(int from, int to) {
        for (int step = to - 1; step >= from; step--) {
            boolean same = matrix.alphabet().identical(query[row + step], target[column + step]);
            reversed.add(same ? Cigar.MATCH : Cigar.MISMATCH, 1);
        }
    }
}
