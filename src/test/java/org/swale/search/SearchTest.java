package org.swale.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Depth;
import org.swale.alignment.Strands;
import org.swale.database.Database;
import org.swale.io.Alphabets;
import org.swale.io.Sequences;
import org.swale.scoring.Matrix;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.Statistics;
import org.swale.search.query.SearchQuery;
import org.swale.search.stages.Search;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.Progress;
import org.swale.support.StageMeter;
import org.swale.testing.Devices;
import org.swale.testing.RandomSequences;

/** Hit lists against {@link ScalarSearch}. */
class SearchTest {
    private static final Alphabets PROTEINS = new Alphabets(Alphabet.PROTEIN, Alphabet.PROTEIN);
    private static final Alphabets BASES = new Alphabets(Alphabet.DNA, Alphabet.DNA);
    private static final SearchOptions ANY_EVALUE = SearchOptions.defaults().evalue(Double.POSITIVE_INFINITY);
    private static final List<Swale> ENGINES = new ArrayList<>();

    @BeforeAll
    static void openEngines() {
        Devices.openCl();
        ENGINES.add(Swale.open(Settings.defaults().devices("opencl").threads(2)));
        ENGINES.add(Swale.open(Settings.defaults().devices("java").threads(3)));
        ENGINES.add(Swale.open(Settings.defaults().devices("opencl").threads(1).memory(40_000)));
    }

    @AfterAll
    static void closeEngines() {
        ENGINES.forEach(Swale::close);
        ENGINES.clear();
    }

    private static List<String> rows(Swale swale, SearchPlan plan, List<Sequence> queries, Database database) {
        List<String> rows = new ArrayList<>();
        try (database) {
            new Search(swale.engine(), plan, database)
                    .run(queries, (query, hits) -> hits.forEach(hit -> rows.add(ScalarSearch.row(hit))));
        }
        return rows;
    }

    private static List<String> check(SearchPlan plan, List<Sequence> queries, List<Sequence> targets) {
        List<String> expected = ScalarSearch.rows(plan, queries, targets);
        for (Swale swale : ENGINES) {
            assertThat(rows(swale, plan, queries, Database.of(targets)))
                    .as("%s", plan.scoring())
                    .isEqualTo(expected);
        }
        return expected;
    }

    private static SearchPlan plan(SearchOptions options, Alphabets alphabets, Scoring scoring) {
        Statistics statistics = SearchPlan.limitsEvalue(options)
                ? Statistics.of(scoring, Listener.SILENT).orElseThrow()
                : null;
        return new SearchPlan(options, alphabets, scoring, statistics, Depth.PATH);
    }

    private static List<Sequence> named(Alphabet alphabet, List<byte[]> codes) {
        return IntStream.range(0, codes.size())
                .mapToObj(i -> RandomSequences.sequence("s" + i, alphabet, codes.get(i)))
                .toList();
    }

    private static byte[] plain(Random random, int letters, int length) {
        byte[] codes = new byte[length];
        for (int i = 0; i < length; i++) {
            codes[i] = (byte) random.nextInt(letters);
        }
        return codes;
    }

