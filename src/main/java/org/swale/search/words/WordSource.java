package org.swale.search.words;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.database.Database;
import org.swale.schedule.Engine;
import org.swale.scoring.QueryProfile;
import org.swale.search.SearchPlan;
import org.swale.search.query.HitLimits;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.Candidate;
import org.swale.search.scan.CandidateSource;
import org.swale.search.scan.PairScores;
import org.swale.search.scan.Wave;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/**
 * The candidate source of DNA searches that skips the windows whose shared words prove that they hold no wanted alignment.
 * Its windows do not overlap. Down to a query's floor, each has just the alignments that the whole target has there.
 */
final class WordSource implements CandidateSource {
    /** A short target of up to so many query lengths is aligned whole. */
    private static final int WHOLE_TARGET = 3;

    /** Looking up a target's word takes about as long as counting so many postings. */
    private static final long POSTINGS_A_READING = 4;

    /** Where so many short targets have a form's words at once, they are its relatives, and the cut-off will drop most. */
    private static final int CROWD = 16;

    private final Engine engine;
    private final SearchPlan plan;
    private final List<Filtered> queries;
    private final LongConsumer progress;
    private final int formsEach;
    private final long rows;
    private final long residues;
    private final WordRules rules;
    private final WordPass pass;
    private final Flanks flanks;
    private List<Sieve> sieves = List.of();

    /** Absent unless queries may be given up. */
    private @Nullable FilterCosts costs;

    /** Each form's part in a count, if it has one. */
    private final WordCounts.@Nullable Counted[] counts;

    /** The queries whose windows may lack alignments that pass the limits, since those are below the cut-off. */
    private final BitSet partial = new BitSet();

    /** A query and how it is filtered: by its demand if it has one, and otherwise by its seed rule. */
    record Filtered(
            SearchQuery query,
            int floor,
            boolean crowded,
            @Nullable Demand demand,
            @Nullable SeedRule seeds) {}

    WordSource(Engine engine, SearchPlan plan, Database database, List<Filtered> queries, LongConsumer progress) {
        this.engine = engine;
        rules = new WordRules(plan);
        this.plan = plan;
        this.queries = withFewShapes(queries, rules, database.estimatedResidues());
        rows = SearchQuery.rows(queries.stream().map(Filtered::query).toList());
        residues = database.estimatedResidues();
        this.progress = progress;
        formsEach = plan.strands().size();
        counts = new WordCounts.Counted[formsEach * queries.size()];
        for (Filtered query : queries) {
            partial.set(
                    query.query().index(),
                    query.floor()
                            > Math.max(
                                    1,
                                    HitLimits.of(plan, query.query(), database, 0, false)
                                            .lowestScore()));
        }

        flanks = new Flanks(
                engine,
                plan,
                rules,
                this::profile,
                form -> queries.get(form / formsEach).floor());
        pass = new WordPass(engine, plan, database, formsEach * queries.size());
    }

    /** Each shape costs a reading of the database. So queries take the shortest words in use, unless they are too many. */
    private static List<Filtered> withFewShapes(List<Filtered> queries, WordRules rules, long residues) {
        Map<WordShape, Long> rows = new HashMap<>();
        for (Filtered query : queries) {
            if (query.demand() != null) {
                rows.merge(query.demand().shape(), query.query().rows(), Long::sum);
            }
        }
        List<WordShape> shapes = rows.keySet().stream()
                .filter(shape -> shape.stride() == 1)
                .sorted(Comparator.comparingInt(WordShape::length))
                .toList();
        List<Filtered> fitted = new ArrayList<>();
        for (Filtered query : queries) {
            Demand demand = query.demand();
            for (WordShape shape : shapes) {
                if (demand != null
                        && shape.length() < demand.shape().length()
                        && rows.getOrDefault(demand.shape(), 0L)
                                <= Math.min(
                                        residues / WordShape.LOOKUPS_A_WORD,
                                        POSTINGS_A_READING << 2 * Math.min(shape.length(), BlockCounts.LONGEST_WORD))) {
                    demand = Objects.requireNonNullElse(
                            Demand.of(rules, query.query().forms().get(0).codes(), query.floor(), shape), demand);
                }
            }
            fitted.add(new Filtered(query.query(), query.floor(), query.crowded(), demand, query.seeds()));
        }
        return fitted;
    }

