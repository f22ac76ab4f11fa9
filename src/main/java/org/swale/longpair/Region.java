package org.swale.longpair;

/** The cells below {@code row} and right of {@code column}, up to and including the end cell, and the edges before them. */
record Region(int row, int column, int endRow, int endColumn, Edge top, Edge left) {
    int rows() {
        return endRow - row;
    }

    int columns() {
        return endColumn - column;
    }

    long cells() {
        return (long) rows() * columns();
    }

    Region endingAt(int lastRow, int lastColumn) {
        return new Region(row, column, lastRow, lastColumn, top, left);
    }
}
