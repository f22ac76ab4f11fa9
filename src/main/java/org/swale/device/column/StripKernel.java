package org.swale.device.column;

/**
 * Fills a strip, which is a rectangle of {@link #columns} columns, in one go. That is several times as fast as a
 * {@link ColumnKernel}, but no path may start or end inside, and no cell inside can be ruled out. An instance serves one
 * thread and one {@link ColumnScoring}.
 */
public interface StripKernel {
    int columns();

    /**
     * Fills the strip after a column, from its first row to {@code lastRow}. The strip may run past the target's end.
     *
     * @param keep whether {@link #score} will be called, which takes 2 bytes a cell
     * @return false if the column's scores are too uneven for this kernel
     */
    boolean fill(byte[] query, byte[] target, SavedColumn left, int lastRow, boolean keep);

    /**
     * A column of the strip, from a row or the one above it on. Any column but the last must have been kept, and comes
     * without its deletions.
     */
    SavedColumn save(int column, int firstRow);

    /** The score of a cell of a kept strip, or of the column before it. Its time goes with the distance from the last. */
    int score(int row, int column);
}
