package org.swale.longpair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Strands;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.shape.tile.PlainTile;
import org.swale.longpair.checkpoint.LocalFolder;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.spread.Machines;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Listener;
import org.swale.support.Progress;
import org.swale.testing.RandomSequences;

/** One pair over the machines of a cluster that is played in this process. */
class SpreadPairTest {
    private static final Scoring SCORING = Scoring.dna(1, 3).gaps(3, 2);
    private static final Ends LOCAL = Mode.LOCAL.ends();
    private static final TileSizes SIZES = new TileSizes(4, 8, 256, 0);

    private final AtomicLong cells = new AtomicLong();

    @TempDir
    Path folder;

    private static LongPairPlan plan(Scoring scoring, Ends ends, Depth depth, boolean prune) {
        return new LongPairPlan(scoring, ends, Strands.PLUS, depth, 1, prune, Set.of(LongPairPlan.Bound.SEEDS));
    }

    private static Alignment align(
            Engine driver, Machines cluster, Path checkpoint, LongPairPlan plan, TileSizes sizes, Pairs pair) {
        Alphabet alphabet = plan.scoring().alphabet();
        try (LongPairJob job = new LongPairJob(
                driver, plan, checkpoint == null ? null : new LocalFolder(checkpoint), cluster, sizes)) {
            List<Alignment> found = job.align(
                    RandomSequences.sequence("q", alphabet, pair.query()),
                    RandomSequences.sequence("t", alphabet, pair.target()));
            return found.get(0);
        }
    }

    private TestEngine counting() {
        return TestEngine.with(work -> {
            work.forEach(tile -> cells.addAndGet(tile.cells()));
            return work.stream().map(PlainTile::compute).toList();
        });
    }

    private static Pairs similar(int length) {
        Random random = new Random(3);
        byte[] query = Pairs.dna(random, length);
        return new Pairs(query, RandomSequences.mutated(random, Alphabet.DNA, query, 0.03));
    }

    @Test
    @Tag("slow")
    void everyModeGivesTheScalarAlignersPathWhileMachinesDie() {
        int spread = 0;
        int rounds = Integer.getInteger("rounds", 100);
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(2))) {
            for (int seed = 0; seed < rounds; seed++) {
                Random random = new Random(seed * 7919L);
                Scoring scoring = RandomSequences.scoring(random);
                Pairs pair = Pairs.random(random, scoring.alphabet(), 150);
                Ends ends = Pairs.ends(random);
                LongPairPlan plan = plan(scoring, ends, Depth.PATH, seed % 4 > 0);
                Engine capped = engine.capped(1L << (6 + random.nextInt(12)));
                try (TestMachines cluster =
                        new TestMachines(capped, 1 + random.nextInt(4), 16 << random.nextInt(4), seed)) {
                    cluster.deathRate = seed % 3 * 0.1;
                    assertThat(align(capped, cluster, null, plan, Pairs.tinySizes(random), pair))
                            .as("seed %d", seed)
                            .isEqualTo(ScalarAligner.align(pair.query(), pair.target(), scoring, ends));
                    assertThat(cluster.shared).as("values left on the cluster").isEmpty();
                    spread += cluster.patches.get() > 3 ? 1 : 0;
                }
            }
        }
        assertThat(spread).isGreaterThan(rounds / 2);
    }

    /** The share of the matrix that a cluster's machines compute for a score. */
    private double computed(boolean prune, double deathRate) {
        Pairs pair = similar(800);
        cells.set(0);
        try (TestEngine driver = TestEngine.with(work -> {
                    throw new AssertionError("the driver computed a tile");
                });
                TestEngine machine = counting();
                TestMachines cluster = new TestMachines(machine, 3, 2000, 5)) {
            cluster.deathRate = deathRate;
            assertThat(align(driver, cluster, null, plan(SCORING, LOCAL, Depth.SCORE, prune), SIZES, pair)
                            .score())
                    .isEqualTo(ScalarAligner.align(pair.query(), pair.target(), SCORING, LOCAL)
                            .score());
        }
        return (double) cells.get() / pair.query().length / pair.target().length;
    }

    @Test
    void ownersComputeEachCellOnceAndPrune() {
        assertThat(computed(false, 0)).isEqualTo(1);
        assertThat(computed(true, 0)).isLessThan(0.35);
    }

    @Test
    void aLostMachineCostsOnlyTheStepsSinceItsLastSave() {
        // One task in ten is lost, and with it up to the 4 steps between two saves, of a range's 36.
        assertThat(computed(false, 0.1)).isStrictlyBetween(1.05, 1.7);
    }

    @Test
    void aCheckpointPassesBetweenClustersOfOtherSizesAndToOneMachine() {
        int interrupted = 0;
        int rounds = Integer.getInteger("rounds", 100) / 12;
        for (int seed = 0; seed < rounds; seed++) {
            Random random = new Random(seed);
            Pairs pair = seed % 2 == 0 ? similar(200) : Pairs.random(random, Alphabet.DNA, 250);
            Ends ends = Pairs.ends(random);
            LongPairPlan plan = plan(SCORING, ends, Depth.PATH, seed % 3 > 0);
            Path saved = folder.resolve("run" + seed);
            try (TestEngine engine = counting().capped(1 << 13)) {
                for (int run = 0; run < 3; run++) {
                    try (TestMachines cluster = new TestMachines(engine, 2 + run, 600 >> run, seed)) {
                        cluster.lastPatch = 12 + random.nextInt(20);
                        align(engine, cluster, saved, plan, SIZES, pair);
                    } catch (IllegalStateException killed) {
                        assertThat(killed).hasMessage("killed");
                        interrupted++;
                    }
                }
                try (TestMachines cluster = new TestMachines(engine, 2, 1000, seed)) {
                    assertThat(align(engine, seed % 4 < 2 ? cluster : null, saved, plan, SIZES, pair))
                            .as("seed %d", seed)
                            .isEqualTo(ScalarAligner.align(pair.query(), pair.target(), SCORING, ends));
                }
            }
        }
        assertThat(interrupted).isGreaterThan(rounds);
    }

    @Test
    void aClusterGoesOnFromTheUnevenWavefrontOfOneMachine() {
        Pairs pair = similar(300);
        LongPairPlan plan = plan(SCORING, LOCAL, Depth.PATH, false);
        long all = (long) pair.query().length * pair.target().length;
        AtomicLong savedCells = new AtomicLong();
        // The kernel stalls half way, until the watcher has saved that state and stopped the run.
        Listener stopper = new Listener() {
            @Override
            public void progress(Progress progress) {
                if (savedCells.get() > all / 2) {
                    throw new IllegalStateException("killed");
                }
                savedCells.set(progress.done());
            }
        };
        try (TestEngine stalling = TestEngine.with(work -> {
            if (cells.addAndGet(work.get(0).cells()) > all / 2 + 1000) {
                try {
                    Thread.sleep(400);
                } catch (InterruptedException interrupt) {
                    Thread.currentThread().interrupt();
                }
            }
            return work.stream().map(PlainTile::compute).toList();
        })) {
            assertThatThrownBy(() -> align(stalling.heardBy(stopper), null, folder, plan, SIZES, pair))
                    .hasMessage("killed");
        }
        try (TestEngine engine = counting();
                TestMachines cluster = new TestMachines(engine, 3, 500, 1)) {
            cells.set(0);
            assertThat(align(engine, cluster, folder, plan, SIZES, pair))
                    .isEqualTo(ScalarAligner.align(pair.query(), pair.target(), SCORING, LOCAL));
            assertThat(cells.get()).isBetween(all / 3, all - savedCells.get());
        }
    }
}
