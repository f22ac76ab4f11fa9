package org.swale.alignment;

import org.swale.sequence.Alphabet;
import org.swale.support.Internal;

/**
 * Walks a path back through four bits a cell. The bits hold the tie rules: a cell prefers the diagonal, then a
 * deletion, then an insertion; a gap prefers to be left; a local path stops at the first cell that scores 0.
 */
@Internal
public final class Traceback {
    /** A cell's low two bits are its move: this one, {@link #DIAGONAL}, {@link Cigar#DELETION} or an insertion. */
    public static final int STOP = 0;

    public static final int DIAGONAL = 1;
    /** Set where the deletion ending at a cell scores strictly more by extending than by opening. */
    public static final int DELETION_EXTENDS = 4;
    /** The same for the insertion. */
    public static final int INSERTION_EXTENDS = 8;

    /** The bits of a matrix, in whatever layout a kernel wrote them. */
    public interface Moves {
        /** The bits of the cell for 1-based query residue {@code row} and target residue {@code column}. */
        int at(int row, int column);
    }

    private Traceback() {}

    /** The alignment that ends at a cell. */
    public static Alignment walk(Moves moves, byte[] query, byte[] target, Alphabet alphabet, Ends ends, Cell end) {
        Cigar.Builder path = new Cigar.Builder();
        int row = end.row();
        int column = end.column();
        int gap = STOP;
        while (row > 0 && column > 0) {
            int bits = moves.at(row, column);
            int move = gap == STOP ? bits & 3 : gap;
            if (move == STOP) {
                break;
            } else if (move == DIAGONAL) {
                path.add(alphabet.identical(query[--row], target[--column]) ? Cigar.MATCH : Cigar.MISMATCH, 1);
            } else if (move == Cigar.DELETION) {
                path.add(Cigar.DELETION, 1);
                column--;
                gap = (bits & DELETION_EXTENDS) != 0 ? Cigar.DELETION : STOP;
            } else {
                path.add(Cigar.INSERTION, 1);
                row--;
                gap = (bits & INSERTION_EXTENDS) != 0 ? Cigar.INSERTION : STOP;
            }
        }
        return fromBorder(path, row, column, ends, end);
    }

    /** Completes a path that was walked back as far as a cell: from a border, it must go on to a free start. */
    public static Alignment fromBorder(Cigar.Builder path, int row, int column, Ends ends, Cell end) {
        int deleted = row == 0 && !ends.start().target() ? column : 0;
        int inserted = column == 0 && !ends.start().query() ? row : 0;
        path.add(Cigar.DELETION, deleted).add(Cigar.INSERTION, inserted);
        return Alignment.between(
                end.score(), row - inserted, end.row(), column - deleted, end.column(), path.buildReversed());
    }
}