    @Test
    void keepsTheSameHitsUnderAnyScoringWithTiesAtTheCutOff() {
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed * 7919L);
            Scoring scoring = RandomSequences.scoring(random);
            Alphabet alphabet = scoring.alphabet();
            List<byte[]> queries = Stream.generate(() -> RandomSequences.codes(random, alphabet, random.nextInt(90)))
                    .limit(3)
                    .toList();
            List<byte[]> targets = new ArrayList<>();
            for (int count = 1 + random.nextInt(200); count > 0; count--) {
                targets.add(
                        switch (targets.isEmpty() ? 2 : random.nextInt(5)) {
                            case 0 -> targets.get(random.nextInt(targets.size()));
                            case 1 -> RandomSequences.mutated(random, alphabet, queries.get(random.nextInt(3)), 0.2);
                            default -> RandomSequences.codes(random, alphabet, random.nextInt(100));
                        });
            }
            SearchOptions options = ANY_EVALUE
                    .top(new int[] {1, 3, 10, 500}[random.nextInt(4)])
                    .minScore(new int[] {0, 1, 25}[random.nextInt(3)])
                    .strands(Strands.values()[random.nextInt(3)]);
            check(
                    plan(options, new Alphabets(alphabet, alphabet), scoring),
                    named(alphabet, queries),
                    named(alphabet, targets));
        }
    }

    /** Ten adapters are scored exactly at once. Among a hundred, each read has a few candidates to rescore. */
    @ParameterizedTest
    @ValueSource(ints = {10, 100})
    void manyReadsAgainstAdaptersShareTheirLaunches(int adapters) {
        Random random = new Random(adapters);
        List<Sequence> reads = named(
                Alphabet.DNA,
                Stream.generate(() -> plain(random, 4, 40 + random.nextInt(40)))
                        .limit(600)
                        .toList());
        List<Sequence> targets = named(
                Alphabet.DNA,
                Stream.generate(() -> plain(random, 4, 33)).limit(adapters).toList());
        SearchPlan plan = plan(ANY_EVALUE.top(3), BASES, Scoring.dna());
        check(plan, reads, targets);
        try (Swale swale = Swale.open(Settings.defaults().devices("opencl").threads(2))) {
            assertThat(rows(swale, plan, reads, Database.of(targets))).hasSize(3 * reads.size());
            assertThat(swale.profile().get(0).launches()).isBetween(1L, reads.size() / 3L);
        }
    }

    @Test
    void windowsLoseNoHitAndKeepTheTieRules() {
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed * 7919L);
            byte[] query = plain(random, 4, 20 + random.nextInt(60));
            byte[] copy = RandomSequences.mutated(random, Alphabet.DNA, query, 0.1);
            byte[] target = plain(random, 4, 9000 + random.nextInt(9000));
            for (int planted = 0; planted < 5; planted++) {
                byte[] piece = seed % 3 == 0 || (seed % 3 == 1 && random.nextBoolean())
                        ? copy
                        : Alphabet.reverseComplement(copy);
                System.arraycopy(piece, 0, target, random.nextInt(target.length - piece.length), piece.length);
            }
            Scoring scoring = seed % 2 == 0 ? Scoring.dna() : Scoring.dna(5, -4).gaps(seed % 4, 1);
            List<Sequence> targets = named(Alphabet.DNA, List.of(plain(random, 4, 3000), target, plain(random, 4, 50)));
            assertThat(check(plan(ANY_EVALUE, BASES, scoring), named(Alphabet.DNA, List.of(query)), targets))
                    .hasSize(3);
        }
    }

    /** The best alignment is two halves of the query around the longest deletion that pays, at each place in turn. */
    @Test
    void aHitWithALongDeletionIsFoundAcrossEveryWindowEdge() {
        Random random = new Random(5);
        byte[] query = plain(random, 3, 40);
        List<byte[]> targets = new ArrayList<>();
        for (int start = 650; start < 1100; start += 7) {
            byte[] target = new byte[2100];
            Arrays.fill(target, (byte) 3);
            System.arraycopy(query, 0, target, start, 20);
            System.arraycopy(query, 20, target, start + 20 + 97, 20);
            targets.add(target);
        }
        SearchPlan plan =
                plan(ANY_EVALUE.strands(Strands.PLUS), BASES, Scoring.dna(5, -9).gaps(2, 1));
        assertThat(check(plan, named(Alphabet.DNA, List.of(query)), named(Alphabet.DNA, targets)))
                .allMatch(row -> row.contains("score 101,") && row.contains("97D"));
    }

    @Test
    void aLongTargetThatCannotBeCutIsAlignedAlone() {
        Random random = new Random(1);
        List<Sequence> targets = named(Alphabet.DNA, List.of(plain(random, 4, 70), plain(random, 4, 60_000)));
        check(
                plan(ANY_EVALUE, BASES, Scoring.dna().gaps(9, 0)),
                named(Alphabet.DNA, List.of(plain(random, 4, 30))),
                targets);
    }

    @Test
    void aMatrixThatTellsTheStrandsApartIsHonoured() {
        Random random = new Random(2);
        Scoring scoring =
                new Scoring(new Matrix("uneven", Alphabet.DNA, (a, b) -> a == b ? 1 + a % 4 : -2 - b % 3), 4, 2);
        List<byte[]> sequences =
                Stream.generate(() -> plain(random, 5, 90)).limit(40).toList();
        assertThat(check(
                        plan(ANY_EVALUE, BASES, scoring),
                        named(Alphabet.DNA, sequences.subList(0, 2)),
                        named(Alphabet.DNA, sequences)))
                .anyMatch(row -> row.contains("MINUS"));
    }

    @ParameterizedTest
    @EnumSource(Translation.class)
    void translatesInSixFrames(Translation sides) {
        Random random = new Random(sides.ordinal());
        byte[] gene = plain(random, 4, 100);
        List<byte[]> dna =
                new ArrayList<>(List.of(gene, Alphabet.reverseComplement(gene), new byte[2], plain(random, 4, 95)));
        byte[] protein = GeneticCode.of(4).translate(gene, 2);
        List<Sequence> proteins = named(Alphabet.PROTEIN, List.of(protein, plain(random, 20, 50)));
        List<Sequence> queries = sides == Translation.DATABASE ? proteins : named(Alphabet.DNA, dna);
        byte[] genome = plain(random, 4, 9001);
        System.arraycopy(dna.get(1), 0, genome, 7000, gene.length);
        dna.add(genome);
        Alphabets alphabets = new Alphabets(
                sides == Translation.DATABASE ? Alphabet.PROTEIN : Alphabet.DNA,
                sides == Translation.QUERY ? Alphabet.PROTEIN : Alphabet.DNA);
        SearchOptions options = SearchOptions.defaults().translate(sides).geneticCodes(4, 4);
        for (Strands strands : List.of(Strands.BOTH, Strands.MINUS)) {
            SearchPlan plan = plan(options.strands(strands), alphabets, Scoring.blosum62());
            assertThat(check(plan, queries, sides == Translation.QUERY ? proteins : named(Alphabet.DNA, dna)))
                    .anyMatch(row -> row.contains("33="));
        }
    }

    @Test
    void positionSpecificScoresStandInForTheQuery() {
        Random random = new Random(3);
        Pssm pssm = pssm(random, 75);
        List<Sequence> targets = named(
                Alphabet.PROTEIN,
                Stream.generate(() -> plain(random, 20, random.nextInt(150)))
                        .limit(150)
                        .toList());
        SearchOptions options = ANY_EVALUE.top(7).pssm(pssm);
        assertThat(check(plan(options, PROTEINS, Scoring.blosum62()), List.of(pssm.query()), targets))
                .hasSize(7);
        assertThat(check(
                        plan(options.alignments(3), PROTEINS, Scoring.blosum62()),
                        List.of(pssm.query()),
                        targets.subList(0, 20)))
                .hasSize(21);
    }

    private static Pssm pssm(Random random, int length) {
        return Pssm.of(
                RandomSequences.sequence("p" + length, Alphabet.PROTEIN, plain(random, 20, length)),
                Stream.generate(() -> random.ints(20, -7, 4).toArray())
                        .limit(length)
                        .toArray(int[][]::new));
    }

    @Test
    void manyProfilesAndPlainQueriesShareOnePass() {
        Random random = new Random(4);
        List<Sequence> targets = named(
                Alphabet.PROTEIN,
                Stream.generate(() -> plain(random, 20, random.nextInt(150)))
                        .limit(150)
                        .toList());
        SearchOptions options = ANY_EVALUE.top(7);
        SearchPlan plan = plan(options, PROTEINS, Scoring.blosum62());
        List<SearchQuery> batch = new ArrayList<>(SearchQuery.of(targets.subList(0, 1), plan));
        List<String> expected = new ArrayList<>(ScalarSearch.rows(plan, targets.subList(0, 1), targets));
        for (int length : new int[] {1, 33, 75, 130}) {
            Pssm pssm = pssm(random, length);
            batch.add(SearchQuery.of(batch.size(), pssm, null, plan));
            expected.addAll(ScalarSearch.rows(
                    plan(options.pssm(pssm), PROTEINS, plan.scoring()), List.of(pssm.query()), targets));
        }
        for (String device : List.of("java", "opencl")) {
            try (Swale swale = Swale.open(Settings.defaults().devices(device));
                    Database database = Database.of(targets)) {
                assertThat(new Search(swale.engine(), plan, database)
                                .hits(batch).stream().flatMap(List::stream).map(ScalarSearch::row))
                        .containsExactlyElementsOf(expected);
                List<StageMeter.Stage> stages = swale.engine().stages().stages();
                assertThat(stages)
                        .extracting(StageMeter.Stage::name)
                        .containsExactly("bound", "rescore", "align", "judge");
                assertThat(stages.get(0).in()).isEqualTo(5 * 150);
                assertThat(stages.get(1).in()).isEqualTo(stages.get(0).out());
                assertThat(stages.get(3).out()).isEqualTo(expected.size());
            }
        }
    }

    /** Proteins of ordinary composition, or rich in a few letters, whose chance hits have high raw scores. */
    private static List<byte[]> partlyBiased(Random random, int count, int longest) {
        return Stream.generate(() ->
                        plain(random, random.nextBoolean() ? 20 : 2 + random.nextInt(6), 10 + random.nextInt(longest)))
                .limit(count)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static Path fasta(Path folder, List<Sequence> records) throws IOException {
        return Files.write(
                folder.resolve("targets.fa"),
                records.stream()
                        .map(record -> ">" + record.id() + "\n" + record.letters())
                        .toList());
    }

    @Test
    void targetsThatTheCorrectionRejectsMakeRoomForOthers(@TempDir Path folder) throws IOException {
        Random random = new Random(6);
        byte[] query = plain(random, 20, 90);
        System.arraycopy(plain(random, 3, 50), 0, query, 0, 50);
        List<byte[]> codes = partlyBiased(random, 500, 100);
        for (int relative = 0; relative < 12; relative++) {
            byte[] domain = Arrays.copyOfRange(query, 60 + relative, 90);
            codes.set(random.nextInt(codes.size()), RandomSequences.mutated(random, Alphabet.PROTEIN, domain, 0.3));
        }
        List<Sequence> queries = named(Alphabet.PROTEIN, List.of(query, plain(random, 20, 40)));
        List<Sequence> targets = named(Alphabet.PROTEIN, codes);
        SearchOptions strict = SearchOptions.defaults().evalue(0.01).top(3);
        assertThat(check(plan(strict, PROTEINS, Scoring.blosum62()), queries, targets))
                .hasSize(3)
                .map(row -> row.split(":", -1)[0])
                .doesNotContainAnyElementsOf(
                        check(plan(strict.compositionStatistics(false), PROTEINS, Scoring.blosum62()), queries, targets)
                                .stream()
                                .map(row -> row.split(":", -1)[0])
                                .toList());
        for (SearchOptions options : List.of(
                strict,
                strict.alignments(2),
                SearchOptions.defaults().evalue(1000).top(20),
                ANY_EVALUE.sort(HitOrder.EVALUE).top(15),
                SearchOptions.defaults()
                        .sort(HitOrder.EVALUE)
                        .compositionStatistics(false)
                        .top(40))) {
            SearchPlan plan = SearchPlan.of(options, PROTEINS, Listener.SILENT);
            List<String> expected = check(plan, queries, targets);
            assertThat(rows(ENGINES.get(2), plan, queries, Database.open(fasta(folder, targets))))
                    .isEqualTo(expected);
        }
    }

    /** Matches pile up, and so are judged before the scan has met all of their frames. */
    @Test
    void aTranslatedTargetIsJudgedByItsBestFrame() {
        Random random = new Random(7);
        List<byte[]> dna = Stream.generate(() -> plain(random, 2 + random.nextInt(3), 40 + random.nextInt(100)))
                .limit(250)
                .toList();
        byte[] query = GeneticCode.of(1).translate(plain(random, 2, 90), 1);
        Alphabets alphabets = new Alphabets(Alphabet.PROTEIN, Alphabet.DNA);
        for (SearchOptions options : List.of(
                SearchOptions.defaults().evalue(3).top(2),
                ANY_EVALUE.sort(HitOrder.EVALUE).top(4).alignments(2))) {
            SearchPlan plan = SearchPlan.of(options, alphabets, Listener.SILENT);
            assertThat(check(plan, named(Alphabet.PROTEIN, List.of(query)), named(Alphabet.DNA, dna)))
                    .isNotEmpty();
        }
    }

    @Test
    void furtherAlignmentsAreThoseOfTheWholeTargetWhereverItIsCut() {
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed * 7919L);
            byte[] unit = plain(random, 4, 12 + random.nextInt(20));
            byte[] query = plain(random, 4, 2 * unit.length + random.nextInt(30));
            System.arraycopy(unit, 0, query, 0, unit.length);
            System.arraycopy(unit, 0, query, unit.length, seed % 2 * unit.length);
            byte[] target = plain(random, 4, 3500 + random.nextInt(2000));
            for (int planted = 0; planted < 14; planted++) {
                byte[] copy = RandomSequences.mutated(random, Alphabet.DNA, query, planted % 2 * 0.1);
                copy = random.nextBoolean() ? copy : Alphabet.reverseComplement(copy);
                System.arraycopy(copy, 0, target, random.nextInt(target.length - copy.length), copy.length);
            }
            SearchOptions options = (seed % 3 == 0 ? SearchOptions.defaults().evalue(1e-3) : ANY_EVALUE.minScore(0))
                    .alignments(new int[] {2, 5, 11, 20}[seed % 4]);
            List<Sequence> targets = named(Alphabet.DNA, List.of(plain(random, 4, 300), target, new byte[0], query));
            assertThat(check(plan(options, BASES, Scoring.dna()), named(Alphabet.DNA, List.of(query, unit)), targets))
                    .filteredOn(row -> row.startsWith("s0 against s1"))
                    .hasSizeGreaterThan(1);
        }
    }

    @ParameterizedTest
    @EnumSource(Translation.class)
    void furtherAlignmentsAndMasksServeTranslatedSearches(Translation sides) {
        Random random = new Random(sides.ordinal());
        byte[] gene = plain(random, 4, 90);
        byte[] contig = plain(random, 4, 500);
        System.arraycopy(gene, 0, contig, 10, 90);
        System.arraycopy(gene, 0, contig, 120, 90);
        System.arraycopy(Alphabet.reverseComplement(gene), 0, contig, 260, 90);
        Arrays.fill(contig, 400, 460, (byte) 1);
        String bases = RandomSequences.sequence("", Alphabet.DNA, contig).letters();
        List<Sequence> dna = List.of(Sequence.of(
                "contig",
                bases.substring(0, 151) + bases.substring(151, 291).toLowerCase(Locale.ROOT) + bases.substring(291)));
        String letters = RandomSequences.sequence(
                        "", Alphabet.PROTEIN, GeneticCode.of(1).translate(gene, 1))
                .letters();
        List<Sequence> protein = List.of(Sequence.of("protein", letters + "PPPPPPPPPPPPPPP"));
        Alphabets alphabets = new Alphabets(
                sides == Translation.DATABASE ? Alphabet.PROTEIN : Alphabet.DNA,
                sides == Translation.QUERY ? Alphabet.PROTEIN : Alphabet.DNA);
        Set<List<String>> results = new HashSet<>();
        for (Mask mask : Mask.values()) {
            SearchOptions options = SearchOptions.defaults()
                    .translate(sides)
                    .alignments(4)
                    .mask(mask)
                    .compositionStatistics(false);
            results.add(check(
                    SearchPlan.of(options, alphabets, Listener.SILENT),
                    sides == Translation.DATABASE ? protein : dna,
                    sides == Translation.QUERY ? protein : dna));
        }
        assertThat(results).hasSize(3).allMatch(rows -> rows.size() > 1);
    }

    /** Long targets with high scores lead at first, and fail the E-value test only once the whole size is known. */
    @Test
    void aFileOfUnknownSizeStreamsToTheSameHits(@TempDir Path folder) throws IOException {
        Random random = new Random(4);
        List<Sequence> queries = named(
                Alphabet.PROTEIN,
                Stream.generate(() -> plain(random, 20, 30)).limit(8).toList());
        List<Sequence> targets = named(
                Alphabet.PROTEIN,
                Stream.generate(() -> plain(random, 20, random.nextInt(9) == 0 ? 1500 : 12 + random.nextInt(20)))
                        .limit(1200)
                        .toList());
        Path file = fasta(folder, targets);
        for (SearchOptions options : List.of(
                SearchOptions.defaults().top(2).evalue(2),
                SearchOptions.defaults().top(5).databaseSize(1_000_000))) {
            SearchPlan plan = plan(options, PROTEINS, Scoring.blosum62());
            assertThat(rows(ENGINES.get(2), plan, queries, Database.open(file)))
                    .isNotEmpty()
                    .isEqualTo(ScalarSearch.rows(plan, queries, targets));
        }
    }

    @Test
    void theLibrarySearchesRealProteinsAndReportsProgress() {
        List<Sequence> queries =
                Sequences.read(Path.of("testdata/queries.fasta")).subList(0, 2);
        List<Sequence> targets =
                Sequences.read(Path.of("testdata/proteins.fasta.gz")).subList(0, 300);
        LongAccumulator done = new LongAccumulator(Math::max, 0);
        Listener listener = new Listener() {
            @Override
            public void progress(Progress progress) {
                done.accumulate(progress.done());
            }
        };
        try (Swale swale = Swale.open(Settings.defaults().listener(listener))) {
            assertThat(swale.search(queries, Database.of(targets), SearchOptions.defaults()))
                    .map(ScalarSearch::row)
                    .isNotEmpty()
                    .isEqualTo(ScalarSearch.rows(
                            plan(SearchOptions.defaults(), PROTEINS, Scoring.blosum62()), queries, targets));
        }
        long cells = queries.stream().mapToLong(Sequence::length).sum()
                * targets.stream().mapToLong(Sequence::length).sum();
        assertThat(done.get()).isBetween(cells, cells + cells / 10);
    }

    @Test
    void anInterruptCancelsTheSearchAndLeavesTheEngineUsable() {
        List<Sequence> one = List.of(Sequence.of("a", "MKWVTFISLLFLFSSAYSRGVF"));
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> ENGINES.get(0).search(one, Database.of(one), SearchOptions.defaults()))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(ENGINES.get(0).search(one, Database.of(one), SearchOptions.defaults()))
                .hasSize(1);
    }
}
