package org.swale.search.words;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.swale.database.Database;
import org.swale.schedule.Engine;
import org.swale.search.SearchPlan;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.CandidateSource;
import org.swale.search.scan.DatabaseScan;

/**
 * Some queries and the candidate source that serves them in one pass over a database.
 *
 * @param queries numbered from 0 again
 * @param places each query's place among those that were given
 * @param filters whether the source is the word filter
 * @param opener starts the pass, which the caller must close
 */
public record SourceChoice(
        List<SearchQuery> queries, List<Integer> places, boolean filters, Supplier<CandidateSource> opener) {
    /** The most queries in one scan. */
    private static final int SCAN_QUERIES = 512;

    /** Fewer query rows are scanned in less time than it takes to read a database's words. */
    private static final long FEWEST_ROWS = 200;

    /**
     * Chooses each query's source: the word filter where the query's floor and the limits let it serve, and otherwise the
     * scan. Below a query's floor, a source may list nothing.
     *
     * @param progress hears of the cells that have been dealt with
     */
    public static List<SourceChoice> of(
            Engine engine,
            SearchPlan plan,
            Database database,
            List<SearchQuery> queries,
            List<ScoreFloor> floors,
            LongConsumer progress) {
        List<WordSource.Filtered> filtered = new ArrayList<>();
        List<Integer> filteredPlaces = new ArrayList<>();
        List<Integer> scannedPlaces = new ArrayList<>();
        boolean filters = plan.filtersByWords() && (plan.isFast() || SearchQuery.rows(queries) >= FEWEST_ROWS);
        WordRules rules = filters ? new WordRules(plan) : null;
        for (int place = 0; place < queries.size(); place++) {
            SearchQuery query = queries.get(place);
            ScoreFloor floor = floors.get(place);
            Demand demand =
                    rules == null ? null : Demand.of(rules, query.forms().get(0).codes(), floor);
            SeedRule seeds = rules == null ? null : SeedRule.of(plan, query);
            if ((demand == null && seeds == null) || floor.crowding() == ScoreFloor.Crowding.HOPELESS) {
                scannedPlaces.add(place);
            } else {
                boolean bySeeds = demand == null
                        || (seeds != null
                                && !floor.crowded()
                                && demand.shape().reach() < seeds.shape().reach());
                filtered.add(new WordSource.Filtered(
                        query.at(filtered.size()),
                        Math.max(1, floor.score()),
                        floor.crowded(),
                        bySeeds ? null : demand,
                        seeds));
                filteredPlaces.add(place);
            }
        }
        List<SourceChoice> choices = new ArrayList<>();
        if (!filtered.isEmpty()) {
            choices.add(new SourceChoice(
                    filtered.stream().map(WordSource.Filtered::query).toList(),
                    filteredPlaces,
                    true,
                    () -> new WordSource(engine, plan, database, filtered, progress)));
        }
        for (int from = 0; from < scannedPlaces.size(); from += SCAN_QUERIES) {
            List<Integer> places = scannedPlaces.subList(from, Math.min(scannedPlaces.size(), from + SCAN_QUERIES));
            List<SearchQuery> scanned = new ArrayList<>();
            places.forEach(place -> scanned.add(queries.get(place).at(scanned.size())));
            choices.add(new SourceChoice(
                    scanned, places, false, () -> new DatabaseScan(engine, plan, database, scanned, progress)));
        }
        return choices;
    }
}
