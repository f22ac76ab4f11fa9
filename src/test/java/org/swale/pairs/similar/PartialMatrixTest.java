package org.swale.pairs.similar;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.alignment.ScalarAligner;
import org.swale.bound.AnchorChain;
import org.swale.device.backend.aparapi.AparapiGapKernel;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.VectorKernels;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.similar.ColumnAligner.Method;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.testing.RandomSequences;

/** Each method by itself, with the least score at, just under and just over the best. */
class PartialMatrixTest {
    /** A larger number here makes a longer search for faults. */
    private static final int EFFORT = Integer.getInteger("swale.effort", 1);

    private static final OptionalInt NONE = OptionalInt.empty();

    private static Band everything(byte[][] pair, Ends ends) {
        return Band.of(NONE, pair[0].length, pair[1].length, ends);
    }

    private static Alignment exact(byte[][] pair, Scoring scoring, ColumnScoring rules) {
        return rules.twoPiece()
                ? WholeMatrix.align(pair[0], pair[1], rules, everything(pair, rules.ends()), WholeMatrix.NO_XDROP)
                : ScalarAligner.align(pair[0], pair[1], scoring, rules.ends());
    }

    /** An aligner with so little memory that its traceback goes through several levels of saved columns. */
    private static ColumnAligner columns(Random random, ColumnScoring rules, String cells) {
        VectorKernels all = JavaDevice.open(1).columnKernels(rules, VectorKernels.WARM_UP_CELLS);
        assertThat(all.columns()).hasSize(2);
        VectorKernels chosen = new VectorKernels(
                all.columns().subList(List.of("short", "int", "scalar").indexOf(cells), 2), all.strips());
        return new ColumnAligner(
                rules,
                new ColumnKernels(rules, any -> chosen),
                new ColumnAligner.TraceLimits(
                        1 + random.nextInt(90),
                        random.nextInt(2000),
                        random.nextInt(2) * 40_000 + random.nextInt(3000)));
    }

    private static Alignment align(ColumnAligner aligner, byte[][] pair, Band band, long least, Method method) {
        aligner.begin(pair[0], pair[1]);
        Cell end = aligner.end(band, least, method, true);
        return end == null ? null : aligner.trace(end);
    }

