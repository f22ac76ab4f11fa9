package org.swale.search.words;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.swale.database.Database;
import org.swale.schedule.Engine;
import org.swale.scoring.QueryProfile;
import org.swale.search.HitOrder;
import org.swale.search.SearchPlan;
import org.swale.search.query.HitLimits;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.PairScores;
import org.swale.sequence.SequenceBlock;

/**
 * Guesses where {@code --top} will cut off each query's hits, so that the word filter can start from there. In one pass over
 * the database, it scores the few stretches that share most words with a query. A wrong guess costs time, and no hit.
 */
public final class CutOffSurvey {
    /** With fewer query rows, a pass over the words would add more than 5% to a scan that turns out to be needed. */
    private static final long FEWEST_ROWS = 2400;

    /** With fewer targets than this beyond {@code --top}, aligning all that pass the limits costs less than a survey. */
    private static final long MANY_TARGETS = 100;

    private static final long MOST_ENTRIES = 1 << 22;

    /** A query may spend this share of its scan's cells here. */
    private static final int BUDGET_SHARE = 64;

    private static final WordShape WORDS = new WordShape(13, 4);

    /** A stretch needs this share of the query's words. With fewer, its score would not let the filter serve. */
    private static final int LEAST_SHARE = 16;

    /** A close hit seldom reaches further than this beyond its last shared word. */
    private static final int MARGIN = 150;

    private final Engine engine;
    private final SearchPlan plan;
    private final Database database;
    private final List<Shortlist> shortlists = new ArrayList<>();
    private final List<WordCounts.Counted> forms = new ArrayList<>();

    /** How many targets a shortlist holds. */
    private final long places;

    /** A target's stretch that shares most words with a query. */
    private static final class Entry {
        final Stretch stretch;
        final int targetLength;

        /** Negative until it has been scored. */
        int score = -1;

        Entry(Stretch stretch, int targetLength) {
            this.stretch = stretch;
            this.targetLength = targetLength;
        }
    }

    /** One query's likeliest targets so far. */
    private static final class Shortlist {
        final SearchQuery query;
        final List<Entry> entries = new ArrayList<>();

        /** The entries that have been scored, whether or not they have since lost their place. */
        final List<Entry> scored = new ArrayList<>();

        double cells;

        Shortlist(SearchQuery query) {
            this.query = query;
        }
    }

    private CutOffSurvey(Engine engine, SearchPlan plan, Database database) {
        this.engine = engine;
        this.plan = plan;
        this.database = database;
        places = plan.top() + plan.top() / 4L + 2;
    }

    /** For each query, a floor that is likely to leave it {@code --top} hits, or one on every target. It is 0 if there is no guess. */
    public static List<ScoreFloor> guess(Engine engine, SearchPlan plan, Database database, List<SearchQuery> queries) {
        List<ScoreFloor> guesses = new ArrayList<>(Collections.nCopies(queries.size(), new ScoreFloor(0)));
        if (plan.filtersByWords()) {
            WordRules rules = new WordRules(plan);
            List<SearchQuery> chosen = queries.stream()
                    .filter(query -> mayGain(plan, database, rules, query))
                    .toList();
            if (isAffordable(plan, database, chosen)) {
                Iterator<ScoreFloor> found =
                        new CutOffSurvey(engine, plan, database).run(chosen).iterator();
                chosen.forEach(query -> guesses.set(query.index(), found.next()));
            }
        }
        return guesses;
    }

    /** Whether a survey of these queries costs little beside a scan of them, in case it does not spare that. */
    private static boolean isAffordable(SearchPlan plan, Database database, List<SearchQuery> queries) {
        long rows = SearchQuery.rows(queries);
        return rows >= FEWEST_ROWS
                && (long) plan.top() * queries.size() <= MOST_ENTRIES
                && database.estimatedResidues() >= BUDGET_SHARE * (rows / queries.size());
    }

    /** Whether a query would be scanned, or would align very many targets, without a guess at its cut-off. */
    private static boolean mayGain(SearchPlan plan, Database database, WordRules rules, SearchQuery query) {
        ScoreFloor floor =
                new ScoreFloor(HitLimits.of(plan, query, database, 0, false).lowestScore());
        boolean manyTargets = database.size()
                .map(size -> size.sequences() > MANY_TARGETS + plan.top())
                .orElse(true);
        return Demand.of(rules, query.forms().get(0).codes(), floor) == null
                && (manyTargets || (plan.alignments() == 1 && SeedRule.of(plan, query) == null));
    }

