package org.swale.pairs.similar;

import java.util.Arrays;

/** A region whose rows are listed column by column. */
final class RowRanges implements AllowedCells {
    private int[] firstRows = new int[64];
    private int[] lastRows = new int[64];

    /** Sets the rows of a column. Columns are set in order. */
    void set(int column, int firstRow, int lastRow) {
        if (column == firstRows.length) {
            firstRows = Arrays.copyOf(firstRows, column + column / 2);
            lastRows = Arrays.copyOf(lastRows, firstRows.length);
        }
        firstRows[column] = firstRow;
        lastRows[column] = lastRow;
    }

    @Override
    public int firstRow(int column) {
        return firstRows[column];
    }

    @Override
    public int lastRow(int column) {
        return lastRows[column];
    }
}
