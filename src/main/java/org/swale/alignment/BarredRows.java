package org.swale.alignment;

import java.util.List;
import org.swale.support.Internal;

/**
 * For each column of a matrix, the rows that it may not be paired with, because an earlier alignment pairs them
 * (Waterman and Eggert). A gap may still pass through such a cell. Rows and columns are 0-based.
 */
@Internal
public final class BarredRows {
    /** Where each column's rows start in this array, then where the last column's end, and then the rows. */
    private final int[] packed;

    private interface PairVisitor {
        void visit(int row, int column);
    }

    /** The pairs of plus-strand local alignments that lie in a part of their matrix, counted from that part's corner. */
    public BarredRows(List<Alignment> earlier, int firstRow, int rows, int firstColumn, int columns) {
        int[] ends = new int[columns + 1];
        forEachPair(earlier, firstRow, rows, firstColumn, columns, (row, column) -> ends[column]++);
        for (int column = 0, end = columns + 1; column <= columns; column++) {
            end += ends[column];
            ends[column] = end;
        }
        int[] all = new int[ends[columns]];
        forEachPair(earlier, firstRow, rows, firstColumn, columns, (row, column) -> all[--ends[column]] = row);
        System.arraycopy(ends, 0, all, 0, ends.length);
        packed = all;
    }

    private static void forEachPair(
            List<Alignment> alignments, int firstRow, int rows, int firstColumn, int columns, PairVisitor visitor) {
        for (Alignment alignment : alignments) {
            Cigar path = alignment.path();
            int row = alignment.queryStart() - 1 - firstRow;
            int column = alignment.targetStart() - 1 - firstColumn;
            for (int run = 0; run < path.runs(); run++) {
                int operation = path.operation(run);
                int end =
                        Cigar.isGap(operation) ? 0 : Math.min(path.length(run), Math.min(rows - row, columns - column));
                for (int step = Math.max(0, -Math.min(row, column)); step < end; step++) {
                    visitor.visit(row + step, column + step);
                }
                row += operation == Cigar.DELETION ? 0 : path.length(run);
                column += operation == Cigar.INSERTION ? 0 : path.length(run);
            }
        }
    }

    /** The number of a column's barred rows. */
    public int count(int column) {
        return packed[column + 1] - packed[column];
    }

    /** One of a column's barred rows, which are in no order. */
    public int row(int column, int index) {
        return packed[packed[column] + index];
    }

    public boolean bars(int row, int column) {
        for (int at = packed[column]; at < packed[column + 1]; at++) {
            if (packed[at] == row) {
                return true;
            }
        }
        return false;
    }

    /** The form that kernels read: column c's rows lie from index {@code packed[c]} up to {@code packed[c + 1]}. */
    public int[] packed() {
        return packed;
    }
}
