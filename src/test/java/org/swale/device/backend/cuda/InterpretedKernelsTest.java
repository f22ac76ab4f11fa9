package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.check.ScanConformance;
import org.swale.device.check.SelfTest;
import org.swale.device.check.TileConformance;
import org.swale.device.family.wavefront.WavefrontCases;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.Gapless;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.tile.TileKernel;
import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;
import org.swale.testing.BatchProperties;
import org.swale.testing.RandomSequences;

/** The PTX, interpreted under the real host code, passes the cases that every device must pass. */
class InterpretedKernelsTest {
    private static <K extends Kernel> K open(InterpretedCard card, Shape<K> shape, String parameters) {
        return Tuning.factory(card.device(), shape, Family.WAVEFRONT).open(Parameters.parse(parameters));
    }

    /** Between them, the rows have every form of every cell type, every p, and every width of profile load. */
    @ParameterizedTest
    @CsvSource({
        "90, s16x2, k=16 p=4 group=32",
        "120, s16x2, k=12 p=8 group=64",
        "80, half2, k=8 p=16 group=96",
        "75, half2, k=4 p=32 group=64",
        "89, f32, k=12 p=4 group=32",
        "100, s32, k=20 p=4 group=32",
        "90, s8x4, k=16 p=4 group=32",
        "75, s8x4, k=8 p=8 group=32",
        "121, s8x4, k=32 p=4 group=32",
        "121, s8x4, k=12 p=16 group=64"
    })
    @Tag("slow")
    void scansMatchTheScalarAligner(int capability, String cell, String parameters) {
        InterpretedCard card = InterpretedCard.of(capability);
        try (Device device = card.device();
                ScanKernel kernel = Tuning.factory(device, Shape.SCAN, Family.WAVEFRONT)
                        .open(Parameters.parse(parameters + " bins=3 cell=" + cell))) {
            ScanConformance.check(kernel, capability, 14, 150, 14);
        }
        assertThat(card.launched()).anyMatch(entry -> entry.startsWith("scan_" + cell));
        assertThat(card.launched()).anyMatch(entry -> entry.startsWith("bound_" + cell));
        assertThat(card.launched()).anyMatch(entry -> entry.startsWith("gapless_" + cell));
        assertThat(card.allocated()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {75, 90, InterpretedCard.QUAD_BYTES})
    void defaultKernelsPassTheirSelfTests(int capability) {
        InterpretedCard card = InterpretedCard.of(capability);
        Shape.ALL.forEach(shape -> selfTest(card, shape));
        assertThat(card.launched().stream().map(entry -> entry.substring(0, entry.indexOf('_'))))
                .contains("scan", "bound", "gapless", "batch", "moves", "walk", "tile");
    }

    private static <K extends Kernel> void selfTest(InterpretedCard card, Shape<K> shape) {
        try (K kernel = open(card, shape, "")) {
            SelfTest.run(kernel);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "90, s16x2, 11, 1",
        "120, s16x2, 10, 2",
        "80, half2, 11, 1",
        "75, half2, 13, 2",
        "90, s32, 30, 7",
        "121, s8x4, 11, 1"
    })
    void boundsAreCloseToTheScores(int capability, String cell, int open, int extend) {
        Random random = new Random(open);
        Scoring scoring = Scoring.blosum62().gaps(open, extend);
        byte[] query = RandomSequences.codes(random, Alphabet.PROTEIN, 150);
        List<byte[]> targets = new ArrayList<>();
        for (int length = 0; length < 120; length += 3) {
            targets.add(RandomSequences.codes(random, Alphabet.PROTEIN, length));
            byte[] piece = Arrays.copyOfRange(query, length, length + 1 + random.nextInt(30));
            targets.add(RandomSequences.mutated(random, Alphabet.PROTEIN, piece, 0.1));
        }
        QueryProfile profile = new QueryProfile(query, scoring.substitutions());
        try (ScanKernel kernel = open(InterpretedCard.of(capability), Shape.SCAN, "k=16 p=4 cell=" + cell)) {
            int[] bounds = kernel.bounds(new ScanWork(List.of(profile), SequenceBlock.of(targets), scoring))
                    .orElseThrow()[0];
            int excess = 0;
            for (int i = 0; i < bounds.length; i++) {
                int score = ScalarAligner.end(profile, targets.get(i), scoring, Mode.LOCAL.ends())
                        .score();
                assertThat(bounds[i]).isGreaterThanOrEqualTo(score);
                excess += bounds[i] - score;
            }
            assertThat(excess).isLessThan(4 * bounds.length);
        }
    }

    /** Sixteen residues bring each target near the limit, and each further one adds 1. */
    @ParameterizedTest
    @CsvSource({
        "90, s16x2, 32767",
        "80, half2, 2048",
        "75, half2, 2048",
        "89, f32, 16777216",
        "90, s8x4, 255",
        "121, s8x4, 255"
    })
    void everyScoreAroundALimitIsExactOrAnOverflow(int capability, String cell, int limit) {
        int stride = limit / 16 - 1;
        Matrix matrix = new Matrix("edge", Alphabet.DNA, (a, b) -> a != b ? -4 : a == 0 ? stride : 1);
        byte[] query = new byte[52];
        Arrays.fill(query, 16, query.length, (byte) 1);
        List<byte[]> prefixes = IntStream.rangeClosed(1, query.length)
                .mapToObj(length -> Arrays.copyOf(query, length))
                .toList();
        ScanWork work = new ScanWork(
                List.of(new QueryProfile(query, matrix)), SequenceBlock.of(prefixes), new Scoring(matrix, 3, 1));
        try (ScanKernel kernel = open(InterpretedCard.of(capability), Shape.SCAN, "k=8 p=4 bins=1 cell=" + cell)) {
            CellType narrowest = kernel.cellTypes(work).get(0);
            assertThat(narrowest).hasToString(cell);
            assertThat(kernel.scores(work, narrowest)[0]).contains(15 * stride).endsWith(ScanKernel.OVERFLOW);
            ScanConformance.check(kernel, work);
        }
    }

    /** Two runs of matches can pay for a gap or a mismatch between them, even if its cost is too large for a byte. */
    @Test
    void costsAtTheEdgeOfBytesNeitherWrapNorComeCheap() {
        byte[] query = new byte[60];
        Arrays.fill(query, 28, 60, (byte) 1);
        byte[] gapped = new byte[61];
        Arrays.fill(gapped, 29, 61, (byte) 1);
        gapped[28] = 2;
        SequenceBlock targets = SequenceBlock.of(List.of(gapped, query, Arrays.copyOf(gapped, 60)));
        try (ScanKernel kernel = open(InterpretedCard.of(InterpretedCard.QUAD_BYTES), Shape.SCAN, "k=8 p=4 bins=1")) {
            for (int cost : new int[] {60, 126, 127, 128, 129, 255, 300}) {
                for (Scoring scoring : List.of(
                        Scoring.dna(5, 127).gaps(cost - 1, 1),
                        Scoring.dna(5, 127).gaps(0, cost),
                        Scoring.dna(5, cost).gaps(63, 1),
                        Gapless.scoring(Scoring.dna(5, cost)))) {
                    ScanWork work =
                            new ScanWork(List.of(new QueryProfile(query, scoring.substitutions())), targets, scoring);
                    assertThat(kernel.cellTypes(work).get(0)).isEqualTo(cost <= 127 ? CellType.S8X4 : CellType.S16X2);
                    ScanConformance.check(kernel, work);
                }
            }
        }
    }

    /** Far past the limit, 16-bit cells wrap many times over, and floats lose their last bits. */
    @ParameterizedTest
    @CsvSource({"s16x2, 1000", "half2, 101", "s8x4, 11", "f32, 200001"})
    void scoresFarBeyondTheCellsAreOverflows(String cell, int match) {
        Scoring scoring = Scoring.dna(match, 3).gaps(5, 2);
        byte[] query = RandomSequences.codes(new Random(2), Alphabet.DNA, 200);
        List<byte[]> prefixes = IntStream.range(1, 50)
                .mapToObj(i -> Arrays.copyOf(query, 4 * i))
                .toList();
        ScanWork work = new ScanWork(
                List.of(new QueryProfile(query, scoring.substitutions())), SequenceBlock.of(prefixes), scoring);
        try (ScanKernel kernel = open(InterpretedCard.of(90), Shape.SCAN, "k=16 p=4 cell=" + cell)) {
            CellType narrowest = kernel.cellTypes(work).get(0);
            assertThat(narrowest).hasToString(cell);
            assertThat(kernel.scores(work, narrowest)[0]).endsWith(ScanKernel.OVERFLOW);
            ScanConformance.check(kernel, work);
        }
    }

    @ParameterizedTest
    @CsvSource({"90, k=12 p=4 group=32, 160", "75, k=4 p=32 group=64, 150", "120, k=16 p=8 group=96, 140"})
    void batchesMatchTheScalarAligner(int capability, String parameters, int length) {
        try (BatchKernel kernel = open(InterpretedCard.of(capability), Shape.BATCH, parameters + " bins=2")) {
            BatchProperties.check(kernel, capability, 9, length);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {75, 90})
    void batchesTakeAProfileForEachPair(int capability) {
        try (BatchKernel kernel = open(InterpretedCard.of(capability), Shape.BATCH, "k=4 p=4 bins=1")) {
            WavefrontCases.checkProfiles(kernel);
        }
    }

    @Test
    void batchesHoldScoresBeyondNarrowCells() {
        try (BatchKernel kernel = open(InterpretedCard.of(80), Shape.BATCH, "bins=1 p=4")) {
            BatchProperties.checkOverflowEdges(kernel);
        }
    }

    /** The query's two runs match the target's in the other order, and one thread meets both, a stripe apart. */
    @Test
    void aTieGoesToTheEarlierColumnOfALaterStripe() {
        byte[] query = new byte[20];
        Arrays.fill(query, 4, 16, (byte) 2);
        Arrays.fill(query, 16, 20, (byte) 1);
        byte[] target = {1, 1, 1, 1, 3, 0, 0, 0, 0};
        BatchWork work = new BatchWork(List.of(query), List.of(target), Scoring.dna(), Mode.LOCAL.ends(), Depth.PATH);
        try (BatchKernel kernel = open(InterpretedCard.of(90), Shape.BATCH, "k=4 p=4")) {
            assertThat(kernel.align(work, CellType.S32)[0]).hasToString("score 8, query 17-20, target 1-4, 4=");
        }
    }

    @Test
    void batchesHonourEverySetOfFreeEnds() {
        try (BatchKernel kernel = open(InterpretedCard.of(89), Shape.BATCH, "k=4 p=4 group=32")) {
            Random random = new Random(5);
            for (Ends ends : BatchProperties.allEnds()) {
                BatchProperties.check(
                        kernel, BatchProperties.work(random, RandomSequences.scoring(random), ends, 12, 50));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"90, k=16 p=4 width=48", "75, k=4 p=32 width=100", "120, k=12 p=8 group=32 width=7"})
    void tilesMatchThePlainRecurrence(int capability, String parameters) {
        try (TileKernel kernel = open(InterpretedCard.of(capability), Shape.TILE, parameters)) {
            TileConformance.check(kernel, capability, 25, 220);
            TileConformance.checkChains(kernel, capability, 8, 220);
        }
    }

    @Test
    void aKernelOutlivesAFullCard() {
        InterpretedCard card = new InterpretedCard(90, 60_000);
        Scoring scoring = Scoring.dna();
        List<QueryProfile> query = List.of(new QueryProfile(new byte[10], scoring.substitutions()));
        try (ScanKernel kernel = open(card, Shape.SCAN, "")) {
            ScanWork large = new ScanWork(query, SequenceBlock.of(List.of(new byte[40_000])), scoring);
            assertThatThrownBy(() -> kernel.scores(large, CellType.S16X2))
                    .isInstanceOf(DeviceException.OutOfMemory.class);
            ScanConformance.check(kernel, new ScanWork(query, SequenceBlock.of(List.of(new byte[40])), scoring));
        }
        assertThat(card.allocated()).isZero();
    }
}
