package org.swale.pairs.similar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swale.Swale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.alignment.ScalarAligner;
import org.swale.device.column.ColumnScoring;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.AlignOptions;
import org.swale.schedule.HostChoices;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.SwaleException;
import org.swale.testing.BatchProperties;
import org.swale.testing.PathChecker;
import org.swale.testing.RandomSequences;

/** The route as a whole, with its own choice of method. */
class SimilarRouteTest {
    private static final int EFFORT = Integer.getInteger("swale.effort", 1);
    private static final OptionalInt NONE = OptionalInt.empty();

    private static SimilarRoute exact(Swale swale) {
        return new SimilarRoute(swale.engine(), HostChoices.DEFAULTS, NONE, NONE);
    }

    private static byte[] codes(Scoring scoring, Sequence sequence) {
        return scoring.alphabet().encode(sequence.residues());
    }

    @Test
    void bandsAndTwoPieceGapsGiveTheWholeMatrixsResultAtEveryDepth() {
        Random random = new Random(1);
        int cut = 0;
        try (Swale swale = Swale.open()) {
            for (int round = 0; round < 600 * EFFORT; round++) {
                Ends ends = HardPairs.ends(random);
                Scoring scoring =
                        random.nextBoolean() ? HardPairs.smallScores(random) : RandomSequences.scoring(random);
                GapModel model = round % 3 == 0 ? HardPairs.twoPiece(random) : null;
                OptionalInt width = round % 6 == 0 ? NONE : OptionalInt.of(random.nextInt(6));
                ColumnScoring costs = model == null
                        ? ColumnScoring.affine(scoring, ends)
                        : ColumnScoring.twoPiece(scoring.substitutions(), model, ends);
                BatchWork work = BatchProperties.work(random, scoring, ends, 5, 50);
                byte[][] hard = HardPairs.pair(random, scoring.alphabet(), 150);
                work.queries().add(hard[0]);
                work.targets().add(hard[1]);
                work = work.with(round % 5 == 0 ? Depth.values()[random.nextInt(3)] : Depth.PATH);
                Alignment[] found = new SimilarRoute(swale.engine(), HostChoices.DEFAULTS, width, NONE)
                        .align(work.with(Recurrence.of(model)), 1, 0);
                for (int pair = 0; pair < work.count(); pair++) {
                    byte[] query = work.queries().get(pair);
                    byte[] target = work.targets().get(pair);
                    Band band = Band.of(width, query.length, target.length, ends);
                    Alignment expected = WholeMatrix.align(query, target, costs, band, WholeMatrix.NO_XDROP);
                    assertThat(work.agree(found[pair], expected))
                            .as("round %d: %s, not %s", round, found[pair], expected)
                            .isTrue();
                    if (model == null) {
                        PathChecker.assertEarnsItsScore(expected, query, target, scoring);
                        cut += expected.score() < work.alignByScalar(pair).score() ? 1 : 0;
                    }
                }
            }
        }
        assertThat(cut).isGreaterThan(100);
    }

    @Test
    void similarPairsAreTakenInEveryModeAndGetTheScalarAlignersPath() {
        Random random = new Random(2);
        List<Scoring> scorings =
                List.of(Scoring.dna(), Scoring.dna(1, 3).gaps(3, 2), Scoring.matrix("NUC.4.4"), Scoring.blosum62());
        int taken = 0;
        int rounds = 36 * EFFORT;
        try (Swale swale = Swale.open()) {
            for (int round = 0; round < rounds; round++) {
                Scoring scoring = scorings.get(random.nextInt(4));
                Simulator simulator = new Simulator(scoring.alphabet(), round);
                Sequence one = simulator.random("one", 2500);
                double rate = new double[] {0, 0.005, 0.06}[random.nextInt(3)];
                byte[] query = codes(scoring, one);
                byte[] whole = codes(scoring, simulator.mutate("other", one, rate, rate / 3));
                byte[] target = Arrays.copyOfRange(whole, random.nextInt(40), whole.length - random.nextInt(40));
                Ends ends = BatchProperties.allEnds().get(round % 18);
                Alignment found = exact(swale)
                        .align(new BatchWork(List.of(query), List.of(target), scoring, ends, Depth.PATH), 1, 0)[0];
                if (found != null) {
                    assertThat(found)
                            .as("round %d", round)
                            .isEqualTo(ScalarAligner.align(query, target, scoring, ends));
                    taken++;
                }
            }
        }
        assertThat(taken).isGreaterThan(rounds * 2 / 3);
    }

