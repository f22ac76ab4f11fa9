package org.swale.search.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.TopValues;
import org.swale.search.query.SearchQuery;

/**
 * What a {@link CandidateSource} finds in a stretch of the database: for each form of each query, lists of windows with
 * their bounds or scores. Reading a query's values waits for its tasks.
 */
public final class Wave {
    private final List<List<Values>> values = new ArrayList<>();
    private long pairs;

    /** One form of a query against some windows, which are numbered from 0. */
    public interface Values {
        /** The windows with the highest values. */
        TopValues list();

        /** A list that leaves out no window from this value up. */
        default TopValues listFrom(int lowest) {
            return list();
        }

        /** A listed window as a candidate. */
        Candidate candidate(int number, int value, boolean exact);

        /** Drops the task if it has not started. */
        default void cancel() {}
    }

    public Wave(int queries) {
        for (int query = 0; query < queries; query++) {
            values.add(new ArrayList<>());
        }
    }

    public void add(SearchQuery query, Values more) {
        values.get(query.index()).add(more);
    }

    /** Counts pairs of a form and a window or target that this wave examines. */
    public void examine(long morePairs) {
        pairs += morePairs;
    }

    /** The pairs that this wave examines, listed or not. */
    public long pairs() {
        return pairs;
    }

    /** The highest threshold that at least {@code wanted} of a query's values reach, but never less than the floor. */
    public int threshold(int query, long wanted, int floor) {
        int[] bins = new int[TopValues.BINS];
        int lowest = floor;
        for (Values own : values.get(query)) {
            TopValues list = own.list();
            TopValues.count(list.values(), bins);
            // A card leaves values above the floor out only if there are plenty from there up.
            lowest = Math.max(lowest, Math.min(list.highestLeftOut(), bins.length - 1));
        }
        int value = bins.length - 1;
        if (bins[value] > wanted) {
            return Math.max(floor, amongHighest(query, bins[value], (int) wanted));
        }
        for (long reached = bins[value]; value > lowest && reached < wanted; ) {
            reached += bins[--value];
        }
        return Math.max(value, floor);
    }

    /** The value with the given rank, from 1, among those that share the histogram's last bin. */
    private int amongHighest(int query, int count, int rank) {
        int[] highest = new int[count];
        int found = 0;
        for (Values own : values.get(query)) {
            for (int value : own.list().values()) {
                if (value >= TopValues.BINS - 1) {
                    highest[found++] = value;
                }
            }
        }
        Arrays.sort(highest);
        return highest[count - rank];
    }

    /** A query's windows whose values lie from {@code lowest} to {@code highest}, and which are wanted. */
    public List<Candidate> candidates(int query, int lowest, int highest, Predicate<Candidate> wanted) {
        List<Candidate> candidates = new ArrayList<>();
        for (Values own : lowest <= highest ? values.get(query) : List.<Values>of()) {
            TopValues list = own.listFrom(lowest);
            int[] listed = list.values();
            for (int pick = next(listed, 0, lowest, highest);
                    pick < listed.length;
                    pick = next(listed, pick + 1, lowest, highest)) {
                boolean exact = list.exact() && listed[pick] != ScanKernel.OVERFLOW;
                Candidate candidate = own.candidate(list.targets()[pick], listed[pick], exact);
                if (wanted.test(candidate)) {
                    candidates.add(candidate);
                }
            }
        }
        return candidates;
    }

    private static int next(int[] values, int from, int lowest, int highest) {
        int i = from;
        while (i < values.length && (values[i] < lowest || values[i] > highest)) {
            i++;
        }
        return i;
    }

    /** Drops the tasks that have not started. */
    public void cancel() {
        values.forEach(own -> own.forEach(Values::cancel));
    }
}
