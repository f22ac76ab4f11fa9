package org.swale.longpair.matrix;

/** The cells below {@code row} and right of {@code column}, up to and including the end cell, and the edges before them. */
public record Region(int row, int column, int endRow, int endColumn, KnownEdge top, KnownEdge left) {
    public int rows() {
        return endRow - row;
    }

    public int columns() {
        return endColumn - column;
    }

    public long cells() {
        return (long) rows() * columns();
    }

    public Region endingAt(int lastRow, int lastColumn) {
        return new Region(row, column, lastRow, lastColumn, top, left);
    }
}
