package org.swale.longpair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Strands;
import org.swale.device.backend.java.JavaDevice;
import org.swale.longpair.checkpoint.CheckpointSink;
import org.swale.longpair.matrix.BarredPairs;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepRunner;
import org.swale.longpair.sweep.SweepState;
import org.swale.longpair.trace.SpeculativeTrace;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Listener;
import org.swale.support.Progress;
import org.swale.support.SwaleException;
import org.swale.testing.PathChecker;
import org.swale.testing.RandomSequences;

class LongPairAlignerTest {
    private static final Scoring SCORING = Scoring.dna(1, 3).gaps(3, 2);
    private static final Ends LOCAL = Mode.LOCAL.ends();
    private static final TileSizes SMALL = new TileSizes(16, 64, 1024, 0);

    @Test
    void tinyTilesAndTinyMemoryGiveTheScalarAlignersPath() {
        try (TestEngine one = TestEngine.on(JavaDevice.scalar(1));
                TestEngine three = TestEngine.on(JavaDevice.scalar(2), JavaDevice.scalar(1))) {
            for (int seed = 0; seed < Integer.getInteger("rounds", 700); seed++) {
                Random random = new Random(seed * 7919L);
                Scoring scoring = RandomSequences.scoring(random);
                Pairs pair = Pairs.random(random, scoring.alphabet(), 1 + random.nextInt(120));
                Ends ends = Pairs.ends(random);
                Engine engine = (seed % 4 == 0 ? three : one).capped(1L << random.nextInt(18));
                LongPairAligner aligner = new LongPairAligner(engine, Pairs.tinySizes(random));

                assertThat(aligner.align(pair.query(), pair.target(), scoring, ends, Depth.PATH))
                        .as("seed %d, %s, %s", seed, scoring, ends)
                        .isEqualTo(ScalarAligner.align(pair.query(), pair.target(), scoring, ends));
            }
        }
    }

