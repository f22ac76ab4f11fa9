package org.swale.device.backend.java.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.swale.sequence.Alphabet;

/**
 * For each target code, its substitution scores against a stretch of the query's rows. A profile is made when a column
 * first needs it, and again when the live rows have moved past it, so its size goes with theirs.
 *
 * @param <A> an array of cells
 */
final class Profiles<A> {
    /** Writes a code's scores for rows {@code first} to {@code last}, from index 0. */
    interface Writer<A> {
        void write(A profile, int code, int first, int last);
    }

    /** A profile is made with at least this many spare rows at each end: a traceback moves up the query. */
    private static final int SPARE_ROWS = 1 << 14;

    /** The cells after the last row, for a vector to run over. */
    private static final int PADDING = 16;

    private final IntFunction<A> arrays;
    private final Writer<A> writer;
    private final List<A> profiles = new ArrayList<>();
    private final int[] capacities = new int[Alphabet.CODES];
    private final int[] firstRows = new int[Alphabet.CODES];
    private final int[] lastRows = new int[Alphabet.CODES];
    private int queryRows;

    Profiles(IntFunction<A> arrays, Writer<A> writer) {
        this.arrays = arrays;
        this.writer = writer;
        for (int code = 0; code < Alphabet.CODES; code++) {
            profiles.add(arrays.apply(0));
        }
    }

    /** Starts on another query. */
    void clear(int rows) {
        queryRows = rows;
        Arrays.fill(lastRows, -1);
    }

    /** A profile that has rows {@code first} to {@code last}. */
    A covering(int code, int first, int last) {
        if (last > lastRows[code] || first < firstRows[code]) {
            long spare = Math.max(SPARE_ROWS, last - first);
            make(code, (int) Math.max(0, first - spare), (int) Math.min(queryRows, last + spare));
        }
        return profiles.get(code);
    }

    /** The row at index 0 of a code's profile. */
    int firstRow(int code) {
        return firstRows[code];
    }

    private void make(int code, int first, int last) {
        if (capacities[code] <= last - first) {
            capacities[code] = last - first + (last - first) / 4 + 1;
            profiles.set(code, arrays.apply(capacities[code] + PADDING));
        }
        writer.write(profiles.get(code), code, first, last);
        firstRows[code] = first;
        lastRows[code] = last;
    }
}
