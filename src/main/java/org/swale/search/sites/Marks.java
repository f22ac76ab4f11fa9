package org.swale.search.sites;

import java.util.Arrays;

/** The diagonals on which patterns may match a text. A diagonal is the place in the text that lies opposite row 0. */
final class Marks {
    private long[] marks = new long[1 << 8];
    private int count;

    void add(int pattern, int diagonal) {
        if (count == marks.length) {
            marks = Arrays.copyOf(marks, 2 * count);
        }
        marks[count++] = ((long) pattern << Integer.SIZE) + diagonal - Integer.MIN_VALUE;
    }

    /** Orders the marks by pattern, and then by diagonal. */
    void sort() {
        Arrays.sort(marks, 0, count);
    }

    void clear() {
        count = 0;
    }

    int count() {
        return count;
    }

    int pattern(int mark) {
        return (int) (marks[mark] >>> Integer.SIZE);
    }

    int diagonal(int mark) {
        return (int) marks[mark] + Integer.MIN_VALUE;
    }
}
