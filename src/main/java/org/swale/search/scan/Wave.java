package org.swale.search.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.swale.device.shape.scan.Selection;
import org.swale.schedule.Scheduler;
import org.swale.search.query.SearchQuery;

/**
 * What the scan finds in a stretch of the database: a bound or a score for each form of each query against each window.
 * Reading a query's values waits for its scan tasks.
 */
public final class Wave {
    private final List<List<Values>> values = new ArrayList<>();
    private final List<CardWave> cards;

    /** One form of a query against some windows. */
    interface Values {
        /** Adds the values at hand to a histogram, and returns the highest that one of the others may be. */
        int count(int[] bins);

        /** Adds the windows whose values lie from {@code lowest} to {@code highest}, and which the filter wants. */
        void collect(int lowest, int highest, Filter filter, List<Candidate> candidates);

        /** Drops the scan task if it has not started. */
        void cancel();
    }

    /**
     * A scan task's result.
     *
     * @param values indexed {@code [form][window]}
     * @param exact whether the values are scores; otherwise they are upper bounds, or {@code ScanKernel.OVERFLOW}
     */
    record Scores(int[][] values, boolean exact) {}

    /** One form of a query against consecutive windows, whose values are one row of a task's result. */
    record Run(int form, TargetWindows windows, int firstWindow, Future<Scores> result, int row) implements Values {
        @Override
        public int count(int[] bins) {
            Selection.count(Scheduler.await(result).values()[row], bins);
            return -1;
        }

        @Override
        public void collect(int lowest, int highest, Filter filter, List<Candidate> candidates) {
            Scores scores = Scheduler.await(result);
            int[] values = scores.values()[row];
            for (int i = next(values, 0, lowest, highest);
                    i < values.length;
                    i = next(values, i + 1, lowest, highest)) {
                if (filter.wants(values[i], windows, firstWindow + i)) {
                    candidates.add(new Candidate(form, windows, firstWindow + i, values[i], scores.exact()));
                }
            }
        }

        @Override
        public void cancel() {
            result.cancel(false);
        }
    }

    /** Says whether a window with at most this score could matter. */
    public interface Filter {
        boolean wants(int score, TargetWindows windows, int window);
    }

    Wave(int queries, List<CardWave> cards) {
        this.cards = cards;
        for (int query = 0; query < queries; query++) {
            values.add(new ArrayList<>());
        }
    }

    /** The cards' parts of this wave; none if it runs on other devices. */
    List<CardWave> cards() {
        return cards;
    }

    public void add(SearchQuery query, Values more) {
        values.get(query.index()).add(more);
    }

    /** The highest threshold that at least {@code wanted} of a query's values reach, but never less than the floor. */
    public int threshold(int query, long wanted, int floor) {
        int[] bins = new int[Selection.BINS];
        int lowest = floor;
        for (Values own : values.get(query)) {
            // A card leaves values out only if there are plenty from there up.
            lowest = Math.max(lowest, Math.min(own.count(bins), bins.length - 1));
        }
        int value = bins.length - 1;
        for (long reached = bins[value]; value > lowest && reached < wanted; ) {
            reached += bins[--value];
        }
        return Math.max(value, floor);
    }

    /** A query's windows whose values lie from {@code lowest} to {@code highest}, and which the filter wants. */
    public List<Candidate> candidates(int query, int lowest, int highest, Filter filter) {
        List<Candidate> candidates = new ArrayList<>();
        for (Values own : lowest <= highest ? values.get(query) : List.<Values>of()) {
            own.collect(lowest, highest, filter, candidates);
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

    /** Drops the scan tasks that have not started. */
    public void cancel() {
        values.forEach(own -> own.forEach(Values::cancel));
    }
}
