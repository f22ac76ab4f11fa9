package org.swale.sequence;

import java.io.Serializable;
import java.util.Arrays;
import org.swale.support.Internal;

/**
 * Which stretches of a long sequence are kept, so that the rows on a chromosome can be printed without holding it.
 *
 * @param length the whole sequence's
 * @param checksum tells the whole sequence from others of its name
 * @param starts where each stretch starts in the whole sequence, in rising order
 * @param offsets where each starts among the letters that are kept
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // nobody writes to them
public record Excerpt(int length, int checksum, int[] starts, int[] offsets) implements Serializable {
    /** Where a letter of some stretch is among those that are kept. */
    int offset(int position) {
        int found = Arrays.binarySearch(starts, position);
        int stretch = found < 0 ? -found - 2 : found;
        return offsets[stretch] + position - starts[stretch];
    }
}
