package org.swale.pairs.similar;

/** The cells that a path may use: a range of rows in each column. Its first row never moves up. */
interface AllowedCells {
    int firstRow(int column);

    /** The last row, which may lie beyond the matrix. */
    int lastRow(int column);
}
