package org.swale.search.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.shape.scan.KeptBlock;
import org.swale.device.shape.scan.KeptTargets;
import org.swale.device.shape.scan.TopValues;
import org.swale.device.shape.scan.TopValuesWork;
import org.swale.schedule.Scheduler;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.query.SearchQuery;

/**
 * Some forms of queries against some windows, as one task for any device. It returns a list of each form's highest
 * values.
 */
final class ScanTask {
    /** After a second scan, a list this many times longer is kept, for the candidates of further rounds. */
    private static final long LONGER = 4;

    private final Scheduler scheduler;
    private final @Nullable Device card;
    private final List<Row> rows;
    private final List<Part> parts;
    private final TopValuesWork work;

    /** One form of a query. */
    record Row(SearchQuery query, int form) {
        static List<Row> of(List<SearchQuery> queries) {
            List<Row> rows = new ArrayList<>();
            for (SearchQuery query : queries) {
                for (int form = 0; form < query.forms().size(); form++) {
                    rows.add(new Row(query, form));
                }
            }
            return rows;
        }

        QueryProfile profile() {
            return query.forms().get(form).profile();
        }
    }

    /**
     * Consecutive windows of a chunk.
     *
     * @param block not empty
     */
    record Part(TargetWindows windows, int firstWindow, KeptBlock block) {
        static KeptTargets targets(List<Part> parts) {
            return KeptTargets.of(parts.stream().map(Part::block).toList());
        }
    }

    /**
     * What a wave's scans should return.
     *
     * @param floors for each query, a value below which nothing is likely to be asked for
     * @param wanted how many windows a card should list for each form. Other devices list all from the floor up.
     * @param bounding whether upper bounds will do
     */
    record Request(Scoring scoring, Recurrence recurrence, int[] floors, int wanted, boolean bounding) {}

    /** A task for the card that keeps these parts, or with no card for whichever device is free. */
    ScanTask(Scheduler scheduler, @Nullable Device card, List<Row> rows, List<Part> parts, Request request) {
        this.scheduler = scheduler;
        this.card = card;
        this.rows = rows;
        this.parts = parts;
        List<QueryProfile> profiles = new ArrayList<>();
        int[] floors = new int[rows.size()];
        for (Row row : rows) {
            floors[profiles.size()] = request.floors()[row.query().index()];
            profiles.add(row.profile());
        }
        int wanted = card == null ? Integer.MAX_VALUE : request.wanted();
        work = new TopValuesWork(
                profiles,
                floors,
                Part.targets(parts),
                request.scoring(),
                request.recurrence(),
                wanted,
                request.bounding());
    }

    /**
     * Queues the task in the background, as part of a wave.
     *
     * @param done hears of its cells when it has finished
     */
    void submit(Wave wave, LongConsumer done) {
        add(wave, scheduler.topValues(card, work, true, done));
    }

    /** Gives a wave this task's result. */
    void add(Wave wave, Future<List<TopValues>> result) {
        wave.examine((long) rows.size() * work.targets().count());
        for (int row = 0; row < rows.size(); row++) {
            wave.add(rows.get(row).query(), new RowValues(result, row));
        }
    }

    /** One form's values. */
    private final class RowValues implements Wave.Values {
        private final Future<List<TopValues>> result;
        private final int row;

        /** Takes the place of the task's list once that has proved too short. */
        private @Nullable TopValues longer;

        RowValues(Future<List<TopValues>> result, int row) {
            this.result = result;
            this.row = row;
        }

        @Override
        public TopValues list() {
            return longer != null ? longer : Scheduler.await(result).get(row);
        }

        /** A list that was too short, as with thousands of equal scores, costs another scan for this form. */
        @Override
        public TopValues listFrom(int lowest) {
            TopValues list = list();
            if (lowest <= list.highestLeftOut()) {
                TopValuesWork all = new TopValuesWork(
                        work.queries().subList(row, row + 1),
                        new int[] {Math.min(lowest, work.floors()[row])},
                        work.targets(),
                        work.scoring(),
                        work.recurrence(),
                        Integer.MAX_VALUE,
                        work.bounding());
                list = Scheduler.await(scheduler.topValues(card, all, false, cells -> {}))
                        .get(0);
                longer = list.best((int) Math.min(Integer.MAX_VALUE, LONGER * work.wanted()), 0);
            }
            return list;
        }

        @Override
        public Candidate candidate(int number, int value, boolean exact) {
            int range = work.targets().rangeOf(number);
            Part part = parts.get(range);
            int window = part.firstWindow() + work.targets().index(range, number);
            return new Candidate(rows.get(row).form(), part.windows(), window, value, exact);
        }

        @Override
        public void cancel() {
            result.cancel(false);
        }
    }
}