    private QueryProfile profile(int form) {
        return queries.get(form / formsEach)
                .query()
                .forms()
                .get(form % formsEach)
                .profile();
    }

    private List<Sieve> sieves() {
        Map<WordShape, List<WordCounts.Counted>> counted = new LinkedHashMap<>();
        Map<WordShape, List<SeedFinder.Seeded>> seeded = new LinkedHashMap<>();
        for (int form = 0; form < formsEach * queries.size(); form++) {
            Filtered query = queries.get(form / formsEach);
            Demand demand = query.demand();
            byte[] codes = profile(form).codes();
            if (demand != null) {
                WordCounts.Counted count =
                        new WordCounts.Counted(form, codes, codes.length + demand.gaps(), demand.words());
                counts[form] = count;
                counted.computeIfAbsent(demand.shape().fitted(rows, residues), any -> new ArrayList<>())
                        .add(count);
            } else {
                SeedRule rule = Objects.requireNonNull(query.seeds());
                seeded.computeIfAbsent(rule.shape().fitted(rows, residues), any -> new ArrayList<>())
                        .add(new SeedFinder.Seeded(form, profile(form), rule));
            }
        }
        List<Callable<Sieve>> builders = new ArrayList<>();
        counted.forEach((shape, forms) -> {
            for (List<WordCounts.Counted> alike : forms.stream()
                    .collect(Collectors.partitioningBy(form ->
                            shape.length() <= BlockCounts.LONGEST_WORD && form.span <= BlockCounts.LONGEST_SPAN))
                    .values()) {
                if (!alike.isEmpty()) {
                    builders.add(() -> new WordCounts(alike, shape, rules.hasWildTargets()));
                }
            }
        });
        seeded.forEach((shape, forms) -> builders.add(() -> new SeedFinder(forms, shape)));
        return pass.workers.all(builders);
    }

    @Override
    public String name() {
        return "words";
    }

    @Override
    public boolean hasNext() {
        return pass.hasNext() && !IntStream.range(0, queries.size()).allMatch(this::gaveUp);
    }

    @Override
    public void allowGivingUp() {
        costs = new FilterCosts(queries.size(), residues);
    }

    @Override
    public boolean gaveUp(int query) {
        return costs != null && costs.gaveUp(query);
    }

    @Override
    public void raise(int query, int floor) {
        Demand demand = queries.get(query).demand();
        for (int form = query * formsEach; demand != null && form < (query + 1) * formsEach; form++) {
            WordCounts.Counted count = counts[form];
            int words = gaveUp(query)
                    ? Integer.MAX_VALUE
                    : demand.wordsForScore(rules, profile(form).length(), floor);
            if (count != null && words > count.needed) {
                count.needed = words;
                partial.set(query);
            }
        }
    }

    @Override
    public Wave next() {
        sieves = sieves.isEmpty() ? sieves() : sieves;
        WordPass.Step step = pass.next(sieves, true);
        List<List<Stretch>> sifted = step.stretches().stream()
                .filter(own -> !own.isEmpty() && !gaveUp(own.get(0).form() / formsEach))
                .toList();
        for (List<Stretch> own : sifted) {
            if (costs != null) {
                costs.list(own.get(0).form() / formsEach, own.size());
            }
        }
        List<List<Stretch>> found = pass.workers.each(sifted, own -> bounded(step.targets(), own));
        found.removeIf(List::isEmpty);
        flanks.close(step.targets(), found, form -> {
            Demand demand = queries.get(form / formsEach).demand();
            return demand == null || demand.byLimits();
        });

        progress.accept(rows * step.residues());
        return new StretchWave(
                        step, queries.stream().map(Filtered::query).toList(), found, query -> !partial.get(query))
                .wave();
    }

