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
import org.swale.device.shape.scan.KeptTargets;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.schedule.Scheduler;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.query.SearchQuery;

/**
 * One card's part of a wave. The card keeps its windows, scans them for all the queries in one task, returns only each
 * query's highest values, and later rescores all the candidates together.
 */
final class CardWave {

    private final Scheduler scheduler;
    private final Device card;
    private final Scoring scoring;
    private final List<ScanTask.Part> parts = new ArrayList<>();

    /** The same parts, by the class of queries that their windows were cut for. */
    private final Map<List<Integer>, QueryClass> classes = new LinkedHashMap<>();

    private record QueryClass(List<SearchQuery> queries, List<ScanTask.Part> parts) {}

    CardWave(Scheduler scheduler, Device card, Scoring scoring) {
        this.scheduler = scheduler;
        this.card = card;
        this.scoring = scoring;
    }

    void add(List<SearchQuery> queries, ScanTask.Part part) {
        parts.add(part);
        classes.computeIfAbsent(
                        queries.stream().map(SearchQuery::index).toList(),
                        any -> new QueryClass(queries, new ArrayList<>()))
                .parts()
                .add(part);
    }

    /**
     * Queues a task for each class of queries.
     *
     * @param done hears of the cells of each finished task
     */
    void submit(Wave wave, ScanTask.Request request, LongConsumer done) {
        for (QueryClass alike : classes.values()) {
            new ScanTask(scheduler, card, ScanTask.Row.of(alike.queries()), alike.parts(), request).submit(wave, done);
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
        KeptTargets targets = ScanTask.Part.targets(parts);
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
}
