package org.swale.search.stages;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.swale.database.Database;
import org.swale.schedule.Engine;
import org.swale.search.SearchPlan;
import org.swale.search.query.HitLimits;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.CandidateSource;
import org.swale.search.words.CutOffSurvey;
import org.swale.search.words.ScoreFloor;
import org.swale.search.words.SourceChoice;

/** The passes over a database that answer one batch of queries. Each query takes the source of candidates that suits it. */
final class Passes {
    /** A database of fewer residues is read in a tenth of a second or so, and then kept. */
    private static final long QUICKLY_READ = 64 << 20;

    private final Engine engine;
    private final SearchPlan plan;
    private final Database database;
    private final Pipeline pipeline;
    private final LongConsumer progress;

    Passes(Engine engine, SearchPlan plan, Database database, Pipeline pipeline, LongConsumer progress) {
        this.engine = engine;
        this.plan = plan;
        this.database = database;
        this.pipeline = pipeline;
        this.progress = progress;
    }

    /**
     * Each query's best matches. A query may start from a guess at its cut-off, and is searched again if that proves too high,
     * or if the word filter gives it up.
     *
     * @param judgeAll whether the final matches must all be aligned and judged
     * @param last whether the database is not needed afterwards
     */
    List<TopHits> run(List<SearchQuery> queries, boolean judgeAll, boolean last) {
        // The word filter goes further once it knows the E-values and the number of targets.
        boolean quickToCount =
                plan.filtersByWords() && database.estimatedResidues() < Math.min(QUICKLY_READ, engine.memory() / 4);
        if (plan.ranksBySize() || quickToCount) {
            database.sizeByCounting(plan.alphabets().target(), engine.memory() / 4 * 3);
        }
        return search(queries, CutOffSurvey.guess(engine, plan, database, queries), judgeAll, last, progress);
    }

    /** Whether no lower score could add a match or improve one. */
    private boolean hasEveryTarget(TopHits top) {
        return database.size()
                        .map(size -> size.sequences() == top.matches().size())
                        .orElse(false)
                && top.matches().stream().allMatch(match -> match.score() >= top.searchedFrom());
    }

    private List<TopHits> search(
            List<SearchQuery> queries, List<ScoreFloor> guesses, boolean judgeAll, boolean last, LongConsumer done) {
        List<ScoreFloor> floors = new ArrayList<>();
        for (int place = 0; place < queries.size(); place++) {
            int lowest = plan.filtersByWords()
                    ? HitLimits.of(plan, queries.get(place), database, 0, false).lowestScore()
                    : 0;
            floors.add(guesses.get(place)
                    .withScore(Math.max(lowest, guesses.get(place).score())));
        }
        List<SourceChoice> choices = SourceChoice.of(engine, plan, database, queries, floors, done);
        if (last && choices.size() == 1 && guesses.stream().allMatch(guess -> guess.score() == 0)) {
            database.expectLastPass(!choices.get(0).filters());
        }
        TopHits[] tops = new TopHits[queries.size()];
        Map<Integer, ScoreFloor> again = new TreeMap<>();
        for (SourceChoice choice : choices) {
            List<TopHits> own = new ArrayList<>();
            for (SearchQuery query : choice.queries()) {
                int place = choice.places().get(query.index());
                int from = choice.filters() ? guesses.get(place).score() : 0;
                tops[place] = new TopHits(HitLimits.of(plan, query, database, 0, false), from);
                own.add(tops[place]);
            }
            try (CandidateSource source = choice.opener().get()) {
                source.allowGivingUp();
                pipeline.run(source, own, judgeAll);
                for (int query = 0; query < own.size(); query++) {
                    int place = choice.places().get(query);
                    TopHits top = own.get(query);
                    if (source.gaveUp(query)) {
                        again.put(place, guesses.get(place).moreCrowded());
                    } else if (top.floor() < top.searchedFrom() && !hasEveryTarget(top)) {
                        again.put(place, guesses.get(place).withScore(top.floor()));
                    }
                }
            }
        }
        if (!again.isEmpty()) {
            List<SearchQuery> unfinished =
                    again.keySet().stream().map(queries::get).toList();
            Iterator<TopHits> corrected = search(unfinished, List.copyOf(again.values()), judgeAll, false, cells -> {})
                    .iterator();
            again.keySet().forEach(place -> tops[place] = corrected.next());
        }
        return Arrays.asList(tops);
    }
}
