package org.swale.alignment;

import org.swale.sequence.Alphabet;
import org.swale.support.Internal;

/**
 * Walks a path back through a matrix of kept scores, where {@link Traceback} reads kept moves. It holds the tie rules:
 * the diagonal comes first, then a deletion, then an insertion, and a local path stops at the first cell that scores 0.
 * A subclass says which steps can have led to a cell.
 */
@Internal
public abstract class ScoreWalk {
    /** What {@link #beforeDiagonal} returns for a cell that the diagonal does not explain. */
    protected static final int NOT_DIAGONAL = Integer.MIN_VALUE;

    /** The score of the cell above and to the left, if pairing two residues leads from it to {@code score}. */
    protected abstract int beforeDiagonal(int row, int column, int score);

    /** The length of the shortest deletion that gives a cell its score; 0 if there is none. */
    protected abstract int deletionInto(int row, int column, int score);

    /** The length of the shortest insertion that gives a cell its score. It is asked last, so 0 ends the walk. */
    protected abstract int insertionInto(int row, int column, int score);

    protected abstract int gapCost(int length);

    /** The column at which the kept scores begin, and the walk stops. */
    protected int firstColumn() {
        return 0;
    }

    /** How many steps back from a cell are known to be matches, so that the walk may take them at once. */
    protected int sureMatches(int row, int column, int score) {
        return 0;
    }

    /** The score of each of the {@link #sureMatches}. */
    protected int matchScore() {
        return 0;
    }

    /** Adds the path into {@code end}, last operation first, and returns the cell on an edge or at 0 where it stopped. */
    protected final Cell walk(
            Cell end, byte[] query, byte[] target, Alphabet alphabet, boolean floored, Cigar.Builder path) {
        int row = end.row();
        int column = end.column();
        int score = end.score();
        int firstColumn = firstColumn();
        while (row > 0 && column > firstColumn && !(floored && score == 0)) {
            int matches = sureMatches(row, column, score);
            if (matches > 0) {
                path.add(Cigar.MATCH, matches);
                row -= matches;
                column -= matches;
                score -= matches * matchScore();
                continue;
            }
            int before = beforeDiagonal(row, column, score);
            if (before != NOT_DIAGONAL) {
                path.add(alphabet.identical(query[--row], target[--column]) ? Cigar.MATCH : Cigar.MISMATCH, 1);
                score = before;
                continue;
            }
            int deleted = deletionInto(row, column, score);
            int inserted = deleted > 0 ? 0 : insertionInto(row, column, score);
            if (deleted + inserted == 0) {
                break;
            }
            path.add(deleted > 0 ? Cigar.DELETION : Cigar.INSERTION, deleted + inserted);
            column -= deleted;
            row -= inserted;
            score += gapCost(deleted + inserted);
        }
        return new Cell(score, row, column);
    }
}
