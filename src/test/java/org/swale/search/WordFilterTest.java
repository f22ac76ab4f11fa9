package org.swale.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Depth;
import org.swale.alignment.Strands;
import org.swale.database.Database;
import org.swale.io.Alphabets;
import org.swale.scoring.Scoring;
import org.swale.search.stages.Search;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.Listener;
import org.swale.support.StageMeter;

/** DNA searches that skip windows by their words, against those that skip nothing. */
class WordFilterTest {
    private static final Alphabets BASES = new Alphabets(Alphabet.DNA, Alphabet.DNA);
    private static final int ALL = Integer.MAX_VALUE;
    private static final int SEEDS = Integer.getInteger("seeds", 1);

    private static final List<Scoring> SCORINGS = List.of(
            Scoring.dna(),
            Scoring.dna(),
            Scoring.dna().iupac(),
            Scoring.dna().iupacQuery(),
            Scoring.dna(1, -3).gaps(3, 2),
            Scoring.dna(1, -1).gaps(2, 1),
            Scoring.dna(2, -6).gaps(0, 3),
            Scoring.dna(2, -4).gaps(30, 0),
            Scoring.matrix("NUC.4.4").gaps(12, 4));

    private static Swale roomy;
    private static Swale cramped;

    @BeforeAll
    static void open() {
        roomy = Swale.open(Settings.defaults().devices("java").threads(3));
        cramped = Swale.open(Settings.defaults().devices("java").threads(1).memory(60_000));
    }

    @AfterAll
    static void close() {
        roomy.close();
        cramped.close();
    }

    private static SearchPlan plan(SearchOptions options) {
        return SearchPlan.of(options.showing(Depth.PATH, false), BASES, Listener.SILENT);
    }

    private static List<String> rows(
            Swale swale, SearchOptions options, List<Sequence> queries, List<Sequence> targets) {
        List<String> rows = new ArrayList<>();
        try (Database database = Database.of(targets)) {
            new Search(swale.engine(), plan(options), database)
                    .run(queries, (query, hits) -> hits.forEach(hit -> rows.add(ScalarSearch.row(hit))));
        }
        return rows;
    }

    private static long taken(String stage) {
        return roomy.engine().stages().stages().stream()
                .filter(own -> own.name().equals(stage))
                .mapToLong(StageMeter.Stage::in)
                .sum();
    }

    private static int oneOf(Random random, int... values) {
        return values[random.nextInt(values.length)];
    }

    /** Limits on the score, or on identity and coverage, that are about as loose as the filter can serve. */
    private static SearchOptions limited(Random random, int queryLength) {
        Scoring scoring = SCORINGS.get(random.nextInt(SCORINGS.size()));
        int perfect = scoring.substitutions().max() * queryLength;
        SearchOptions options = SearchOptions.defaults()
                .scoring(scoring)
                .evalue(Double.POSITIVE_INFINITY)
                .top(oneOf(random, 1, 3, 500, ALL))
                .alignments(oneOf(random, 1, 1, 2, ALL))
                .mask(random.nextInt(8) == 0 ? Mask.REPEATS : Mask.NONE)
                .strands(random.nextBoolean() ? Strands.BOTH : Strands.values()[random.nextInt(3)]);
        return random.nextInt(3) == 0
                ? options.minScore(perfect * oneOf(random, 60, 80, 100) / 100)
                : options.minScore(perfect / 5)
                        .minIdentity(oneOf(random, 90, 92, 94, 97, 100))
                        .minQueryCover(oneOf(random, 0, 60, 90, 100))
                        .minTargetCover(oneOf(random, 0, 0, 0, 5));
    }

    /** Checks each seed's case, and that most of them had rows and went through a stage. */
    private static void check(
            int seeds, String stage, Function<Random, RelatedDna> data, Function<Random, SearchOptions> limits) {
        int telling = 0;
        for (int seed = 0; seed < SEEDS * seeds; seed++) {
            Random random = new Random(seed * 7919L + seeds);
            RelatedDna dna = data.apply(random);
            SearchOptions options = limits.apply(random);
            List<String> expected = rows(roomy, options.noPruning(), dna.queries, dna.targets);
            long before = taken(stage);
            for (Swale swale : List.of(roomy, cramped)) {
                assertThat(rows(swale, options, dna.queries, dna.targets))
                        .as("seed %d", seed)
                        .isEqualTo(expected);
            }
            telling += taken(stage) > before && !expected.isEmpty() ? 1 : 0;
        }
        assertThat(telling).isGreaterThan(SEEDS * seeds / 3);
    }

    @Test
    void limitsComeBeforeCapsAsInTheScalarSearch() {
        int rows = 0;
        for (int seed = 0; seed < SEEDS * 25; seed++) {
            Random random = new Random(seed * 7919L);
            RelatedDna dna = new RelatedDna(random, 2, 90, 10, 60);
            SearchOptions options = limited(random, 70);
            List<String> expected = ScalarSearch.rows(plan(options), dna.queries, dna.targets);
            assertThat(rows(roomy, options, dna.queries, dna.targets))
                    .as("seed %d", seed)
                    .isEqualTo(expected);
            rows += expected.size();
        }
        assertThat(rows).isGreaterThan(25);
    }