    @Test
    void unrelatedPairsAreLeftToTheBatchKernels() {
        Simulator simulator = new Simulator(Alphabet.DNA, 3);
        List<byte[]> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (int length = 100; length < 8000; length *= 2) {
            queries.add(codes(Scoring.dna(), simulator.random("q", length)));
            targets.add(codes(Scoring.dna(), simulator.random("t", length)));
        }
        try (Swale swale = Swale.open()) {
            for (Mode mode : Mode.values()) {
                assertThat(exact(swale)
                                .align(new BatchWork(queries, targets, Scoring.dna(), mode.ends(), Depth.PATH), 1, 0))
                        .containsOnlyNulls();
            }
        }
    }

    /** Every fourth pair is a palindrome, on which the strands tie. */
    @Test
    void theBetterStrandIsExactAndTheOtherNeverBeatsIt() {
        Random random = new Random(4);
        try (Swale swale = Swale.open()) {
            for (int round = 0; round < 20 * EFFORT; round++) {
                byte[] query = codes(Scoring.dna(), new Simulator(Alphabet.DNA, round).random("q", 800));
                byte[] target = RandomSequences.mutated(random, Alphabet.DNA, query, 0.003);
                if (round % 4 == 0) {
                    System.arraycopy(Alphabet.reverseComplement(query), 400, query, 400, 400);
                    target = query;
                }
                List<byte[]> strands = Arrays.asList(target, Alphabet.reverseComplement(target));
                Collections.rotate(strands, round);
                BatchWork work = new BatchWork(
                        List.of(query, query), strands, Scoring.dna(), Mode.values()[round % 5].ends(), Depth.PATH);
                Alignment[] found = exact(swale).align(work, 2, 0);
                List<Alignment> expected = BatchProperties.expected(work);
                int best = expected.get(1).score() > expected.get(0).score() ? 1 : 0;
                assertThat(found[1].score() > found[0].score() ? 1 : 0).isEqualTo(best);
                assertThat(found[best]).isEqualTo(expected.get(best));
            }
        }
    }

    @Test
    void twoPieceGapsTakeAPairThatNoWholeMatrixCouldHold() {
        Simulator simulator = new Simulator(Alphabet.DNA, 6);
        String left = simulator.random("left", 40_000).letters() + "C";
        String right = "C" + simulator.random("right", 40_000).letters();
        Sequence whole = Sequence.of("whole", left + "A".repeat(3000) + right);
        Sequence cut = Sequence.of("cut", left + right);
        AlignOptions options = AlignOptions.defaults().gapModel(GapModel.twoPiece(4, 2, 24, 1));
        try (Swale swale = Swale.open()) {
            Alignment deleted = swale.align(
                    cut, whole, Scoring.dna(), options.mode(Mode.GLOBAL).band(10));
            assertThat(deleted.cigar()).isEqualTo("40001=3000D40001=");
            assertThat(deleted.score()).isEqualTo(4 * 40_001 - 3024);
            assertThat(swale.align(whole, cut, Scoring.dna(), options).cigar()).isEqualTo("40001=3000I40001=");
        }
    }

    @Test
    void aPairOfTooManyCellsToVisitIsAlignedInItsBand() {
        Simulator simulator = new Simulator(Alphabet.DNA, 5);
        Sequence query = simulator.random("q", 150_000);
        Sequence target = simulator.mutate("t", query, 0.02, 0.0005);
        AlignOptions extend = AlignOptions.defaults().mode(Mode.EXTEND);
        try (Swale swale = Swale.open()) {
            Alignment dropped = swale.align(query, target, Scoring.dna(), extend.xdrop(60));
            assertThat(dropped.queryEnd()).isGreaterThan(149_900);
            assertThat(swale.align(query, target, Scoring.dna(), extend.band(90)))
                    .isEqualTo(dropped);
            PathChecker.assertEarnsItsScore(
                    dropped,
                    Alphabet.DNA.encode(query.residues()),
                    Alphabet.DNA.encode(target.residues()),
                    Scoring.dna());
        }
    }

    @Test
    void aBandThatCouldForceAScoreOutOfRangeIsRefused() {
        try (Swale swale = Swale.open()) {
            assertThatThrownBy(() -> swale.align(
                            Sequence.of("a", "A".repeat(300)),
                            Sequence.of("c", "C".repeat(300)),
                            Scoring.dna(1, -10_000_000),
                            AlignOptions.defaults().mode(Mode.GLOBAL).band(0)))
                    .isInstanceOf(SwaleException.class)
                    .hasMessageContaining("Use smaller scores");
        }
    }
}
