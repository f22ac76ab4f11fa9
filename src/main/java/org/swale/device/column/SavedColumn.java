package org.swale.device.column;

import java.util.Arrays;
import org.swale.alignment.ScalarAligner;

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
    public static SavedColumn withoutDeletions(int column, int first, int[] h) {
        int[] none = new int[h.length];
        Arrays.fill(none, ScalarAligner.UNREACHABLE);
        return new SavedColumn(column, first, h, none, none);
    }

    public int last() {
        return first + h.length - 1;
    }

    /** The rows {@code from} to {@code to} alone. */
    public SavedColumn rows(int from, int to) {
        if (from == first && to == last()) {
            return this;
        }
        int[] deletions = part(e, from, to);
        return new SavedColumn(column, from, part(h, from, to), deletions, e2 == e ? deletions : part(e2, from, to));
    }

    private int[] part(int[] scores, int from, int to) {
        return Arrays.copyOfRange(scores, from - first, to - first + 1);
    }
}
