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
import org.swale.alignment.ScalarAligner;
import org.swale.device.backend.aparapi.AparapiGapKernel;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.column.ColumnKernel;
import org.swale.device.column.Recurrence;
import org.swale.device.shape.batch.BatchWork;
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

    private static Alignment exact(byte[][] pair, Scoring scoring, Recurrence recurrence) {
        return recurrence.twoPiece()
                ? WholeMatrix.align(
                        pair[0], pair[1], recurrence, everything(pair, recurrence.ends()), WholeMatrix.NO_XDROP)
                : ScalarAligner.align(pair[0], pair[1], scoring, recurrence.ends());
    }

    /** An aligner with so little memory that its traceback goes through several levels of saved columns. */
    private static ColumnAligner columns(Random random, Recurrence recurrence, String cells) {
        List<ColumnKernel> vectors = JavaDevice.columnKernels(recurrence);
        assertThat(vectors).hasSize(2);
        List<ColumnKernel> chosen =
                vectors.subList(List.of("short", "int", "scalar").indexOf(cells), 2);
        return new ColumnAligner(
                recurrence,
                new ColumnKernels(recurrence, any -> chosen),
                new ColumnAligner.Sizes(1 + random.nextInt(90), random.nextInt(2000), random.nextInt(3000)));
    }

    private static Alignment align(
            ColumnAligner aligner, Recurrence recurrence, byte[][] pair, Band band, long least, OptionalInt xdrop) {
        aligner.begin(pair[0], pair[1]);
        Cell end = aligner.end(band, least, xdrop, true);
        if (end == null) {
            return null;
        }
        PathWalk walk = new PathWalk(recurrence, pair[0], pair[1], end);
        aligner.trace(walk);
        return walk.alignment();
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
                            Recurrence.affine(scoring, ends),
                            everything(pair, ends),
                            WholeMatrix.NO_XDROP))
                    .isEqualTo(ScalarAligner.align(pair[0], pair[1], scoring, ends));
            GapModel model = HardPairs.twoPiece(random);
            BatchWork work = new BatchWork(List.of(pair[0]), List.of(pair[1]), scoring, ends, Depth.PATH);
            assertThat(exact(pair, scoring, Recurrence.twoPiece(scoring.substitutions(), model, ends)))
                    .as("round %d", round)
                    .isEqualTo(AparapiGapKernel.onJava(1).align(work, model).get(0));
        }
    }

    @Test
    void diagonalTransitionFindsTheScalarAlignersPath() {
        Random random = new Random(2);
        for (int round = 0; round < 700 * EFFORT; round++) {
            Scoring scoring = HardPairs.smallScores(random);
            Recurrence recurrence = HardPairs.recurrence(random, scoring, HardPairs.ends(random));
            DiagonalTransition aligner = DiagonalTransition.of(recurrence);
            for (int slack : new int[] {0, 1, random.nextInt(100)}) {
                byte[][] pair = HardPairs.pair(random, Alphabet.DNA, 90);
                Alignment expected = exact(pair, scoring, recurrence);
                assertThat(aligner.end(pair[0], pair[1], expected.score() + 1)).isNull();
                Cell end = aligner.end(pair[0], pair[1], expected.score() - slack);
                PathWalk walk = new PathWalk(recurrence, pair[0], pair[1], end);
                walk.walk(aligner);
                assertThat(walk.alignment()).as("round %d", round).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"short", "int", "scalar"})
    void aPrunedSweepFindsTheScalarAlignersPath(String cells) {
        Random random = new Random(cells.hashCode());
        for (int round = 0; round < 200 * EFFORT; round++) {
            Scoring scoring = round % 2 == 0 ? HardPairs.smallScores(random) : RandomSequences.scoring(random);
            Recurrence recurrence = HardPairs.recurrence(random, scoring, HardPairs.ends(random));
            ColumnAligner aligner = columns(random, recurrence, cells);
            for (int slack : new int[] {0, random.nextInt(100), Scoring.MAX_SCORE}) {
                byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 130);
                Band band = everything(pair, recurrence.ends());
                Alignment expected = exact(pair, scoring, recurrence);
                assertThat(align(aligner, recurrence, pair, band, expected.score() + 1, NONE))
                        .isNull();
                assertThat(align(aligner, recurrence, pair, band, (long) expected.score() - slack, NONE))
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
            Recurrence recurrence = HardPairs.recurrence(random, scoring, HardPairs.ends(random));
            byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 100);
            Band band = Band.of(
                    OptionalInt.of(random.nextInt(1 + round % 20)), pair[0].length, pair[1].length, recurrence.ends());
            Alignment expected = WholeMatrix.align(pair[0], pair[1], recurrence, band, WholeMatrix.NO_XDROP);
            if (!expected.equals(Alignment.EMPTY)) {
                ColumnAligner aligner = columns(random, recurrence, cells);
                for (long least : new long[] {ColumnSweep.ANY_SCORE, expected.score()}) {
                    assertThat(align(aligner, recurrence, pair, band, least, NONE))
                            .as("round %d", round)
                            .isEqualTo(expected);
                }
            }
            cut += expected.score() < exact(pair, scoring, recurrence).score() ? 1 : 0;
        }
        assertThat(cut).isGreaterThan(15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"short", "int", "scalar"})
    void anXdropGivesUpExactlyTheCellsThatFellTooFar(String cells) {
        Random random = new Random(cells.hashCode() + 2);
        for (int round = 0; round < 500 * EFFORT; round++) {
            Scoring scoring = round % 2 == 0 ? HardPairs.smallScores(random) : RandomSequences.scoring(random);
            Recurrence recurrence = HardPairs.recurrence(random, scoring, Mode.EXTEND.ends());
            byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 130);
            int xdrop = random.nextInt(
                    (round % 3 == 0 ? 12 : 50) * scoring.substitutions().max());
            OptionalInt width = round % 5 == 0 ? OptionalInt.of(random.nextInt(30)) : NONE;
            Band band = Band.of(width, pair[0].length, pair[1].length, recurrence.ends());
            assertThat(align(
                            columns(random, recurrence, cells),
                            recurrence,
                            pair,
                            band,
                            ColumnSweep.ANY_SCORE,
                            OptionalInt.of(xdrop)))
                    .as("round %d", round)
                    .isEqualTo(WholeMatrix.align(pair[0], pair[1], recurrence, band, xdrop));
        }
    }

    /** As the scores grow, 16-bit cells need a new base ever more often, and in the end cannot hold a column. */
    @Test
    void shortCellsGiveWayBeforeTheyOverflow() {
        Random random = new Random(3);
        for (int round = 0; round < 150 * EFFORT; round++) {
            int scale = 1 + round % 150 * 2;
            Scoring scoring = Scoring.dna(1 + random.nextInt(3 * scale), random.nextInt(3 * scale))
                    .gaps(random.nextInt(3 * scale), random.nextInt(scale));
            Recurrence recurrence = Recurrence.affine(scoring, HardPairs.ends(random));
            byte[][] pair = HardPairs.pair(random, Alphabet.DNA, 300);
            if (round % 4 == 0) {
                Arrays.fill(pair[0], (byte) 0);
                Arrays.fill(pair[1], (byte) random.nextInt(2));
            }
            Band band =
                    Band.of(OptionalInt.of(12 + random.nextInt(40)), pair[0].length, pair[1].length, recurrence.ends());
            Alignment expected = WholeMatrix.align(pair[0], pair[1], recurrence, band, WholeMatrix.NO_XDROP);
            if (!expected.equals(Alignment.EMPTY)) {
                assertThat(align(
                                columns(random, recurrence, "short"),
                                recurrence,
                                pair,
                                band,
                                ColumnSweep.ANY_SCORE,
                                NONE))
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
        for (Recurrence recurrence : List.of(
                Recurrence.affine(scoring, Mode.GLOBAL.ends()),
                Recurrence.twoPiece(scoring.substitutions(), GapModel.twoPiece(11, 2, 40, 0), Mode.LOCAL.ends()))) {
            byte[][] pair = {query, target};
            Alignment expected = exact(pair, scoring, recurrence);
            assertThat(expected.cigar()).containsPattern("8\\d\\d\\dI");
            assertThat(align(
                            columns(random, recurrence, cells),
                            recurrence,
                            pair,
                            everything(pair, recurrence.ends()),
                            expected.score(),
                            NONE))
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
            Recurrence recurrence = HardPairs.recurrence(random, scoring, HardPairs.ends(random));
            byte[][] pair = HardPairs.pair(random, scoring.alphabet(), 200);
            int best = exact(pair, scoring, recurrence).score();
            GuessedPath guess = new GuessedPath(recurrence);
            guess.find(pair[0], pair[1]);
            Corridor corridor = new Corridor();
            guess.widen(corridor);
            ColumnAligner aligner = columns(random, recurrence, "scalar");
            aligner.begin(pair[0], pair[1]);
            int inCorridor =
                    aligner.end(corridor, ColumnSweep.ANY_SCORE, NONE, false).score();
            assertThat((long) inCorridor).as("round %d", round).isBetween(guess.score(), (long) best);
            reached += inCorridor == best ? 1 : 0;
        }
        assertThat(reached).isGreaterThan(rounds / 2);
    }
}