    /** One form's stretches, narrowed where their words may be shared by chance, each with a bound on its score. */
    private List<Stretch> bounded(SequenceBlock targets, List<Stretch> sifted) {
        int form = sifted.get(0).form();
        byte[] codes = profile(form).codes();
        Filtered query = queries.get(form / formsEach);
        Demand demand = query.demand();
        List<Stretch> narrowed = new ArrayList<>();
        BandCounts bands = null;
        for (Stretch stretch : Stretch.joined(sifted)) {
            boolean related = sifted.size() > CROWD && targets.length(stretch.target()) <= BandCounts.LONG_QUERY;
            if (demand == null || related || isConvincing(targets, stretch, codes.length, demand)) {
                narrowed.add(stretch);
            } else {
                bands = bands != null ? bands : new BandCounts(codes, demand);
                bands.narrow(targets, stretch, narrowed);
            }
        }
        List<Stretch> bounded = new ArrayList<>();
        for (Stretch stretch : narrowed) {
            int length = targets.length(stretch.target());
            int bound = demand == null
                    ? rules.highestScore(Math.min(codes.length, length))
                    : rules.bound(
                            codes.length,
                            demand.shape().reach(),
                            (long) stretch.value() * demand.shape().stride() + demand.wildWords());
            long room = length <= Math.min(WHOLE_TARGET * (long) codes.length, BandCounts.LONG_QUERY) ? length : 0;
            Stretch roomy = stretch.alongQuery()
                    ? stretch
                    : stretch.between(stretch.from() - room, stretch.to() + room, length);
            bounded.add(roomy.withValue(bound));
        }
        return Stretch.joined(bounded);
    }

    /** Whether a second count would cost more than it could save, or could not count the stretch's wild words. */
    private boolean isConvincing(SequenceBlock targets, Stretch stretch, int queryLength, Demand demand) {
        boolean convincing = queryLength < 4L * stretch.value() * demand.shape().stride()
                && stretch.to() - stretch.from() < 4L * queryLength
                && queryLength < BandCounts.LONG_QUERY;
        int start = targets.starts()[stretch.target()];
        for (int at = stretch.from(); !convincing && rules.hasWildTargets() && at < stretch.to(); at++) {
            convincing = targets.codes().get(start + at) >= Alphabet.DNA.unambiguous();
        }
        return convincing;
    }

    /** A candidate below its query's floor is dropped, since its window may hold only a part of its alignment. */
    @Override
    public void rescore(List<List<Candidate>> candidates) {
        if (plan.limits().identity() > 0) {
            charge(candidates, false);
            pass.workers.each(
                    queries.stream()
                            .map(Filtered::query)
                            .filter(query -> !candidates.get(query.index()).isEmpty())
                            .toList(),
                    query -> dropByEdits(query, candidates.get(query.index())));
        }
        charge(candidates, true);
        PairScores scores = new PairScores(engine, plan.scoring());
        for (Filtered query : queries) {
            for (Candidate candidate : candidates.get(query.query().index())) {
                scores.add(query.query(), candidate);
            }
        }
        scores.finish();
        for (Filtered query : queries) {
            candidates.get(query.query().index()).removeIf(candidate -> candidate.score < query.floor());
        }
    }

    /** Adds up what the next step would cost, and drops the candidates of the queries that are then given up. */
    private void charge(List<List<Candidate>> candidates, boolean scoring) {
        for (Filtered query : queries) {
            List<Candidate> own = candidates.get(query.query().index());
            if (costs != null && !own.isEmpty()) {
                costs.align(query.query(), own, scoring);
                costs.review(query, lettersRead());
            }
            if (gaveUp(query.query().index())) {
                own.clear();
            }
        }
    }

    private boolean dropByEdits(SearchQuery query, List<Candidate> candidates) {
        @Nullable EditCheck[] checks = new EditCheck[formsEach];
        Arrays.setAll(
                checks,
                form -> EditCheck.of(plan, query.forms().get(form).profile().codes()));
        return candidates.removeIf(candidate -> {
            EditCheck check = checks[candidate.form];
            return check != null && !check.admits(candidate.codes());
        });
    }

    @Override
    public long lettersRead() {
        return pass.lettersRead();
    }

    @Override
    public void close() {
        pass.close();
    }
}
