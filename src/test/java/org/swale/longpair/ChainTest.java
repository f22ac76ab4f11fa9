package org.swale.longpair;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Strands;
import org.swale.device.Shape;
import org.swale.device.backend.cuda.InterpretedCard;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.check.TileConformance;
import org.swale.device.shape.tile.TileChain;
import org.swale.device.shape.tile.TileKernel;
import org.swale.longpair.matrix.TileSizes;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.DeviceProfile;
import org.swale.testing.RandomSequences;

/** Sweeps that hand a card chains of tiles. */
class ChainTest {
    private static int wavefrontRows(TestEngine engine) {
        return Scheduler.await(engine.scheduler().submit(Shape.TILE, TileKernel::wavefrontRows));
    }

    /** A chain runs ahead of pruning, from stand-ins for pruned borders, while another slot works beside it. */
    @Test
    void chainsOfAnyDepthGiveTheScalarAlignersPath() {
        for (int seed = 0; seed < Integer.getInteger("rounds", 700) / 2; seed++) {
            Random random = new Random(seed * 4099L);
            Scoring scoring = RandomSequences.scoring(random);
            Pairs pair = Pairs.random(random, scoring.alphabet(), 1 + random.nextInt(120));
            Ends ends = Pairs.ends(random);
            TileKernel chaining = new ChainingKernel(1 << random.nextInt(10), 1 + random.nextInt(4));
            try (TestEngine engine = TestEngine.with(chaining, 1 + seed % 2)) {
                LongPairAligner aligner =
                        new LongPairAligner(engine.capped(1L << random.nextInt(18)), Pairs.tinySizes(random));

                assertThat(aligner.align(pair.query(), pair.target(), scoring, ends, Depth.PATH))
                        .as("seed %d, %s, %s", seed, scoring, ends)
                        .isEqualTo(ScalarAligner.align(pair.query(), pair.target(), scoring, ends));
            }
        }
    }

    @Test
    void anInterpretedH100GivesTheScalarAlignersPathInEveryMode() {
        Random random = new Random(1);
        byte[] query = Pairs.dna(random, 700);
        byte[] target = RandomSequences.mutated(random, Alphabet.DNA, query, 0.05);
        Scoring scoring = Scoring.dna();
        try (TestEngine engine = TestEngine.on(new InterpretedCard(90, 1 << 30, 132).device())) {
            LongPairAligner aligner = new LongPairAligner(engine, new TileSizes(128, 128, 1 << 16, 0));
            for (Mode mode : Mode.values()) {
                assertThat(aligner.align(query, target, scoring, mode.ends(), Depth.PATH))
                        .isEqualTo(ScalarAligner.align(query, target, scoring, mode.ends()));
            }
            DeviceProfile profile = engine.scheduler().profile().get(0);
            assertThat(profile.launches()).isGreaterThan(2 * profile.waits());
        }
    }

    @Test
    void furtherAlignmentsAreTheSameWithChains() {
        try (TestEngine plain = TestEngine.on(JavaDevice.scalar(1));
                TestEngine chains = TestEngine.with(new ChainingKernel(64, 3), 2)) {
            for (int seed = 0; seed < 40; seed++) {
                Random random = new Random(seed * 31L);
                Scoring scoring = RandomSequences.scoring(random);
                Pairs pair = Pairs.random(random, scoring.alphabet(), 90);
                TileSizes sizes = Pairs.tinySizes(random);
                long memory = 1L << random.nextInt(18);
                assertThat(several(chains.capped(memory), sizes, pair, scoring))
                        .as("seed %d", seed)
                        .isEqualTo(several(plain.capped(memory), sizes, pair, scoring));
            }
        }
    }

    private static List<Alignment> several(Engine engine, TileSizes sizes, Pairs pair, Scoring scoring) {
        LongPairPlan plan = new LongPairPlan(scoring, Mode.LOCAL.ends(), Strands.PLUS, Depth.PATH, 4, true, Set.of());
        try (LongPairJob job = new LongPairJob(engine, plan, null, null, sizes)) {
            return job.align(
                    RandomSequences.sequence("q", scoring.alphabet(), pair.query()),
                    RandomSequences.sequence("t", scoring.alphabet(), pair.target()));
        }
    }

    /** The card's buffers may have a sixteenth of its memory. */
    @Test
    @Tag("slow")
    void aChainThatDoesNotFitIsComputedInPartsAndLaterOnesAreSmaller() {
        try (TestEngine engine = TestEngine.on(new InterpretedCard(90, 16 * 8000).device())) {
            int rows = wavefrontRows(engine);
            int later = Scheduler.await(engine.scheduler().submit(Shape.TILE, kernel -> {
                TileConformance.checkChains(kernel, 1, 8, 900);
                return kernel.wavefrontRows();
            }));
            assertThat(later).isLessThan(rows);
        }
    }

    @Test
    void besideOtherDevicesACardOfUnknownSpeedGetsShortChains() {
        try (TestEngine alone = TestEngine.on(new InterpretedCard(90, 1 << 30, 132).device());
                TestEngine two = TestEngine.on(
                        new InterpretedCard(90, 1 << 30, 132).device(),
                        new InterpretedCard(90, 1 << 30, 132).device())) {
            assertThat(TileChain.mostCells(wavefrontRows(alone))).isGreaterThan(1_000_000_000_000L);
            assertThat(TileChain.mostCells(wavefrontRows(two))).isBetween(1L << 30, 1L << 32);
        }
    }
}