    @Test
    void aTargetWhoseBestAlignmentFailsStillHasARow() {
        RelatedDna dna = new RelatedDna(new Random(3), 1, 300, 0, 1);
        String query = dna.queries.get(0).letters().replaceAll("[^ACGT]", "A");
        String target = query.replaceAll("(.{11}).", "$1N") + "N".repeat(50) + query.substring(20, 80);
        try (Database database = Database.of(List.of(Sequence.of("t", target)))) {
            assertThat(roomy.search(
                            List.of(Sequence.of("q", query)),
                            database,
                            SearchOptions.defaults().minIdentity(99)))
                    .map(hit ->
                            hit.alignment().queryStart() + " " + hit.alignment().path())
                    .containsExactly("21 60=");
        }
    }

    /** A genome as the query is cut into stretches, where its genes as queries would cut it as a target. */
    @Test
    void aFastSearchCutsALongQueryAndKeepsTheExactOrder() {
        int rows = 0;
        for (int seed = 0; seed < SEEDS * 6; seed++) {
            Random random = new Random(seed * 7919L + 2);
            RelatedDna dna = new RelatedDna(random, 3, 120, 12, 900);
            List<Sequence> genome = List.of(Sequence.of(
                    "genome", dna.targets.stream().map(Sequence::letters).collect(Collectors.joining())));
            SearchOptions options =
                    SearchOptions.defaults().evalue(1e-8).alignments(ALL).strands(Strands.values()[seed % 3]);
            List<String> exact = rows(roomy, options, genome, dna.queries);
            List<String> fast = rows(roomy, options.fast(true), genome, dna.queries);
            assertThat(exact).as("seed %d", seed).containsAll(fast);
            for (Sequence gene : dna.queries) {
                Predicate<String> own = row -> row.startsWith("genome against " + gene.id() + ":");
                assertThat(fast.stream().filter(own))
                        .as("seed %d", seed)
                        .containsExactlyElementsOf(
                                exact.stream().filter(own.and(fast::contains)).toList());
            }
            assertThat(2 * fast.size()).isGreaterThanOrEqualTo(exact.size());
            rows += fast.size();
        }
        assertThat(rows).isGreaterThan(30);
    }

    /** Every target has a third of a query's words, and none passes the limits, so no cut-off ever rises. */
    @Test
    void theScanTakesOverAQueryThatTooManyTargetsResemble() {
        Simulator bases = new Simulator(Alphabet.DNA, 5);
        Sequence crowded = bases.random("crowded", 400);
        Sequence rare = bases.random("rare", 400);
        List<Sequence> targets = new ArrayList<>();
        for (int target = 0; target < 900; target++) {
            targets.add(Sequence.of(
                    "t" + target,
                    crowded.letters().substring(0, 130) + bases.random("", 270).letters()));
        }
        targets.add(bases.mutate("last", crowded, 0.05, 0));
        targets.add(bases.mutate("lone", rare, 0.05, 0));
        SearchOptions options =
                SearchOptions.defaults().minIdentity(90).minQueryCover(80).strands(Strands.PLUS);
        long scanned = taken("bound");
        assertThat(rows(roomy, options, List.of(crowded, rare), targets))
                .map(row -> row.substring(0, row.indexOf(':')))
                .containsExactly("crowded against last", "rare against lone");
        assertThat(taken("bound") - scanned).isEqualTo(targets.size());
    }

    @Test
    @Tag("slow")
    void losesNothingInShortTargets() {
        check(40, "words", random -> new RelatedDna(random, 6, 200, 80, 100), random -> limited(random, 160));
    }

    @Test
    void losesNothingInLongTargetsOrAtTheEdgesOfTheirParts() {
        check(
                8,
                "words",
                random -> new RelatedDna(random, 3, 160, 4, 12_000),
                random -> limited(random, 130).minIdentity(94).minQueryCover(60));
    }

    @Test
    @Tag("slow")
    void losesNothingWhereWordsAreCountedAlongDiagonals() {
        check(
                8,
                "words",
                random -> new RelatedDna(random, 2, 900, 8, 4000),
                random -> limited(random, 700).minIdentity(89).minQueryCover(60));
    }

    @Test
    @Tag("slow")
    void theCutOffOfTopPrunesAndKeepsItsTies() {
        check(
                12,
                "survey",
                random -> new RelatedDna(random, 24, 120, 400, 60),
                random -> SearchOptions.defaults()
                        .top(oneOf(random, 1, 2, 5))
                        .sort(HitOrder.values()[random.nextInt(2)])
                        .alignments(oneOf(random, 1, 1, 1, 2))
                        .minIdentity(oneOf(random, 0, 0, 95)));
    }

    @Test
    @Tag("slow")
    void aFastSearchKeepsMostRowsWhateverTheBatchAndMemory() {
        long exactRows = 0;
        long fastRows = 0;
        for (int seed = 0; seed < SEEDS * 8; seed++) {
            Random random = new Random(seed * 7919L + 1);
            RelatedDna dna = new RelatedDna(random, 5, 250, 30, oneOf(random, 100, 5000));
            SearchOptions options = SearchOptions.defaults()
                    .evalue(1e-6)
                    .top(ALL)
                    .alignments(ALL)
                    .minIdentity(oneOf(random, 0, 80));
            List<String> exact = rows(roomy, options, dna.queries, dna.targets);
            List<String> fast = rows(roomy, options.fast(true), dna.queries, dna.targets);
            assertThat(exact).as("seed %d", seed).containsAll(fast);
            assertThat(dna.queries.stream()
                            .flatMap(query -> rows(cramped, options.fast(true), List.of(query), dna.targets).stream()))
                    .as("seed %d", seed)
                    .containsExactlyElementsOf(fast);
            exactRows += exact.size();
            fastRows += fast.size();
        }
        assertThat(fastRows).isBetween(exactRows / 2, exactRows - 1);
    }
}
