package org.swale.search.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.shape.scan.KeptBlock;
import org.swale.device.shape.scan.KeptTargets;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.Selection;
import org.swale.device.shape.scan.SelectionWork;
import org.swale.schedule.Scheduler;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.query.SearchQuery;

/**
 * One card's part of a wave. The card keeps its windows, scans them for all the queries in one task, returns only each
 * query's highest values, and later rescores all the candidates together.
 */
final class CardWave {
    /** After a second scan, a list this many times longer is kept, for the candidates of further rounds. */
    private static final long LONGER = 4;

    private final Scheduler scheduler;
    private final Device card;
    private final Scoring scoring;
    private final List<Part> parts = new ArrayList<>();

    /**
     * Consecutive windows of a chunk, for some of the queries.
     *
     * @param block not empty
     */
    record Part(List<SearchQuery> queries, TargetWindows windows, int firstWindow, KeptBlock block) {}

    /**
     * What a scan should return.
     *
     * @param floors for a query, a value below which nothing is likely to be asked for
     * @param wanted how many windows to list for each form of a query
     * @param bounding whether upper bounds will do
     */
    record Request(ToIntFunction<SearchQuery> floors, int wanted, boolean bounding) {}

    CardWave(Scheduler scheduler, Device card, Scoring scoring) {
        this.scheduler = scheduler;
        this.card = card;
        this.scoring = scoring;
    }

    void add(Part part) {
        parts.add(part);
    }

    private static KeptTargets targets(List<Part> parts) {
        return KeptTargets.of(parts.stream().map(Part::block).toList());
    }

    /**
     * Queues a task for each class of queries.
     *
     * @param done hears of the cells of each finished task
     */
    void submit(Wave wave, Request request, LongConsumer done) {
        Map<List<Integer>, List<Part>> classes = new LinkedHashMap<>();
        for (Part part : parts) {
            classes.computeIfAbsent(
                            part.queries().stream().map(SearchQuery::index).toList(), any -> new ArrayList<>())
                    .add(part);
        }
        for (List<Part> own : classes.values()) {
            List<SearchQuery> queries = own.get(0).queries();
            List<QueryProfile> profiles = new ArrayList<>();
            int[] floors = new int
                    [queries.stream().mapToInt(query -> query.forms().size()).sum()];
            for (SearchQuery query : queries) {
                int floor = request.floors().applyAsInt(query);
                for (SearchQuery.Form form : query.forms()) {
                    floors[profiles.size()] = floor;
                    profiles.add(form.profile());
                }
            }
            SelectionWork work =
                    new SelectionWork(profiles, floors, targets(own), scoring, request.wanted(), request.bounding());
            Future<List<Selection>> result = scheduler.selections(card, work, true, done);
            int row = 0;
            for (SearchQuery query : queries) {
                for (int form = 0; form < query.forms().size(); form++) {
                    wave.add(query, new Listed(form, own, work, result, row++));
                }
            }
        }
    }

    /**
     * Queues one task for all the candidates on this card, and takes them out of the lists.
     *
     * @param open each query's candidates that are not exact, and that no task has taken yet
     * @return null if there are none; else the cells that it took, once the candidates have their scores
     */
    @Nullable
    Future<Long> rescore(List<SearchQuery> queries, List<List<Candidate>> open) {
        KeptTargets targets = targets(parts);
        Map<TargetWindows, Integer> ranges = new IdentityHashMap<>();
        parts.forEach(part -> ranges.put(part.windows(), ranges.size()));
        ToIntFunction<Candidate> numberOf = candidate -> {
            Integer range = ranges.get(candidate.windows);
            int index = range == null ? -1 : candidate.window - parts.get(range).firstWindow();
            return range == null
                            || index < 0
                            || index >= targets.ranges().get(range).count()
                    ? -1
                    : targets.first(range) + index;
        };
        List<QueryProfile> profiles = new ArrayList<>();
        List<List<Candidate>> taken = new ArrayList<>();
        for (SearchQuery query : queries) {
            Map<Integer, List<Candidate>> byForm = new TreeMap<>();
            List<Candidate> elsewhere = new ArrayList<>();
            for (Candidate candidate : open.get(query.index())) {
                boolean here = numberOf.applyAsInt(candidate) >= 0;
                (here ? byForm.computeIfAbsent(candidate.form, any -> new ArrayList<>()) : elsewhere).add(candidate);
            }
            open.set(query.index(), elsewhere);
            byForm.forEach((form, own) -> {
                profiles.add(query.forms().get(form).profile());
                taken.add(own);
            });
        }
        if (taken.isEmpty()) {
            return null;
        }
        int[][] chosen = new int[taken.size()][];
        Arrays.setAll(chosen, row -> taken.get(row).stream().mapToInt(numberOf).toArray());
        RescoreWork work = new RescoreWork(profiles, chosen, targets, scoring);
        return scheduler.rescore(card, work, scores -> {
            for (int row = 0; row < scores.length; row++) {
                for (int pick = 0; pick < scores[row].length; pick++) {
                    taken.get(row).get(pick).score = scores[row][pick];
                    taken.get(row).get(pick).exact = true;
                }
            }
            return work.cells();
        });
    }

    /** One form's values in the parts of one task. */
    private final class Listed implements Wave.Values {
        private final int form;
        private final List<Part> own;
        private final SelectionWork work;
        private final Future<List<Selection>> result;
        private final int row;
        /** Takes the place of the task's list once that has proved too short. */
        private @Nullable Selection longer;

        Listed(int form, List<Part> own, SelectionWork work, Future<List<Selection>> result, int row) {
            this.form = form;
            this.own = own;
            this.work = work;
            this.result = result;
            this.row = row;
        }

        private Selection list() {
            return longer != null ? longer : Scheduler.await(result).get(row);
        }

        @Override
        public int count(int[] bins) {
            Selection list = list();
            Selection.count(list.values(), bins);
            return list.highestLeftOut();
        }

        /** A list that was too short, as with thousands of equal scores, costs another scan for this form. */
        @Override
        public void collect(int lowest, int highest, Wave.Filter filter, List<Candidate> candidates) {
            Selection list = list();
            if (lowest <= list.highestLeftOut()) {
                SelectionWork all = new SelectionWork(
                        work.queries().subList(row, row + 1),
                        new int[] {Math.min(lowest, work.floors()[row])},
                        work.targets(),
                        scoring,
                        Integer.MAX_VALUE,
                        work.bounding());
                list = Scheduler.await(scheduler.selections(card, all, false, cells -> {}))
                        .get(0);
                longer = list.best((int) Math.min(Integer.MAX_VALUE, LONGER * work.wanted()), 0);
            }
            for (int pick = 0; pick < list.values().length; pick++) {
                int value = list.values()[pick];
                if (value >= lowest && value <= highest) {
                    int range = work.targets().rangeOf(list.targets()[pick]);
                    Part part = own.get(range);
                    int window = part.firstWindow() + work.targets().index(range, list.targets()[pick]);
                    if (filter.wants(value, part.windows(), window)) {
                        boolean exact = list.exact() && value != ScanKernel.OVERFLOW;
                        candidates.add(new Candidate(form, part.windows(), window, value, exact));
                    }
                }
            }
        }

        @Override
        public void cancel() {
            result.cancel(false);
        }
    }
}
