package org.swale.device.column;

/**
 * Gotoh's recurrence, under one or two affine gap costs, on a range of rows that the caller chooses anew for each
 * column. Cells outside the ranges are dead: no path runs through them. Row 0, the top border, is a row like any other.
 * An instance serves one thread and one {@link ColumnScoring}.
 */
public interface ColumnKernel {
    /** Starts on another pair. */
    void begin(byte[] query);

    /**
     * Makes a saved column the current one.
     *
     * @return false if this kernel's cells are too narrow for it and for a next column that ends at {@code lastRow}
     */
    boolean load(SavedColumn column, int lastRow);

    /**
     * Fills rows {@code first} to {@code last} of the next column, which becomes the current one.
     *
     * @param code the target residue of the column
     * @param liveFirst the first live row of the column before, which is at most {@code first}
     * @param liveLast the last live row of the column before, which is at least {@code first - 1}
     * @return false, with nothing changed, if a cell might overflow; saving and loading the column makes room
     */
    boolean next(int code, int liveFirst, int liveLast, int first, int last);

    /** Takes back the latest {@link #next}, so that its column can be filled again with more rows. */
    void back();

    /** The score of a filled row of the current column. */
    int score(int row);

    /** Copies the scores of rows {@code first} to {@code last} of the current column. */
    void copy(int first, int last, int[] into, int at);

    /** The first of the rows {@code first} to {@code last} with their highest score, or -1 if that is not above a score. */
    int peakRow(int first, int last, int above);

    /** Rows {@code first} to {@code last} of the current column, whose number is {@code column}. */
    SavedColumn save(int column, int first, int last);
}