    @Test
    void theOracleAgreesWithTheScalarAlignerAndTheGapModelKernel() {
        Random random = new Random(1);
        for (int round = 0; round < 300 * EFFORT; round++) {
            Scoring scoring = round % 2 == 0 ? HardPairs.smallScores(random) : RandomSequences.scoring(random);
            Ends ends = HardPairs.ends(random);
            byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 40);
            assertThat(WholeMatrix.align(
                            pair[0],
                            pair[1],
                            ColumnScoring.affine(scoring, ends),
                            everything(pair, ends),
                            WholeMatrix.NO_XDROP))
                    .isEqualTo(ScalarAligner.align(pair[0], pair[1], scoring, ends));
            GapModel model = HardPairs.twoPiece(random);
            BatchWork work = new BatchWork(List.of(pair[0]), List.of(pair[1]), scoring, ends, Depth.PATH);
            assertThat(exact(pair, scoring, ColumnScoring.twoPiece(scoring.substitutions(), model, ends)))
                    .as("round %d", round)
                    .isEqualTo(AparapiGapKernel.onJava(1)
                            .align(work.with(new Recurrence.GapTable(model)), CellType.S32)[0]);
        }
    }

    @Test
    void diagonalTransitionFindsTheScalarAlignersPath() {
        Random random = new Random(2);
        for (int round = 0; round < 600 * EFFORT; round++) {
            Scoring scoring = HardPairs.smallScores(random);
            ColumnScoring rules = HardPairs.rules(random, scoring, HardPairs.ends(random));
            if (round % 6 == 0) {
                // Penalties alone, as in edit distance.
                scoring = Scoring.dna(0, 1 + random.nextInt(6)).gaps(random.nextInt(8), 1 + random.nextInt(3));
                rules = ColumnScoring.affine(scoring, Mode.GLOBAL.ends());
            }
            DiagonalTransition aligner = DiagonalTransition.of(rules);
            for (int slack : new int[] {0, 1, random.nextInt(100)}) {
                byte[][] pair =
                        round % 5 == 0 ? HardPairs.evenlyMutated(random) : HardPairs.pair(random, Alphabet.DNA, 90);
                Alignment expected = exact(pair, scoring, rules);
                AnchorChain chain = new AnchorChain(rules);
                chain.find(pair[0], pair[1]);
                assertThat(aligner.end(pair[0], pair[1], expected.score() + 1, chain))
                        .isNull();
                Cell end = aligner.end(pair[0], pair[1], expected.score() - slack, chain);
                assertThat(end).as("round %d", round).isNotNull();
                PathWalk walk = new PathWalk(rules, pair[0], pair[1], end);
                assertThat(walk.walk(aligner)).isTrue();
                assertThat(walk.alignment()).as("round %d", round).isEqualTo(expected);
            }
        }
    }

    /** The pairs have repeats, and stretches that were moved along, which a detour could match. */
    @Test
    void aProvedUngappedPathIsTheScalarAlignersPath() {
        Random random = new Random(3);
        int provedByWords = 0;
        int gapped = 0;
        for (int round = 0; round < 6000 * EFFORT; round++) {
            Scoring scoring =
                    Scoring.dna(random.nextInt(4), 1 + random.nextInt(6)).gaps(random.nextInt(7), random.nextInt(4));
            ColumnScoring rules = HardPairs.rules(random, scoring, Mode.GLOBAL.ends());
            byte[][] pair = HardPairs.ofOneLength(random);
            Alignment expected = exact(pair, scoring, rules);
            Alignment proved = UngappedPath.of(rules).align(pair[0], pair[1]);
            gapped += expected.path().toString().matches(".*[ID].*") ? 1 : 0;
            if (proved != null) {
                assertThat(proved).as("round %d", round).isEqualTo(expected);
                long match = scoring.substitutions().max();
                provedByWords += match * pair[0].length - proved.score() > match + 2 * rules.gapCost(1) ? 1 : 0;
            }
        }
        assertThat(provedByWords).isGreaterThan(100 * EFFORT);
        assertThat(gapped).isGreaterThan(1000 * EFFORT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"short", "int", "scalar"})
    void aPrunedSweepFindsTheScalarAlignersPath(String cells) {
        Random random = new Random(cells.hashCode());
        for (int round = 0; round < 200 * EFFORT; round++) {
            Scoring scoring = round % 2 == 0 ? HardPairs.smallScores(random) : RandomSequences.scoring(random);
            ColumnScoring rules = HardPairs.rules(random, scoring, HardPairs.ends(random));
            ColumnAligner aligner = columns(random, rules, cells);
            for (int slack : new int[] {0, random.nextInt(100), Scoring.MAX_SCORE}) {
                byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 130);
                Band band = everything(pair, rules.ends());
                Alignment expected = exact(pair, scoring, rules);
                assertThat(align(aligner, pair, band, expected.score() + 1, Method.COLUMNS))
                        .isNull();
                assertThat(align(aligner, pair, band, (long) expected.score() - slack, Method.COLUMNS))
                        .as("round %d", round)
                        .isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"short", "int", "scalar"})
    void aBandGivesTheBestPathInsideIt(String cells) {
        Random random = new Random(cells.hashCode() + 1);
        int cut = 0;
        for (int round = 0; round < 500 * EFFORT; round++) {
            Scoring scoring = round % 2 == 0 ? HardPairs.smallScores(random) : RandomSequences.scoring(random);
            ColumnScoring rules = HardPairs.rules(random, scoring, HardPairs.ends(random));
            byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 100);
            Band band = Band.of(
                    OptionalInt.of(random.nextInt(1 + round % 20)), pair[0].length, pair[1].length, rules.ends());
            Alignment expected = WholeMatrix.align(pair[0], pair[1], rules, band, WholeMatrix.NO_XDROP);
            if (!expected.equals(Alignment.EMPTY)) {
                ColumnAligner aligner = columns(random, rules, cells);
                for (long least : new long[] {ColumnSweep.ANY_SCORE, expected.score()}) {
                    assertThat(align(aligner, pair, band, least, Method.COLUMNS))
                            .as("round %d", round)
                            .isEqualTo(expected);
                }
            }
            cut += expected.score() < exact(pair, scoring, rules).score() ? 1 : 0;
        }
        assertThat(cut).isGreaterThan(15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"short", "int", "scalar"})
    void anXdropGivesUpExactlyTheCellsThatFellTooFar(String cells) {
        Random random = new Random(cells.hashCode() + 2);
        for (int round = 0; round < 500 * EFFORT; round++) {
            Scoring scoring = round % 2 == 0 ? HardPairs.smallScores(random) : RandomSequences.scoring(random);
            ColumnScoring rules = HardPairs.rules(random, scoring, Mode.EXTEND.ends());
            byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 130);
            int xdrop = random.nextInt(
                    (round % 3 == 0 ? 12 : 50) * scoring.substitutions().max());
            OptionalInt width = round % 5 == 0 ? OptionalInt.of(random.nextInt(30)) : NONE;
            Band band = Band.of(width, pair[0].length, pair[1].length, rules.ends());
            ColumnAligner aligner = columns(random, rules, cells);
            aligner.begin(pair[0], pair[1]);
            assertThat(aligner.trace(aligner.endUnderXdrop(band, xdrop, true)))
                    .as("round %d", round)
                    .isEqualTo(WholeMatrix.align(pair[0], pair[1], rules, band, xdrop));
        }
    }

    /** Some of the scorings are as coarse as bytes allow, or just too coarse. */
    @Test
    void stripsFindTheSamePathAsColumns() {
        Random random = new Random(6);
        int inBand = 0;
        int rounds = 250 * EFFORT;
        for (int round = 0; round < rounds; round++) {
            int open = 38 + random.nextInt(6);
            int extend = random.nextInt(20);
            Scoring scoring = round % 4 > 0
                    ? HardPairs.smallScores(random)
                    : Scoring.dna(126 - open - 2 * extend + random.nextInt(3), random.nextInt(200))
                            .gaps(open, extend);
            ColumnScoring rules = HardPairs.rules(random, scoring, HardPairs.ends(random));
            byte[][] pair = HardPairs.pair(random, Alphabet.DNA, 600);
            OptionalInt width = round % 3 == 0 ? OptionalInt.of(random.nextInt(60)) : NONE;
            Band band = Band.of(width, pair[0].length, pair[1].length, rules.ends());
            Alignment expected =
                    align(columns(random, rules, "scalar"), pair, band, ColumnSweep.ANY_SCORE, Method.COLUMNS);
            ColumnAligner aligner = columns(random, rules, "scalar");
            for (long slack : new long[] {0, random.nextInt(300), 3L * Scoring.MAX_SCORE}) {
                Alignment found = align(aligner, pair, band, expected.score() - slack, Method.STRIPS);
                if (width.isEmpty() || (found != null && band.holds(found))) {
                    assertThat(found).as("round %d", round).isEqualTo(expected);
                    inBand += width.isPresent() ? 1 : 0;
                }
            }
        }
        assertThat(inBand).isGreaterThan(rounds / 2);
    }

    /** As the scores grow, 16-bit cells need a new base ever more often, and in the end cannot hold a column. */
    @Test
    void shortCellsGiveWayBeforeTheyOverflow() {
        Random random = new Random(3);
        for (int round = 0; round < 150 * EFFORT; round++) {
            int scale = 1 + round % 150 * 2;
            Scoring scoring = Scoring.dna(1 + random.nextInt(3 * scale), random.nextInt(3 * scale))
                    .gaps(random.nextInt(3 * scale), random.nextInt(scale));
            ColumnScoring rules = ColumnScoring.affine(scoring, HardPairs.ends(random));
            byte[][] pair = HardPairs.pair(random, Alphabet.DNA, 300);
            if (round % 4 == 0) {
                Arrays.fill(pair[0], (byte) 0);
                Arrays.fill(pair[1], (byte) random.nextInt(2));
            }
            Band band = Band.of(OptionalInt.of(12 + random.nextInt(40)), pair[0].length, pair[1].length, rules.ends());
            Alignment expected = WholeMatrix.align(pair[0], pair[1], rules, band, WholeMatrix.NO_XDROP);
            if (!expected.equals(Alignment.EMPTY)) {
                assertThat(align(columns(random, rules, "short"), pair, band, ColumnSweep.ANY_SCORE, Method.COLUMNS))
                        .as("round %d", round)
                        .isEqualTo(expected);
            }
        }
    }

    /** The query is taller than a strip of the 32-bit kernel and than a profile, and one insertion crosses several. */
    @ParameterizedTest
    @ValueSource(strings = {"short", "int"})
    void anInsertionRunsDownATallColumn(String cells) {
        Random random = new Random(4);
        byte[] query = RandomSequences.codes(random, Alphabet.PROTEIN, 9000);
        byte[] target = Arrays.copyOf(query, 60);
        System.arraycopy(query, 8970, target, 30, 30);
        Scoring scoring = Scoring.blosum62();
        for (ColumnScoring rules : List.of(
                ColumnScoring.affine(scoring, Mode.GLOBAL.ends()),
                ColumnScoring.twoPiece(scoring.substitutions(), GapModel.twoPiece(11, 2, 40, 0), Mode.LOCAL.ends()))) {
            byte[][] pair = {query, target};
            Alignment expected = exact(pair, scoring, rules);
            assertThat(expected.cigar()).containsPattern("8\\d\\d\\dI");
            assertThat(align(
                            columns(random, rules, cells),
                            pair,
                            everything(pair, rules.ends()),
                            expected.score(),
                            Method.COLUMNS))
                    .isEqualTo(expected);
        }
    }

    @Test
    void aGuessAndItsCorridorNeverScoreAboveTheBestPath() {
        Random random = new Random(5);
        int reached = 0;
        int rounds = 600 * EFFORT;
        for (int round = 0; round < rounds; round++) {
            Scoring scoring = round % 2 == 0 ? Scoring.dna() : RandomSequences.scoring(random);
            ColumnScoring rules = HardPairs.rules(random, scoring, HardPairs.ends(random));
            byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 200);
            int best = exact(pair, scoring, rules).score();
            GuessedPath guess = new GuessedPath(rules);
            guess.find(pair[0], pair[1]);
            RowRanges corridor = new RowRanges();
            guess.widen(corridor);
            ColumnAligner aligner = columns(random, rules, "scalar");
            aligner.begin(pair[0], pair[1]);
            int inCorridor = aligner.end(corridor, ColumnSweep.ANY_SCORE, Method.STRIPS, false)
                    .score();
            assertThat((long) inCorridor).as("round %d", round).isBetween(guess.score(), (long) best);
            reached += inCorridor == best ? 1 : 0;
        }
        assertThat(reached).isGreaterThan(rounds / 2);
    }
}
