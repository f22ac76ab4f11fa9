package org.swale.longpair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.Strand;
import org.swale.alignment.Strands;
import org.swale.alignment.Traceback;
import org.swale.bound.Anchor;
import org.swale.device.backend.java.JavaDevice;
import org.swale.longpair.checkpoint.LocalFolder;
import org.swale.longpair.matrix.TileSizes;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.testing.PathChecker;
import org.swale.testing.RandomSequences;

class LongPairJobTest {
    private static final Scoring SCORING = Scoring.dna(1, 3).gaps(3, 2);
    private static final Ends LOCAL = Mode.LOCAL.ends();

    private static Sequence named(Scoring scoring, byte[] codes) {
        return RandomSequences.sequence("s", scoring.alphabet(), codes);
    }

    private static List<Alignment> several(
            Engine engine, TileSizes sizes, Pairs pair, Scoring scoring, Strands strands, int count) {
        LongPairPlan plan = new LongPairPlan(scoring, LOCAL, strands, Depth.PATH, count, true, Set.of());
        try (LongPairJob job = new LongPairJob(engine, plan, null, null, sizes)) {
            return job.align(named(scoring, pair.query()), named(scoring, pair.target()));
        }
    }

    @Test
    void furtherAlignmentsAreThoseOfTheWholeMatrixWithEarlierPairsBarred() {
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(2))) {
            for (int seed = 0; seed < Integer.getInteger("rounds", 80); seed++) {
                Random random = new Random(seed * 104_729L);
                Scoring scoring = RandomSequences.scoring(random);
                boolean large = seed % 16 == 0;
                Pairs pair = Pairs.random(random, scoring.alphabet(), large ? 900 : 70);
                TileSizes sizes = large ? new TileSizes(64, 256, 4096, 0) : Pairs.tinySizes(random);

                assertThat(several(engine.capped(1L << random.nextInt(18)), sizes, pair, scoring, Strands.PLUS, 4))
                        .as("seed %d", seed)
                        .isEqualTo(watermanEggert(pair, scoring, 4));
            }
        }
    }

    /** Fills the whole matrix again for each alignment. */
    private static List<Alignment> watermanEggert(Pairs pair, Scoring scoring, int count) {
        int rows = pair.query().length;
        int columns = pair.target().length;
        boolean[][] barred = new boolean[rows + 1][columns + 1];
        List<Alignment> found = new ArrayList<>();
        while (found.size() < count) {
            int[][] h = new int[rows + 1][columns + 1];
            int[][] moves = new int[rows + 1][columns + 1];
            int[] e = new int[rows + 1];
            Cell best = new Cell(0, 0, 0);
            for (int j = 1; j <= columns; j++) {
                for (int i = 1, f = 0; i <= rows; i++) {
                    moves[i][j] = (e[i] > h[i][j - 1] - scoring.gapOpen() ? Traceback.DELETION_EXTENDS : 0)
                            | (f > h[i - 1][j] - scoring.gapOpen() ? Traceback.INSERTION_EXTENDS : 0);
                    e[i] = Math.max(e[i], h[i][j - 1] - scoring.gapOpen()) - scoring.gapExtend();
                    f = Math.max(f, h[i - 1][j] - scoring.gapOpen()) - scoring.gapExtend();
                    int paired = barred[i][j]
                            ? 0
                            : h[i - 1][j - 1]
                                    + scoring.substitutions().score(pair.query()[i - 1], pair.target()[j - 1]);
                    h[i][j] = Math.max(Math.max(0, paired), Math.max(e[i], f));
                    moves[i][j] |= List.of(0, paired, e[i], f).indexOf(h[i][j]);
                    best = h[i][j] > best.score() ? new Cell(h[i][j], i, j) : best;
                }
            }
            if (best.score() == 0) {
                break;
            }
            Alignment next =
                    Traceback.walk((i, j) -> moves[i][j], pair.query(), pair.target(), scoring.alphabet(), LOCAL, best);
            for (Anchor run : Anchor.along(next)) {
                IntStream.rangeClosed(1, run.length())
                        .forEach(step -> barred[run.row() + step][run.column() + step] = true);
            }
            found.add(next);
        }
        return found.isEmpty() ? List.of(Alignment.EMPTY) : found;
    }

    @Test
    void movedAndInvertedBlocksShowUp() {
        Random random = new Random(1);
        byte[] a = Pairs.dna(random, 400);
        byte[] b = Pairs.dna(random, 300);
        byte[] c = Pairs.dna(random, 200);
        Pairs pair = new Pairs(Pairs.join(a, b, c), Pairs.join(c, Alphabet.reverseComplement(b), a));
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(2))) {
            List<Alignment> found = several(engine, new TileSizes(16, 64, 512, 0), pair, SCORING, Strands.BOTH, 3);

            assertThat(found).extracting(Alignment::strand).containsExactly(Strand.PLUS, Strand.MINUS, Strand.PLUS);
            assertThat(found).extracting(alignment -> alignment.score() / 100).containsExactly(4, 3, 2);
            found.forEach(
                    alignment -> PathChecker.assertEarnsItsScore(alignment, pair.query(), pair.target(), SCORING));
        }
    }

    @Test
    void earlierPairsBoundLaterOnesOnEitherStrandAndChangeNoResult() {
        Random random = new Random(2);
        byte[] ancestor = Pairs.dna(random, 900);
        List<Sequence> genomes = new ArrayList<>();
        for (int genome = 0; genome < 4; genome++) {
            byte[] codes = RandomSequences.mutated(random, Alphabet.DNA, ancestor, 0.01);
            genomes.add(named(SCORING, genome % 2 == 1 ? Alphabet.reverseComplement(codes) : codes));
        }
        LongPairPlan sharing =
                new LongPairPlan(SCORING, LOCAL, Strands.BOTH, Depth.PATH, 1, true, Set.of(LongPairPlan.Bound.PAIRS));
        LongPairPlan alone = new LongPairPlan(SCORING, LOCAL, Strands.BOTH, Depth.PATH, 1, true, Set.of());
        TileSizes sizes = new TileSizes(8, 32, 512, 0);
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(1));
                LongPairJob job = new LongPairJob(engine, sharing, null, null, sizes);
                LongPairJob plain = new LongPairJob(engine, alone, null, null, sizes)) {
            for (int first = 0; first < genomes.size(); first++) {
                for (Sequence target : genomes.subList(first + 1, genomes.size())) {
                    double computedBefore = job.cells() - job.prunedCells();
                    assertThat(job.align(genomes.get(first), target))
                            .isEqualTo(plain.align(genomes.get(first), target));
                    double share = (job.cells() - job.prunedCells() - computedBefore) / (2 * 900 * 900);
                    assertThat(share < 0.15)
                            .as("share %f computed for query %d", share, first)
                            .isEqualTo(first > 0);
                }
            }
        }
    }

    private static List<Alignment> scoreAllPairs(Path checkpoint, Depth depth) {
        Random random = new Random(3);
        byte[] ancestor = Pairs.dna(random, 300);
        List<Sequence> genomes = IntStream.range(0, 3)
                .mapToObj(any -> named(SCORING, RandomSequences.mutated(random, Alphabet.DNA, ancestor, 0.02)))
                .toList();
        LongPairPlan plan =
                new LongPairPlan(SCORING, LOCAL, Strands.PLUS, depth, 1, true, Set.of(LongPairPlan.Bound.values()));
        try (TestEngine engine = TestEngine.on(JavaDevice.scalar(1));
                LongPairJob job = new LongPairJob(
                        engine, plan, new LocalFolder(checkpoint), null, new TileSizes(8, 32, 512, 0))) {
            return List.of(
                    job.align(genomes.get(0), genomes.get(1)).get(0),
                    job.align(genomes.get(0), genomes.get(2)).get(0),
                    job.align(genomes.get(1), genomes.get(2)).get(0));
        }
    }

    @Test
    void aJobOfScoresTracesNothingButTakesACheckpointThatHasPaths(@TempDir Path scores, @TempDir Path paths) {
        List<Alignment> traced = scoreAllPairs(paths, Depth.PATH);
        List<Alignment> scored = scoreAllPairs(scores, Depth.SCORE);

        assertThat(scored).allMatch(alignment -> alignment.path().runs() == 0);
        assertThat(scored.stream().map(Alignment::score))
                .isEqualTo(traced.stream().map(Alignment::score).toList());
        assertThat(scoreAllPairs(paths, Depth.SCORE)).isEqualTo(traced);
        assertThatThrownBy(() -> scoreAllPairs(scores, Depth.PATH)).hasMessageContaining("another job");
    }
}