    private List<ScoreFloor> run(List<SearchQuery> queries) {
        for (SearchQuery query : queries) {
            shortlists.add(new Shortlist(query.at(shortlists.size())));
            for (SearchQuery.Form form : query.forms()) {
                int length = form.codes().length;
                int needed = Math.max(2, length / WORDS.stride() / LEAST_SHARE);
                WordCounts.Counted counted =
                        new WordCounts.Counted(forms.size(), form.profile().codes(), length + length / 8, needed);
                counted.margin = MARGIN;
                forms.add(counted);
            }
        }
        try (WordPass pass = new WordPass(engine, plan, database, forms.size())) {
            long rows = SearchQuery.rows(queries);
            WordShape shape = WORDS.fitted(rows, database.estimatedResidues());
            List<Sieve> sieves = List.of(new WordCounts(forms, shape, false));
            while (pass.hasNext()) {
                long began = System.nanoTime();
                WordPass.Step step = pass.next(sieves, false);
                shortlists.forEach(shortlist -> enlist(shortlist, step));
                long scored = pass.endedChunk() ? score(step.targets()) : 0;
                engine.stages().add("survey", (long) step.count() * forms.size(), scored, began);
            }
            return shortlists.stream().map(shortlist -> floor(shortlist, pass)).toList();
        }
    }

    private void enlist(Shortlist shortlist, WordPass.Step step) {
        int formsEach = shortlist.query.forms().size();
        int firstForm = shortlist.query.index() * formsEach;
        Map<Integer, Stretch> byTarget = new HashMap<>();
        for (List<Stretch> own : step.stretches().subList(firstForm, firstForm + formsEach)) {
            for (Stretch stretch : own) {
                byTarget.merge(stretch.target(), stretch, (one, other) -> other.value() > one.value() ? other : one);
            }
        }
        if (byTarget.isEmpty()) {
            return;
        }
        List<Entry> entries = shortlist.entries;
        byTarget.forEach((target, stretch) ->
                entries.add(new Entry(stretch, step.targets().length(target))));
        if (entries.size() >= places) {
            entries.sort((one, other) -> other.stretch.value() - one.stretch.value());
            entries.subList((int) places, entries.size()).clear();
            for (WordCounts.Counted form : forms.subList(firstForm, firstForm + formsEach)) {
                form.needed = entries.get(entries.size() - 1).stretch.value() + 1;
            }
        }
    }

    /** Scores the entries that the latest chunk has added, and returns their number. */
    private long score(SequenceBlock targets) {
        PairScores scores = new PairScores(engine, plan.scoring());
        long count = 0;
        for (Shortlist shortlist : shortlists) {
            SearchQuery query = shortlist.query;
            double budget = (double) query.rows() * database.estimatedResidues() / BUDGET_SHARE;
            for (Entry entry : shortlist.entries) {
                if (entry.score < 0) {
                    entry.score = 0;
                    QueryProfile profile = query.forms()
                            .get(entry.stretch.form() % query.forms().size())
                            .profile();
                    shortlist.cells += (double) profile.length() * (entry.stretch.to() - entry.stretch.from());
                    if (shortlist.cells <= budget) {
                        scores.add(
                                profile,
                                narrowed(entry.stretch, profile.codes(), targets)
                                        .codes(targets),
                                score -> entry.score = score);
                        shortlist.scored.add(entry);
                        count++;
                    }
                }
            }
        }
        scores.finish();
        return count;
    }

    /** For a long query, the part of a stretch round the diagonals that have most of its words. */
    private static Stretch narrowed(Stretch stretch, byte[] form, SequenceBlock targets) {
        List<Stretch> parts = new ArrayList<>();
        if (form.length >= BandCounts.LONG_QUERY) {
            new BandCounts(form, new Demand(WORDS, stretch.value() / 2, 0, MARGIN, false))
                    .narrow(targets, stretch, parts);
        }
        return parts.isEmpty() ? stretch : Stretch.joined(parts).get(0);
    }

    private ScoreFloor floor(Shortlist shortlist, WordPass pass) {
        int wanted = (int) Math.min(plan.top(), pass.sequencesRead());
        ScoreFloor.Crowding crowded =
                shortlist.entries.size() >= places ? ScoreFloor.Crowding.CROWDED : ScoreFloor.Crowding.SPARSE;
        if (wanted == 0 || shortlist.scored.size() < wanted) {
            return new ScoreFloor(0, crowded);
        }
        shortlist.scored.sort((one, other) -> other.score - one.score);
        Entry last = shortlist.scored.get(wanted - 1);
        if (plan.order() == HitOrder.SCORE) {
            return new ScoreFloor(last.score, crowded);
        }
        HitLimits limits = HitLimits.of(plan, shortlist.query, database, pass.lettersRead(), true);
        double worst = 0;
        for (Entry entry : shortlist.scored.subList(0, wanted)) {
            worst = Math.max(worst, limits.evalue(entry.score, 0, entry.targetLength));
        }
        return new ScoreFloor(Math.min(last.score, limits.lowestScore(worst)), crowded);
    }
}
