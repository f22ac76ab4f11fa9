package org.swale.pairs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Strands;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.Progress;
import org.swale.testing.BatchProperties;
import org.swale.testing.EdgeCase;
import org.swale.testing.PathChecker;
import org.swale.testing.RandomSequences;

/** Alignment through the library's front door. */
class PairJobTest {
    private static final AlignOptions LOCAL = AlignOptions.defaults();

    private static List<Sequence> named(List<byte[]> codes, Scoring scoring) {
        return codes.stream()
                .map(one -> RandomSequences.sequence("s", scoring.alphabet(), one))
                .toList();
    }

    private static AlignOptions with(Ends ends) {
        for (Mode mode : Mode.values()) {
            if (mode.ends().equals(ends)) {
                return LOCAL.mode(mode);
            }
        }
        boolean[] free = {
            ends.start().query(),
            ends.end().query(),
            ends.start().target(),
            ends.end().target()
        };
        return LOCAL.freeEnds(Arrays.stream(AlignOptions.End.values())
                .filter(end -> free[end.ordinal()])
                .toArray(AlignOptions.End[]::new));
    }

    private static Alignment expected(byte[] query, byte[] target, Scoring scoring, Ends ends, Strands strands) {
        Alignment plus = ScalarAligner.align(query, target, scoring, ends);
        if (strands == Strands.PLUS) {
            return plus;
        }
        Alignment minus = ScalarAligner.align(query, Alphabet.reverseComplement(target), scoring, ends)
                .onMinusStrand(target.length);
        return strands == Strands.MINUS || minus.score() > plus.score() ? minus : plus;
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "java", "opencl"})
    void everyModeStrandAndDepthGivesTheScalarResultInOrder(String device) {
        Random random = new Random(4);
        try (Swale swale = Swale.open(Settings.defaults().devices(device))) {
            for (EdgeCase edge : EdgeCase.all()) {
                assertThat(swale.align(edge.query(), edge.target(), edge.scoring(), edge.mode())
                                .score())
                        .as(edge.name())
                        .isEqualTo(edge.score());
            }
            for (Ends ends : BatchProperties.allEnds()) {
                Scoring scoring = RandomSequences.scoring(random);
                BatchWork pairs = BatchProperties.work(random, scoring, ends, 40, 70);
                pairs.queries().set(3, new byte[0]);
                pairs.targets().set(5, new byte[0]);
                Strands strands = Strands.values()[scoring.alphabet() == Alphabet.DNA ? random.nextInt(3) : 0];
                for (Depth depth : Depth.values()) {
                    AlignOptions options = with(ends).strands(strands).depth(depth);
                    List<Hit> hits = swale.alignPairs(
                                    named(pairs.queries(), scoring), named(pairs.targets(), scoring), scoring, options)
                            .toList();
                    BatchWork work = new BatchWork(pairs.queries(), pairs.targets(), scoring, ends, depth);
                    assertThat(hits).hasSize(work.count());
                    for (int pair = 0; pair < work.count(); pair++) {
                        Alignment found = hits.get(pair).alignment();
                        Alignment right = expected(
                                work.queries().get(pair), work.targets().get(pair), scoring, ends, strands);
                        assertThat(work.agree(found, right) && found.strand() == right.strand())
                                .as("%s, %s: %s for %s", ends, depth, found, right)
                                .isTrue();
                    }
                }
            }
        }
    }

    @Test
    void gapsPlacedRightKeepTheScoreAndTheCoordinates() {
        Random random = new Random(6);
        int moved = 0;
        try (Swale swale = Swale.open()) {
            for (int round = 0; round < 300; round++) {
                Scoring scoring = RandomSequences.scoring(random);
                Ends ends = BatchProperties.allEnds().get(round % 18);
                BatchWork work = BatchProperties.work(random, scoring, ends, 8, 50);
                AlignOptions options =
                        with(ends).strands(scoring.alphabet() == Alphabet.DNA ? Strands.BOTH : Strands.PLUS);
                for (int pair = 0; pair < work.count(); pair++) {
                    Sequence query = named(work.queries(), scoring).get(pair);
                    Sequence target = named(work.targets(), scoring).get(pair);
                    Alignment left = swale.align(query, target, scoring, options);
                    Alignment right = swale.align(query, target, scoring, options.gaps(AlignOptions.Gaps.RIGHT));
                    assertThat(right)
                            .usingRecursiveComparison()
                            .ignoringFields("path")
                            .isEqualTo(left);
                    PathChecker.assertEarnsItsScore(
                            right, work.queries().get(pair), work.targets().get(pair), scoring);
                    moved += right.equals(left) ? 0 : 1;
                }
            }
        }
        assertThat(moved).isGreaterThan(100);
    }

    @ParameterizedTest
    @CsvSource({
        "GCTTTTAG, GCTTTAG, 2=1I5=, 5=1I2=",
        "GGCACACATT, GGCACACACATT, 2=2D8=, 8=2D2=",
        "CCGTAAAAGTCTCCCCTGA, CCGTAAAGTCTCCCCCTGA, 4=1I7=1D7=, 7=1I8=1D3=",
        "AAAA, AAA, 1I3=, 3=1I"
    })
    void aGapGoesToEitherEndOfItsRepeat(String query, String target, String left, String right) {
        Scoring scoring = Scoring.dna().gaps(2, 1);
        try (Swale swale = Swale.open()) {
            assertThat(swale.align(query, target, scoring, Mode.GLOBAL).cigar()).isEqualTo(left);
            AlignOptions options = LOCAL.mode(Mode.GLOBAL).gaps(AlignOptions.Gaps.RIGHT);
            assertThat(swale.align(Sequence.of("q", query), Sequence.of("t", target), scoring, options)
                            .cigar())
                    .isEqualTo(right);
        }
    }

    @Test
    void aPairOverTheMemoryCapTakesTheLongRouteInItsTurn() {
        Random random = new Random(8);
        byte[] large = RandomSequences.codes(random, Alphabet.DNA, 1500);
        byte[] copy = Alphabet.reverseComplement(RandomSequences.mutated(random, Alphabet.DNA, large, 0.05));
        byte[] small = Arrays.copyOf(large, 30);
        List<byte[]> queries = List.of(small, large, small, large);
        List<byte[]> targets = List.of(small, copy, small, large);
        Scoring dna = Scoring.dna();
        AlignOptions options = LOCAL.strands(Strands.BOTH).gaps(AlignOptions.Gaps.RIGHT);
        try (Swale roomy = Swale.open();
                Swale tight = Swale.open(Settings.defaults().memory(4 << 20))) {
            assertThat(Route.isLong(roomy.engine(), 1500, 1400)).isFalse();
            assertThat(Route.isLong(tight.engine(), 1500, 1400)).isTrue();
            assertThat(tight.alignPairs(named(queries, dna), named(targets, dna), dna, options)
                            .map(Hit::alignment))
                    .isEqualTo(roomy.alignPairs(named(queries, dna), named(targets, dna), dna, options)
                            .map(Hit::alignment)
                            .toList());
            BatchWork work = new BatchWork(queries, targets, dna, Mode.LOCAL.ends(), Depth.PATH);
            assertThat(new PairRouter(tight.engine()).align(PairRequest.of(work)))
                    .isEqualTo(BatchProperties.expected(work));
        }
    }

    @Test
    void listedPairsAreLookedUpById() {
        List<Sequence> records =
                List.of(Sequence.of("a first", "ACGTACGT"), Sequence.of("b", "ACGT"), Sequence.of("c", "CG"));
        PairList list = PairList.of(List.of(Map.entry("c", "a"), Map.entry("a", "b")));
        try (Swale swale = Swale.open()) {
            assertThat(swale.alignListed(records, records, list, Scoring.dna(), LOCAL)
                            .map(hit -> hit.query().id()
                                    + hit.target().id()
                                    + hit.alignment().cigar()))
                    .containsExactly("ca2=", "ab4=");
        }
    }

    @Test
    void aWrongScoreHintChangesNoResult() {
        BatchWork work = BatchProperties.work(new Random(9), Scoring.blosum62(), Mode.LOCAL.ends(), 30, 200);
        int[] hints = IntStream.range(0, 30).map(pair -> pair % 3 * 40_000).toArray();
        try (Swale swale = Swale.open(Settings.defaults().devices("opencl"))) {
            assertThat(new PairRouter(swale.engine()).align(PairRequest.of(work).withScores(hints)))
                    .isEqualTo(BatchProperties.expected(work));
        }
    }

    @Test
    void anEndlessInputIsReadOnlyALittleAheadAndStopsWhenClosed() {
        AtomicInteger read = new AtomicInteger();
        Iterable<Sequence> endless = () -> Stream.generate(() -> Sequence.of("s" + read.getAndIncrement(), "ACGTAC"))
                .iterator();
        try (Swale swale = Swale.open(Settings.defaults().threads(2))) {
            Stream<Hit> hits = swale.alignCross(endless, List.of(Sequence.of("t", "CGTA")), Scoring.dna(), LOCAL);
            Iterator<Hit> rest = hits.iterator();
            for (int i = 0; i < 30_000; i++) {
                assertThat(rest.next().query().id()).isEqualTo("s" + i);
            }
            assertThat(read.get()).isLessThan(45_000);
            hits.close();
            assertThatThrownBy(() -> rest.forEachRemaining(hit -> {})).isInstanceOf(CancellationException.class);
        }
    }

    @Test
    void anIdleInputGetsEachAnswerBeforeItIsAskedForMore() {
        AtomicInteger asked = new AtomicInteger();
        PairSource idle = new PairSource() {
            @Override
            public Pair next() {
                Sequence both = Sequence.of("s", "A".repeat(asked.incrementAndGet()));
                return new Pair(both, both);
            }

            @Override
            public boolean ready() {
                return false;
            }
        };
        try (Swale swale = Swale.open();
                PairStream<List<Hit>> runs =
                        new PairJob(swale.engine(), Scoring.dna(), LOCAL).stream(idle, hits -> hits)) {
            for (int length = 1; length <= 3; length++) {
                assertThat(runs.next())
                        .singleElement()
                        .extracting(hit -> hit.alignment().cigar())
                        .isEqualTo(length + "=");
                assertThat(runs.isIdle()).isTrue();
                assertThat(asked).hasValue(length);
            }
        }
    }

    @Test
    void anInterruptCancelsTheJobAndLeavesTheEngineUsable() {
        List<Sequence> many = Collections.nCopies(100, Sequence.of("s", "ACGTACGT"));
        try (Swale swale = Swale.open()) {
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> swale.allPairs(many, Scoring.dna(), LOCAL).toList())
                    .isInstanceOf(CancellationException.class);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(swale.allPairs(many, Scoring.dna(), LOCAL).toList()).hasSize(4950);
        }
    }

    @Test
    void threadsShareAnEngineAndHearProgressToTheEnd() throws Exception {
        BatchWork work = BatchProperties.work(new Random(10), Scoring.dna(), Mode.LOCAL.ends(), 3000, 20);
        List<Progress> heard = new CopyOnWriteArrayList<>();
        Listener listener = new Listener() {
            @Override
            public void progress(Progress progress) {
                heard.add(progress);
            }
        };
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try (Swale swale = Swale.open(Settings.defaults().listener(listener))) {
            Callable<List<Alignment>> job = () -> swale.alignPairs(
                            named(work.queries(), work.scoring()),
                            named(work.targets(), work.scoring()),
                            work.scoring(),
                            LOCAL)
                    .map(Hit::alignment)
                    .toList();
            for (Future<List<Alignment>> result : pool.invokeAll(Collections.nCopies(4, job))) {
                assertThat(result.get()).isEqualTo(BatchProperties.expected(work));
            }
        } finally {
            pool.shutdown();
        }
        assertThat(heard).hasSizeGreaterThan(4).allMatch(progress -> progress.done() <= progress.total());
        assertThat(heard)
                .filteredOn(progress -> progress.done() == work.cells())
                .hasSize(4);
    }

    @Test
    void blocksOfAllPairsAddUpToTheWhole() {
        List<Sequence> sequences = IntStream.range(0, 6)
                .mapToObj(i -> Sequence.of("s" + i, "A".repeat(i + 1)))
                .toList();
        for (boolean self : new boolean[] {false, true}) {
            List<Pair> joined = new ArrayList<>();
            for (int[] block : new int[][] {{0, 2}, {2, 2}, {2, 5}, {5, 6}}) {
                PairSource source = Pairing.allPairs(sequences, self, block[0], block[1]);
                List<Pair> pairs = Stream.generate(source::next)
                        .takeWhile(Objects::nonNull)
                        .toList();
                assertThat(source.estimatedCells())
                        .isEqualTo(pairs.stream().mapToLong(Pair::cells).sum());
                joined.addAll(pairs);
            }
            PairSource whole = Pairing.allPairs(sequences, self);
            assertThat(Stream.generate(whole::next).takeWhile(Objects::nonNull))
                    .hasSize(self ? 21 : 15)
                    .isEqualTo(joined);
        }
    }

    @Test
    void optionsThatContradictAreRefusedAtOnce() {
        Sequence one = Sequence.of("s", "ACGT");
        try (Swale swale = Swale.open()) {
            assertThatThrownBy(() -> swale.align(one, one, Scoring.dna(), LOCAL.xdrop(5)))
                    .isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> swale.allPairs(List.of(one), Scoring.blosum62(), LOCAL.strands(Strands.BOTH)))
                    .isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> swale.alignPairs(List.of(one), List.of(one, one), Scoring.dna(), LOCAL)
                            .toList())
                    .hasMessageStartingWith("the query list has 1 record but the target list has more");
        }
    }
}
