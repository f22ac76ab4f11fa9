package org.swale.longpair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Strands;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.longpair.checkpoint.Checkpoint;
import org.swale.longpair.checkpoint.LocalFolder;
import org.swale.longpair.matrix.TileSizes;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Listener;
import org.swale.support.Progress;
import org.swale.support.SwaleException;
import org.swale.testing.RandomSequences;

class CheckpointTest {
    private static final Scoring SCORING = Scoring.dna(1, 3).gaps(3, 2);
    private static final TileSizes SIZES = new TileSizes(8, 32, 256, 0);
    private static final Path SAMPLE = Path.of("src/test/resources/checkpoint-1");

    private final Random random = new Random(11);
    private final byte[] query = Pairs.dna(random, 300);
    private final byte[] near = RandomSequences.mutated(random, Alphabet.DNA, query, 0.15);
    private final byte[] turned =
            Alphabet.reverseComplement(RandomSequences.mutated(random, Alphabet.DNA, query, 0.15));
    private final AtomicInteger tiles = new AtomicInteger();

    @TempDir
    Path folder;

    private static LongPairPlan plan(Scoring scoring, int alignments, boolean prune) {
        return new LongPairPlan(
                scoring,
                Mode.LOCAL.ends(),
                Strands.BOTH,
                Depth.PATH,
                alignments,
                prune,
                Set.of(LongPairPlan.Bound.SEEDS));
    }

    /** Runs the job of two pairs. At the tile numbered {@code last} it waits for a save, and dies. */
    private List<Alignment> run(LongPairPlan plan, Path checkpoint, int last) {
        tiles.set(0);
        Semaphore ticks = new Semaphore(0);
        TileKernel dying = work -> {
            if (tiles.incrementAndGet() == last) {
                ticks.drainPermits();
                try {
                    ticks.tryAcquire(2, 300, TimeUnit.MILLISECONDS);
                } catch (InterruptedException interrupt) {
                    Thread.currentThread().interrupt();
                }
                throw new IllegalStateException("killed");
            }
            return work.stream().map(PlainTile::compute).toList();
        };
        Listener ticker = new Listener() {
            @Override
            public void progress(Progress progress) {
                ticks.release();
            }
        };
        try (TestEngine engine = TestEngine.with(dying).heardBy(ticker);
                LongPairJob job = new LongPairJob(
                        engine, plan, checkpoint == null ? null : new LocalFolder(checkpoint), null, SIZES)) {
            List<Alignment> found = new ArrayList<>();
            for (byte[] target : List.of(near, turned)) {
                found.addAll(job.align(
                        RandomSequences.sequence("q", Alphabet.DNA, query),
                        RandomSequences.sequence("t", Alphabet.DNA, target)));
            }
            return found;
        }
    }

    private void die(LongPairPlan plan, Path checkpoint, int last) {
        assertThatThrownBy(() -> run(plan, checkpoint, last)).hasMessage("killed");
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "2, true"})
    void aJobThatDiesAgainAndAgainEndsWithTheSameAlignments(int alignments, boolean prune) {
        LongPairPlan plan = plan(SCORING, alignments, prune);
        List<Alignment> expected = run(plan, null, -1);
        int all = tiles.get();
        die(plan, folder, all / 5);
        die(plan, folder, all / 2);

        // Whether it prunes is no part of a job's identity.
        assertThat(run(plan(SCORING, alignments, false), folder, -1)).isEqualTo(expected);
        assertThat(run(plan, folder, -1)).isEqualTo(expected);
        assertThat(tiles).hasValue(0);
    }

    @Test
    void theFirstFormatStillResumesInTheMiddleOfASweep() throws IOException {
        LongPairPlan plan = plan(SCORING, 1, false);
        List<Alignment> expected = run(plan, null, -1);
        int all = tiles.get();
        copySample();
        Files.write(folder.resolve("swale-plus.log"), new byte[] {1, 2, 3}, StandardOpenOption.APPEND);
        Files.write(folder.resolve("swale-plus.new"), new byte[] {4, 5});

        assertThat(run(plan, folder, -1)).isEqualTo(expected);
        assertThat(tiles.get()).isBetween(1, all / 2 - 30);
    }

    @ParameterizedTest
    @CsvSource({"swale-results.head", "swale-results.log", "swale-plus.head", "swale-plus.log"})
    void aDamagedFileIsRefusedByName(String name) throws IOException {
        byte[] whole = Files.readAllBytes(SAMPLE.resolve(name));
        for (int at : new int[] {0, 10, whole.length / 2, whole.length - 1}) {
            byte[] flipped = whole.clone();
            flipped[at] ^= 1;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
                copySample();
                Files.write(folder.resolve(name), damaged);
                assertThatThrownBy(() -> run(plan(SCORING, 1, false), folder, -1))
                        .isInstanceOf(SwaleException.class)
                        .hasMessageContaining(name + ": this checkpoint is damaged");
                assertThat(folder.resolve(name)).hasBinaryContent(damaged);
            }
        }
    }

    @Test
    void anotherJobsCheckpointIsRefusedAndLeftAlone() throws IOException {
        copySample();
        assertThatThrownBy(() -> run(plan(SCORING.gaps(4, 2), 1, false), folder, -1))
                .hasMessageContaining("swale-results.head: this checkpoint belongs to another job");
        turned[100] ^= 1;
        assertThatThrownBy(() -> run(plan(SCORING, 1, false), folder, -1))
                .hasMessageContaining("swale-plus.head: this checkpoint belongs to another job");
        assertThat(folder.resolve("swale-plus.head")).hasSameBinaryContentAs(SAMPLE.resolve("swale-plus.head"));
    }

    @Test
    void twoRunsCannotShareAFolder() {
        Checkpoint first = new Checkpoint(new LocalFolder(folder), SIZES);
        assertThatThrownBy(() -> new Checkpoint(new LocalFolder(folder), SIZES))
                .hasMessageContaining("another run is using");
        first.close();
    }

    private void copySample() throws IOException {
        try (Stream<Path> files = Files.list(SAMPLE)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }
}
