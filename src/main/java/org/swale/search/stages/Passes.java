package org.swale.search.stages;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.swale.database.Database;
import org.swale.database.DatabasePass;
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
     * Each query's best matches. A query may start from a guess at its cut-off, and is searched again if that proves too high.
     *
     * @param judgeAll whether the final matches must all be aligned and judged
     * @param last whether the database is not needed afterwards
     */
    List<TopHits> run(List<SearchQuery> queries, boolean judgeAll, boolean last) {
        // The word filter goes further once it knows the E-values and the number of targets.
        boolean quickToCount =
                plan.filtersByWords() && database.estimatedResidues() < Math.min(QUICKLY_READ, engine.memory() / 4);
        if ((plan.ranksBySize() || quickToCount) && database.size().isEmpty()) {
            try (DatabasePass counting = database.pass(plan.alphabets().target(), engine.memory() / 4 * 3)) {
                counting.forEachRemaining(chunk -> {});
            }
        }
        List<ScoreFloor> guesses = CutOffSurvey.guess(engine, plan, database, queries);
        List<TopHits> tops = search(queries, guesses, judgeAll, last, progress);
        List<SearchQuery> again = new ArrayList<>();
        List<ScoreFloor> cutOffs = new ArrayList<>();
        for (SearchQuery query : queries) {
            TopHits top = tops.get(query.index());
            if (top.floor() < top.searchedFrom() && !hasEveryTarget(top)) {
                again.add(query);
                cutOffs.add(
                        new ScoreFloor(top.floor(), guesses.get(query.index()).crowded()));
            }
        }
        List<TopHits> corrected = search(again, cutOffs, judgeAll, false, cells -> {});
        for (int place = 0; place < again.size(); place++) {
            tops.set(again.get(place).index(), corrected.get(place));
        }
        return tops;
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
            floors.add(new ScoreFloor(
                    Math.max(lowest, guesses.get(place).score()),
                    guesses.get(place).crowded()));
        }
        List<SourceChoice> choices = SourceChoice.of(engine, plan, database, queries, floors, done);
        if (last && choices.size() == 1 && guesses.stream().allMatch(guess -> guess.score() == 0)) {
            database.expectLastPass();
        }
        TopHits[] tops = new TopHits[queries.size()];
        for (SourceChoice choice : choices) {
            List<TopHits> own = new ArrayList<>();
            for (SearchQuery query : choice.queries()) {
                int place = choice.places().get(query.index());
                int from = choice.filters() ? guesses.get(place).score() : 0;
                tops[place] = new TopHits(HitLimits.of(plan, query, database, 0, false), from);
                own.add(tops[place]);
            }
            try (CandidateSource source = choice.opener().get()) {
                pipeline.run(source, own, judgeAll);
            }
        }
        return Arrays.asList(tops);
    }
}
