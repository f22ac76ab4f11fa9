package org.swale.search.words;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.swale.database.Database;
import org.swale.device.shape.scan.TopValues;
import org.swale.schedule.Engine;
import org.swale.scoring.QueryProfile;
import org.swale.search.SearchPlan;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.Candidate;
import org.swale.search.scan.CandidateSource;
import org.swale.search.scan.PairScores;
import org.swale.search.scan.TargetWindows;
import org.swale.search.scan.Wave;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/**
 * The candidate source of DNA searches that skips the windows whose shared words prove that they hold no wanted alignment.
 * Its windows do not overlap. Down to a query's floor, each has just the alignments that the whole target has there.
 */
final class WordSource implements CandidateSource {
    /** A target of up to so many query lengths is aligned whole. */
    private static final int WHOLE_TARGET = 3;

    /** Looking up a target's word takes about as long as counting so many postings. */
    private static final long POSTINGS_A_READING = 4;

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

    /** A query and how it is filtered: by its demand if it has one, and otherwise by its seed rule. */
    record Filtered(
            SearchQuery query,
            int floor,
            @Nullable Demand demand,
            @Nullable SeedRule seeds) {}

    WordSource(Engine engine, SearchPlan plan, Database database, List<Filtered> queries, LongConsumer progress) {
        this.engine = engine;
        rules = new WordRules(plan);
        this.plan = plan;
        this.queries = withFewShapes(queries, rules);
        rows = SearchQuery.rows(queries.stream().map(Filtered::query).toList());
        residues = database.estimatedResidues();
        this.progress = progress;
        formsEach = plan.strands().size();

        flanks = new Flanks(
                engine,
                plan,
                rules,
                this::profile,
                form -> queries.get(form / formsEach).floor());
        pass = new WordPass(engine, plan, database, formsEach * queries.size());
    }

    /** Each shape costs a reading of the database. So queries take the shortest words in use, unless they are too many. */
    private static List<Filtered> withFewShapes(List<Filtered> queries, WordRules rules) {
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
                        && rows.getOrDefault(demand.shape(), 0L) <= POSTINGS_A_READING << 2 * shape.length()) {
                    demand = Objects.requireNonNullElse(
                            Demand.of(rules, query.query().forms().get(0).codes(), query.floor(), shape), demand);
                }
            }
            fitted.add(new Filtered(query.query(), query.floor(), demand, query.seeds()));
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
                counted.computeIfAbsent(demand.shape().fitted(rows, residues), any -> new ArrayList<>())
                        .add(new WordCounts.Counted(form, codes, codes.length + demand.gaps(), demand.words()));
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
        return pass.all(builders);
    }

    @Override
    public String name() {
        return "words";
    }

    @Override
    public boolean hasNext() {
        return pass.hasNext();
    }

    @Override
    public Wave next() {
        sieves = sieves.isEmpty() ? sieves() : sieves;
        WordPass.Step step = pass.next(sieves, true);
        List<Callable<List<Stretch>>> tasks = new ArrayList<>();
        for (List<Stretch> own : step.stretches()) {
            if (!own.isEmpty()) {
                tasks.add(() -> bounded(step.targets(), own));
            }
        }
        List<List<Stretch>> found = new ArrayList<>(pass.all(tasks));
        found.removeIf(List::isEmpty);
        flanks.close(step.targets(), found, form -> {
            Demand demand = queries.get(form / formsEach).demand();
            return demand == null || demand.byLimits();
        });

        progress.accept(rows * step.residues());
        return wave(step, found);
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
            if (demand == null || isConvincing(targets, stretch, codes.length, demand)) {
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
                    ? rules.highestScore(codes.length)
                    : rules.bound(
                            codes.length,
                            demand.shape().reach(),
                            (long) stretch.value() * demand.shape().stride() + demand.wildWords());
            long room = length / WHOLE_TARGET <= codes.length ? length : 0;
            bounded.add(stretch.between(stretch.from() - room, stretch.to() + room, length)
                    .withValue(bound));
        }
        return Stretch.joined(bounded);
    }

    /** Whether a second count would cost more than it could save, or could not count the stretch's wild words. */
    private boolean isConvincing(SequenceBlock targets, Stretch stretch, int queryLength, Demand demand) {
        boolean convincing = queryLength < 4L * stretch.value() * demand.shape().stride()
                && stretch.to() - stretch.from() < 4L * queryLength;
        int start = targets.starts()[stretch.target()];
        for (int at = stretch.from(); !convincing && rules.hasWildTargets() && at < stretch.to(); at++) {
            convincing = targets.codes().get(start + at) >= Alphabet.DNA.unambiguous();
        }
        return convincing;
    }

    private Wave wave(WordPass.Step step, List<List<Stretch>> found) {
        int count = found.stream().mapToInt(List::size).sum();
        int[] targets = new int[count];
        int[] offsets = new int[count];
        int[] lengths = new int[count];
        int window = 0;
        for (List<Stretch> own : found) {
            for (Stretch stretch : own) {
                targets[window] = stretch.target();
                offsets[window] = stretch.from();
                lengths[window++] = stretch.to() - stretch.from();
            }
        }
        TargetWindows windows = new TargetWindows(step.chunk(), step.targets(), targets, offsets, lengths);
        Wave wave = new Wave(queries.size());
        wave.examine((long) step.count() * formsEach * queries.size());
        window = 0;
        for (List<Stretch> own : found) {
            int form = own.get(0).form();
            int[] bounds = new int[own.size()];
            Arrays.setAll(bounds, stretch -> own.get(stretch).value());
            wave.add(
                    queries.get(form / formsEach).query(),
                    new Bounds(
                            form % formsEach,
                            windows,
                            TopValues.ofAll(bounds, false).shifted(window)));
            window += own.size();
        }
        return wave;
    }

    /** One form's windows in a wave. */
    private record Bounds(int form, TargetWindows windows, TopValues list) implements Wave.Values {
        @Override
        public Candidate candidate(int number, int value, boolean exact) {
            return new Candidate(form, windows, number, value, exact);
        }
    }

    /** A candidate below its query's floor is dropped, since its window may hold only a part of its alignment. */
    @Override
    public void rescore(List<List<Candidate>> candidates) {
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

    @Override
    public long lettersRead() {
        return pass.lettersRead();
    }

    @Override
    public void close() {
        pass.close();
    }
}
