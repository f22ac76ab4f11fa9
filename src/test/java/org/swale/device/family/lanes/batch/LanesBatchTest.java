package org.swale.device.family.lanes.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.check.BatchConformance;
import org.swale.device.check.SelfTest;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.testing.BatchProperties;
import org.swale.testing.Devices;
import org.swale.testing.RandomSequences;

/** The lanes Batch kernels of both back ends against the scalar aligner. */
class LanesBatchTest {
    static Stream<Arguments> kernels() {
        return Stream.of(
                Arguments.of("java", ""),
                Arguments.of("opencl", ""),
                Arguments.of("opencl", "vector_bytes=16 columns=2 plain=1 block=0"));
    }

    private static BatchKernel open(String backEnd, String parameters) {
        Device device = backEnd.equals("java") ? JavaDevice.open(1) : Devices.openCl();
        assertThat(device.info().architecture()).isNotEqualTo("scalar");
        return Tuning.factory(device, Shape.BATCH, Family.LANES).open(Parameters.parse(parameters));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void randomPairsGetTheScalarResult(String backEnd, String parameters) {
        try (BatchKernel kernel = open(backEnd, parameters)) {
            SelfTest.run(kernel);
            BatchProperties.checkOverflowEdges(kernel);
            BatchConformance.check(kernel, 1, 20, 70);
            for (int seed = 0; seed < Integer.getInteger("rounds", 12); seed++) {
                BatchProperties.check(kernel, seed, 40, 20);
                BatchProperties.check(kernel, 1000 + seed, 7, 270);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    @Tag("slow")
    void readsOfLikeSizeGetTheScalarResultWithAnyEnds(String backEnd, String parameters) {
        Random random = new Random(7);
        List<Scoring> scorings = List.of(
                Scoring.dna(),
                Scoring.dna(1, -1).gaps(0, 1),
                Scoring.dna(2, -20).gaps(1, 1),
                Scoring.dna(20, -27).gaps(25, 5),
                Scoring.dna(3, 0).gaps(4, 0));
        try (BatchKernel kernel = open(backEnd, parameters)) {
            for (Ends ends : BatchProperties.allEnds()) {
                for (Scoring scoring : scorings) {
                    List<byte[]> reads = new ArrayList<>();
                    List<byte[]> windows = new ArrayList<>();
                    while (reads.size() < 64) {
                        byte[] window = RandomSequences.codes(random, Alphabet.DNA, 36 + random.nextInt(9));
                        byte[] stretch = Arrays.copyOfRange(window, random.nextInt(9), window.length);
                        byte[] read = RandomSequences.mutated(random, Alphabet.DNA, stretch, 0.1);
                        reads.add(Arrays.copyOf(read, 24 + random.nextInt(9)));
                        windows.add(window);
                    }
                    BatchWork work = new BatchWork(reads, windows, scoring, ends, Depth.PATH);
                    assertThat(BatchLimits.of(work).allowSideBySide()).isTrue();
                    BatchProperties.check(kernel, work);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void readsThatPassTheLimitOfAByteStayExact(String backEnd, String parameters) {
        Random random = new Random(11);
        try (BatchKernel kernel = open(backEnd, parameters)) {
            for (int match : new int[] {2, 5, 7, 13}) {
                int limit = 255 / match + 127 / match;
                for (int longest : new int[] {255 / match + 1, limit, limit + 1}) {
                    List<byte[]> reads = new ArrayList<>();
                    List<byte[]> windows = new ArrayList<>();
                    while (reads.size() < 64) {
                        byte[] read = RandomSequences.codes(random, Alphabet.DNA, longest - random.nextInt(3));
                        byte[] twice = Arrays.copyOf(read, 2 * read.length);
                        System.arraycopy(read, 0, twice, read.length, read.length);
                        byte[] copy = RandomSequences.mutated(random, Alphabet.DNA, twice, random.nextInt(4) * 0.04);
                        int from = random.nextBoolean() ? 0 : random.nextInt(copy.length / 2 + 1);
                        reads.add(read);
                        windows.add(Arrays.copyOfRange(copy, from, from + longest + 20));
                    }
                    Scoring scoring = Scoring.dna(match, -random.nextInt(9)).gaps(random.nextInt(6), 1 + match / 4);
                    BatchWork work = new BatchWork(reads, windows, scoring, Mode.LOCAL.ends(), Depth.PATH);
                    BatchProperties.check(kernel, work);
                    assertThat(kernel.align(work, kernel.cellTypes(work).get(0)))
                            .doesNotContainNull();
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void positionSpecificScoresGetTheScalarResultInEveryCellType(String backEnd, String parameters) {
        Random random = new Random(14);
        try (BatchKernel kernel = open(backEnd, parameters)) {
            for (int highest : new int[] {4, 11, 127, 128, 500, 40_000}) {
                for (Mode mode : Mode.values()) {
                    BatchProperties.check(kernel, BatchProperties.profileWork(random, highest, mode.ends(), 6, 130));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void largeMatricesAreTracedBlockByBlock(String backEnd, String parameters) {
        Random random = new Random(12);
        try (BatchKernel kernel = open(backEnd, parameters + " block=1")) {
            for (Mode mode : Mode.values()) {
                BatchProperties.check(kernel, BatchProperties.work(random, Scoring.blosum62(), mode.ends(), 5, 700));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    @Tag("slow")
    void theMostLopsidedPairsFit(String backEnd, String parameters) {
        Random random = new Random(13);
        byte[] longest = RandomSequences.codes(random, Alphabet.DNA, BatchWork.MAX_LENGTH);
        byte[] piece = Arrays.copyOfRange(longest, 70_000, 70_003);
        try (BatchKernel kernel = open(backEnd, parameters)) {
            for (Mode mode : List.of(Mode.LOCAL, Mode.SEMI_GLOBAL)) {
                BatchProperties.check(
                        kernel,
                        new BatchWork(
                                List.of(longest, piece),
                                List.of(piece, longest),
                                Scoring.dna(),
                                mode.ends(),
                                Depth.PATH));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void theNarrowestCellsAnswerWhatTheyCanHold(String backEnd, String parameters) {
        Random random = new Random(3);
        BatchWork work = BatchProperties.work(random, Scoring.blosum62(), Mode.LOCAL.ends(), 12, 1200);
        List<Alignment> expected = BatchProperties.expected(work);
        try (BatchKernel kernel = open(backEnd, parameters)) {
            for (CellType cell : kernel.cellTypes(work)) {
                Alignment[] found = kernel.align(work, cell);
                for (int pair = 0; pair < found.length; pair++) {
                    boolean fits = cell != CellType.S8 || expected.get(pair).score() < 255;
                    assertThat(found[pair]).isEqualTo(fits ? expected.get(pair) : null);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void barredPairsOfResiduesAreAvoided(String backEnd, String parameters) {
        Random random = new Random(11);
        Ends local = Mode.LOCAL.ends();
        try (BatchKernel kernel = open(backEnd, parameters)) {
            for (int round = 0; round < 24; round++) {
                BatchWork work = round % 3 == 0
                        ? BatchProperties.profileWork(random, round % 2 == 0 ? 11 : 400, local, 5, 130)
                        : BatchProperties.work(random, RandomSequences.scoring(random), local, 5, 130);
                BatchProperties.check(kernel, BatchProperties.withoutBest(work, 1 + round % 4));
            }
        }
    }

    /** In a run, the second alignment lies next to the barred diagonal, so barred cells have high scores before them. */
    @ParameterizedTest
    @MethodSource("kernels")
    void aBarHoldsAtEachScoreThatItsCellsReach(String backEnd, String parameters) {
        try (BatchKernel kernel = open(backEnd, parameters)) {
            for (int match : new int[] {1, 256}) {
                List<byte[]> runs = IntStream.of(126, 127, 128, 129, 130, 131, 150, 255, 257)
                        .mapToObj(length -> new byte[length])
                        .toList();
                BatchWork work =
                        new BatchWork(runs, runs, Scoring.dna(match, 1).gaps(0, 1), Mode.LOCAL.ends(), Depth.PATH);
                BatchProperties.check(kernel, BatchProperties.withoutBest(work, 1));
            }
        }
    }
}
