package org.swale.search;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.swale.schedule.Scheduler;

/**
 * What the scan finds in a stretch of the database: a bound or a score for each form of each query against each window.
 * Reading a query's values waits for its scan tasks.
 */
final class Wave {
    /** Values from here up share the histogram's last bin. */
    private static final int HISTOGRAM = 1024;

    private final List<List<Run>> runs = new ArrayList<>();

    /**
     * A scan task's result.
     *
     * @param values indexed {@code [form][window]}
     * @param exact whether the values are scores; otherwise they are upper bounds, or {@code ScanKernel.OVERFLOW}
     */
    record Scores(int[][] values, boolean exact) {}

    /** One form of a query against consecutive windows, whose values are one row of a task's result. */
    record Run(int form, TargetWindows windows, int firstWindow, Future<Scores> result, int row) {}

    /** Says whether a window with at most this score could matter. */
    interface Filter {
        boolean wants(int score, TargetWindows windows, int window);
    }

    Wave(int queries) {
        for (int query = 0; query < queries; query++) {
            runs.add(new ArrayList<>());
        }
    }

    void add(SearchQuery query, Run run) {
        runs.get(query.index()).add(run);
    }

    /** The highest threshold that at least {@code wanted} of a query's values reach, but never less than the floor. */
    int threshold(int query, long wanted, int floor) {
        int[] counts = new int[HISTOGRAM];
        for (Run run : runs.get(query)) {
            count(Scheduler.await(run.result()).values()[run.row()], counts);
        }
        int value = HISTOGRAM - 1;
        for (long reached = counts[value]; value > floor && reached < wanted; ) {
            reached += counts[--value];
        }
        return Math.max(value, floor);
    }

    private static void count(int[] values, int[] counts) {
        for (int value : values) {
            counts[Math.min(value, HISTOGRAM - 1)]++;
        }
    }

    /** A query's windows whose values lie from {@code lowest} to {@code highest}, and which the filter wants. */
    List<Candidate> candidates(int query, int lowest, int highest, Filter filter) {
        List<Candidate> candidates = new ArrayList<>();
        for (Run run : lowest <= highest ? runs.get(query) : List.<Run>of()) {
            Scores scores = Scheduler.await(run.result());
            int[] values = scores.values()[run.row()];
            for (int i = next(values, 0, lowest, highest);
                    i < values.length;
                    i = next(values, i + 1, lowest, highest)) {
                int window = run.firstWindow() + i;
                if (filter.wants(values[i], run.windows(), window)) {
                    candidates.add(new Candidate(run.form(), run.windows(), window, values[i], scores.exact()));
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

    /** Drops the scan tasks that have not started. */
    void cancel() {
        for (List<Run> own : runs) {
            for (Run run : own) {
                run.result().cancel(false);
            }
        }
    }
}