    @Test
    void largeLeavesNarrowTheirBandAndKeepThePath() {
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(1))) {
            for (int seed = 0; seed < Integer.getInteger("rounds", 700) / 5; seed++) {
                Random random = new Random(seed * 6007L);
                Scoring scoring = RandomSequences.scoring(random);
                Pairs pair = Pairs.random(random, scoring.alphabet(), 600);
                Ends ends = Pairs.ends(random);
                LongPairAligner aligner = new LongPairAligner(engine, new TileSizes(64, 256, 1 << 16, 0));

                assertThat(aligner.align(pair.query(), pair.target(), scoring, ends, Depth.PATH))
                        .as("seed %d, %s, %s", seed, scoring, ends)
                        .isEqualTo(ScalarAligner.align(pair.query(), pair.target(), scoring, ends));
            }
        }
    }

    @Test
    void aShortSequenceFindsItsPlaceInALongOneEitherWayRound() {
        Random random = new Random(6);
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(2))) {
            for (int round = 0; round < 30; round++) {
                Pairs pair = Pairs.random(random, Alphabet.DNA, 40);
                byte[] longer =
                        Pairs.join(Pairs.dna(random, random.nextInt(1500)), pair.target(), Pairs.dna(random, 600));
                byte[] query = round % 2 == 0 ? pair.query() : longer;
                byte[] target = round % 2 == 0 ? longer : pair.query();
                Ends ends = Pairs.ends(random);
                LongPairAligner aligner =
                        new LongPairAligner(engine.capped(1L << random.nextInt(18)), new TileSizes(4, 32, 64, 0));

                assertThat(aligner.align(query, target, SCORING, ends, Depth.PATH))
                        .isEqualTo(ScalarAligner.align(query, target, SCORING, ends));
            }
        }
    }

    @Test
    void theBetterStrandWinsAndThePlusStrandWinsATie() {
        Random random = new Random(2);
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(1))) {
            for (int round = 0; round < 150; round++) {
                Pairs pair = Pairs.random(random, Alphabet.DNA, 80);
                byte[] other = Alphabet.reverseComplement(pair.target());
                byte[] target = List.of(pair.target(), other, Pairs.join(pair.target(), other))
                        .get(round % 3);
                Ends ends = Pairs.ends(random);
                Alignment plus = ScalarAligner.align(pair.query(), target, SCORING, ends);
                Alignment minus = ScalarAligner.align(pair.query(), Alphabet.reverseComplement(target), SCORING, ends)
                        .onMinusStrand(target.length);
                Alignment expected = minus.score() > plus.score() ? minus : plus;
                LongPairAligner aligner = new LongPairAligner(engine, Pairs.tinySizes(random));

                assertThat(aligner.align(pair.query(), target, SCORING, ends, Strands.BOTH, Depth.PATH))
                        .isEqualTo(expected);
                Alignment end = aligner.align(pair.query(), target, SCORING, ends, Strands.BOTH, Depth.END);
                assertThat(end.score()).isEqualTo(expected.score());
                assertThat(end.strand()).isEqualTo(expected.strand());
                if (expected.queryEnd() > 0 && expected.targetEnd() > 0) {
                    assertThat(List.of(end.queryEnd(), end.targetEnd()))
                            .containsExactly(expected.queryEnd(), expected.targetEnd());
                }
            }
        }
    }

    @Test
    void seedsPruneMostOfANearIdenticalPairInEveryMode() {
        Random random = new Random(3);
        byte[] query = Pairs.dna(random, 3000);
        byte[] target = RandomSequences.mutated(random, Alphabet.DNA, query, 0.004);
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(2))) {
            for (Mode mode : Mode.values()) {
                PairRun run = new PairRun(engine, SMALL, query, target, SCORING, mode.ends(), Strands.BOTH);
                run.seed();
                PathChecker.assertEarnsItsScore(
                        run.best(Depth.PATH, true, CheckpointSink.NONE), query, target, SCORING);
                assertThat(run.prunedCells()).as("%s", mode).isGreaterThan(run.cells() * 9 / 10);
            }
            PairRun full = new PairRun(engine, SMALL, query, target, SCORING, LOCAL, Strands.PLUS);
            full.best(Depth.SCORE, false, CheckpointSink.NONE);
            assertThat(full.prunedCells()).isZero();
        }
    }

    @Test
    void guessedCrossingsAreUsedOnASimilarPair() {
        Random random = new Random(4);
        byte[] query = Pairs.dna(random, 1000);
        byte[] target = RandomSequences.mutated(random, Alphabet.DNA, query, 0.01);
        PairMatrix matrix = new PairMatrix(query, target, SCORING, LOCAL, BarredPairs.NONE);
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(1), JavaDevice.scalar(1))) {
            SweepState state = SweepState.start(matrix, matrix.whole(), new TileGrid(32, 32, 96, 96));
            SweepRunner.run(engine.scheduler(), new Sweep(matrix, state, Sweep.Purpose.BEST_END, 1), () -> {});
            SpeculativeTrace trace = new SpeculativeTrace(matrix, state.blocks(), engine.scheduler(), SMALL, 1 << 20);

            assertThat(trace.from(state.blocks().best(matrix.bestOnEdges()), Listener.SILENT))
                    .isEqualTo(ScalarAligner.align(query, target, SCORING, LOCAL));
            assertThat(trace.rightGuesses()).isGreaterThanOrEqualTo(7);
        }
    }

    @Test
    void savedBordersStayWithinTheCap() {
        Region chromosomes = new Region(0, 0, 249_000_000, 228_000_000, null, null);
        TileGrid tiles = TileGrid.forWorkers(chromosomes, 2, TileSizes.USUAL);
        for (long cap : new long[] {4L << 30, 20L << 30}) {
            assertThat(tiles.saving(chromosomes, SCORING, cap).savedBytes(chromosomes, SCORING))
                    .isBetween(cap / 2, cap);
        }
    }

    @Test
    void scoresNearTheLimitAreExactAndThoseBeyondItAreRefused() {
        Random random = new Random(5);
        Scoring huge = Scoring.dna(Scoring.MAX_COST, Scoring.MAX_COST).gaps(Scoring.MAX_COST, 4_000_000);
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(1))) {
            for (int round = 0; round < 60; round++) {
                Pairs pair = Pairs.random(random, Alphabet.DNA, 100);
                byte[] query = Arrays.copyOf(pair.query(), 100);
                byte[] target = Arrays.copyOf(pair.target(), 120);
                Ends ends = Pairs.ends(random);
                assertThat(new LongPairAligner(engine, Pairs.tinySizes(random))
                                .align(query, target, huge, ends, Depth.PATH))
                        .isEqualTo(ScalarAligner.align(query, target, huge, ends));
            }
            assertThatThrownBy(() ->
                            new LongPairAligner(engine).align(new byte[101], new byte[101], huge, LOCAL, Depth.SCORE))
                    .isInstanceOf(SwaleException.class)
                    .hasMessageContaining("Use smaller scores");
        }
    }

    @Test
    void anInterruptCancelsTheSweep() {
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(1))) {
            Listener interrupter = new Listener() {
                @Override
                public void progress(Progress progress) {
                    Thread.currentThread().interrupt();
                }
            };
            LongPairAligner aligner = new LongPairAligner(engine.heardBy(interrupter), SMALL);
            assertThatThrownBy(() -> aligner.align(new byte[100], new byte[9_000_000], SCORING, LOCAL, Depth.PATH))
                    .isInstanceOf(CancellationException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
    }
}
