package org.swale.pairs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.testing.BatchProperties;
import org.swale.testing.RandomSequences;

class PairRouterTest {
    /** Under this cap a query of a few bases against 70,000 is too large for a batch. */
    private static final Settings TIGHT = Settings.defaults().memory(4 << 20).threads(2);

    @ParameterizedTest
    @CsvSource({"java, lanes", "opencl, lanes", "opencl, wavefront"})
    void profilesAndBarsGetTheScalarResultWhetherOrNotTheKernelTakesThem(String device, String kernel) {
        Random random = new Random(1);
        try (Swale swale = Swale.open(Settings.defaults().devices(device).kernel(kernel))) {
            BatchWork work = BatchProperties.profileWork(random, 11, Mode.LOCAL.ends(), 20, 150);
            assertThat(new PairRouter(swale.engine()).align(PairRequest.of(work)))
                    .isEqualTo(BatchProperties.expected(work));
            BatchWork barred = BatchProperties.withoutBest(work, 2);
            assertThat(new PairRouter(swale.engine()).align(PairRequest.of(barred)))
                    .isEqualTo(BatchProperties.expected(barred));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "opencl"})
    void aQueryThatMeetsManyTargetsIsScoredByTheScanKernel(String device) {
        Random random = new Random(4);
        List<byte[]> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (int length : new int[] {63, 64, 131}) {
            byte[] query = RandomSequences.codes(random, Alphabet.PROTEIN, length);
            for (int i = 0; i < 200; i++) {
                queries.add(query);
                // Some overflow 8-bit cells, one is empty, and one is too long to share the lanes.
                targets.add(
                        i % 9 == 1
                                ? RandomSequences.mutated(random, Alphabet.PROTEIN, query, 0.1)
                                : RandomSequences.codes(random, Alphabet.PROTEIN, i == 7 ? 900 : i % 100));
            }
        }
        BatchWork work = new BatchWork(queries, targets, Scoring.blosum62(), Mode.LOCAL.ends(), Depth.SCORE);
        try (Swale swale = Swale.open(Settings.defaults().devices(device))) {
            int[] left = ScanRoute.align(
                    swale.engine(),
                    PairRequest.of(work),
                    IntStream.range(0, 600).toArray(),
                    new Alignment[600]);
            assertThat(left).contains(0, 199, 207, 407).hasSizeLessThan(260);
            assertThat(new PairRouter(swale.engine()).align(PairRequest.of(work)))
                    .map(Alignment::score)
                    .isEqualTo(BatchProperties.expected(work).stream()
                            .map(Alignment::score)
                            .toList());
        }
    }

    @Test
    void aProfileTooLargeForABatchIsNotGivenToTheTiles() {
        Random random = new Random(2);
        BatchWork small = BatchProperties.profileWork(random, 11, Mode.GLOBAL.ends(), 1, 40);
        BatchWork work = small.withTargets(List.of(RandomSequences.codes(random, Alphabet.PROTEIN, 70_000)));
        try (Swale swale = Swale.open(TIGHT)) {
            assertThat(new PairRouter(swale.engine()).align(PairRequest.of(work)))
                    .isEqualTo(BatchProperties.expected(work));
        }
    }

    @Test
    void windowsGiveTheScalarResultWithAnyFreeEnds() {
        Random random = new Random(3);
        List<Ends> allowed = BatchProperties.allEnds().stream()
                .filter(ends -> ends.start().target() && ends.end().target())
                .toList();
        try (Swale swale = Swale.open(TIGHT)) {
            for (int round = 0; round < Integer.getInteger("rounds", 60); round++) {
                byte[] query = RandomSequences.codes(random, Alphabet.DNA, 1 + random.nextInt(round % 4 == 0 ? 5 : 30));
                Scoring scoring = Scoring.dna(1 + random.nextInt(3), -1 - random.nextInt(9))
                        .gaps(random.nextInt(4), 1);
                BatchWork work = new BatchWork(
                        List.of(query),
                        List.of(targetFor(query, random)),
                        scoring,
                        allowed.get(round % allowed.size()),
                        Depth.PATH);
                assertThat(WindowRoute.suits(work, 0)).isTrue();
                assertThat(Route.isLong(
                                swale.engine(), query.length, work.targets().get(0).length))
                        .isTrue();
                assertThat(new PairRouter(swale.engine()).align(PairRequest.of(work)))
                        .as("round %d", round)
                        .isEqualTo(BatchProperties.expected(work));
            }
        }
    }

    /** A target with equal copies of the query near the cuts between windows, and parts of it at the two ends. */
    private static byte[] targetFor(byte[] query, Random random) {
        int length = 66_000 + random.nextInt(2000);
        byte[] target = RandomSequences.codes(random, Alphabet.DNA, length);
        if (random.nextBoolean()) {
            Arrays.fill(target, (byte) 4);
        }
        int half = query.length / 2;
        int deleted = random.nextInt(half + 1);
        for (int copies = random.nextInt(4), at = 0; copies > 0; copies--) {
            at += 1024 - random.nextInt(100);
            System.arraycopy(query, 0, target, at, half);
            System.arraycopy(query, half, target, at + half + deleted, query.length - half);
        }
        int first = random.nextInt(query.length + 1);
        System.arraycopy(query, query.length - first, target, 0, first);
        int last = random.nextInt(query.length + 1);
        System.arraycopy(query, 0, target, length - last, last);
        return target;
    }
}
