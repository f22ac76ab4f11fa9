package org.swale.device.column;

import java.util.Arrays;

/**
 * The live rows of one column, from row {@code first} on: all that the later columns depend on.
 *
 * @param h each cell's score
 * @param e the score of the deletion that ends in each cell. One that is below {@code h - open} cannot matter, and may
 *     be given as any such value.
 * @param e2 the same under the second gap cost; it is {@code e} itself if there is only one
 */
@SuppressWarnings("ArrayRecordComponent")
public record SavedColumn(int column, int first, int[] h, int[] e, int[] e2) {
    public int last() {
        return first + h.length - 1;
    }

    /** The rows {@code from} to {@code to} alone. */
    public SavedColumn rows(int from, int to) {
        return new SavedColumn(column, from, part(h, from, to), part(e, from, to), part(e2, from, to));
    }

    private int[] part(int[] scores, int from, int to) {
        return Arrays.copyOfRange(scores, from - first, to - first + 1);
    }
}
