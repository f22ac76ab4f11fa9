package org.swale.device.backend.aparapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.alignment.ScalarAligner;
import org.swale.device.Device;
import org.swale.device.GapModelLimits;
import org.swale.device.Shape;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.convex.ConvexRoute;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.SwaleException;
import org.swale.testing.Devices;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;

class GapModelTest {
    private static final Ends.Free[] FREE = {Ends.Free.NEITHER, Ends.Free.QUERY, Ends.Free.TARGET, Ends.Free.EITHER};

    /** A device's kernel for gap tables, given any gap model. */
    private record GapKernel(BatchKernel kernel) {
        List<Alignment> align(BatchWork work, GapModel model) {
            return List.of(kernel.align(work.with(new Recurrence.GapTable(model)), CellType.S32));
        }
    }

    private static GapKernel kernel(String name) {
        Device device = name.equals("java") ? JavaDevice.scalar(3) : Devices.openCl();
        assertThat(device.info().id()).isEqualTo(name);
        Recurrence table = new Recurrence.GapTable(GapModel.table(1));
        return new GapKernel(Shape.BATCH.factories(device, table).get(0).open(Parameters.NONE));
    }

    private static Ends ends(Random random) {
        return random.nextInt(3) == 0
                ? new Ends(FREE[random.nextInt(4)], FREE[random.nextInt(4)])
                : Mode.values()[random.nextInt(5)].ends();
    }

    private static GapModel model(Random random) {
        return switch (random.nextInt(4)) {
            case 0 -> GapModel.twoPiece(random.nextInt(8), random.nextInt(5), random.nextInt(25), random.nextInt(2));
            case 1 -> GapModel.logarithmic(random.nextInt(12), random.nextInt(5));
            case 2 -> GapModel.table(random.ints(1 + random.nextInt(4), 0, 12).toArray());
            default -> GapModel.table(random.ints(1 + random.nextInt(50), 0, 60).toArray());
        };
    }

    private static BatchWork work(Random random, Scoring scoring, int pairs, int maxLength) {
        List<byte[]> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (int pair = 0; pair < pairs; pair++) {
            byte[] query = RandomSequences.codes(random, scoring.alphabet(), random.nextInt(maxLength + 1));
            byte[] target = random.nextBoolean()
                    ? RandomSequences.mutated(random, scoring.alphabet(), query, 0.15)
                    : RandomSequences.codes(random, scoring.alphabet(), random.nextInt(maxLength + 1));
            queries.add(query);
            targets.add(Arrays.copyOf(target, Math.min(target.length, maxLength)));
        }
        return new BatchWork(queries, targets, scoring, ends(random), Depth.PATH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "opencl:0"})
    void findsTheBestOfAllPaths(String device) {
        check(kernel(device), 150, 6, false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "opencl:0"})
    void staysOptimalAcrossTiles(String device) {
        check(kernel(device), 30, 100, true);
    }

    private static void check(GapKernel kernel, int rounds, int maxLength, boolean remember) {
        Random random = new Random(maxLength);
        for (int round = 0; round < rounds; round++) {
            GapModel model = model(random);
            BatchWork work = work(random, RandomSequences.scoring(random), 5, maxLength);
            List<Alignment> found = kernel.align(work, model);
            for (int pair = 0; pair < work.count(); pair++) {
                BruteForce oracle = new BruteForce(work, pair, model, remember);
                assertThat((long) found.get(pair).score())
                        .as("round %d, pair %d", round, pair)
                        .isEqualTo(oracle.best());
                oracle.assertEarnsItsScore(found.get(pair));
            }
            assertThat(found).isEqualTo(new GapKernel(AparapiGapKernel.onJava(1)).align(work, model));
        }
    }

    @Test
    void theConvexMethodGivesWhatTryingEveryLengthGives() {
        GapKernel everyLength = kernel("java");
        Random random = new Random(5);
        for (int round = 0; round < Integer.getInteger("rounds", 300); round++) {
            GapModel model = convexModel(random);
            BatchWork work = work(random, RandomSequences.scoring(random), 4, round % 3 == 0 ? 150 : 12);
            List<Alignment> expected = everyLength.align(work, model);
            ConvexRoute route = new ConvexRoute(10_000);
            BatchWork convex = work.with(Recurrence.of(model));
            BatchWork withoutPaths = convex.with(Depth.END);
            for (int pair = 0; pair < work.count(); pair++) {
                assertThat(route.align(convex, pair)).as("round %d", round).isEqualTo(expected.get(pair));
                assertThat(withoutPaths.agree(route.align(withoutPaths, pair), expected.get(pair)))
                        .as("round %d", round)
                        .isTrue();
            }
        }
    }

    private static GapModel convexModel(Random random) {
        int[] table = new int[1 + random.nextInt(30)];
        table[0] = random.nextInt(12);
        for (int k = 1, rise = random.nextInt(9); k < table.length; k++, rise -= rise > 0 ? random.nextInt(2) : 0) {
            table[k] = table[k - 1] + rise;
        }
        return switch (random.nextInt(3)) {
            case 0 -> GapModel.logarithmic(random.nextInt(12), random.nextInt(8));
            case 1 -> GapModel.logAffine(random.nextInt(12), random.nextInt(3), random.nextInt(60) / 4.0);
            default -> GapModel.table(table);
        };
    }

    @Test
    void onlyCostsWhoseStepsNeverGrowAreConvex() {
        assertThat(GapModel.table(5, 8, 10, 12).convex()).isNotNull();
        assertThat(GapModel.table(5, 8, 10, 13).convex()).isNull();
        assertThat(GapModel.table(9, 4).convex()).as("a fall, and then no step").isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "opencl:0"})
    void affineCostsInAnyFormGiveTheScalarAlignersPath(String device) {
        GapKernel kernel = kernel(device);
        Random random = new Random(3);
        for (int round = 0; round < 40; round++) {
            Scoring any = RandomSequences.scoring(random);
            int open = Math.max(1, any.gapOpen());
            int extend = any.gapExtend();
            Scoring scoring = any.gaps(open, extend);
            GapModel model = round % 2 == 0
                    ? GapModel.twoPiece(open + 3, extend + 1, open, extend)
                    : GapModel.table(open + extend, open + 2 * extend, open + 3 * extend);
            BatchWork work = work(random, scoring, 8, 130);
            List<Alignment> found = kernel.align(work, model);
            for (int pair = 0; pair < work.count(); pair++) {
                assertThat(found.get(pair))
                        .isEqualTo(ScalarAligner.align(
                                work.queries().get(pair), work.targets().get(pair), scoring, work.ends()));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "opencl:0"})
    @Tag("slow")
    void largeWorkIsCutIntoRunsAndSlices(String device) {
        Random random = new Random(4);
        byte[] query = RandomSequences.codes(random, Alphabet.PROTEIN, 2100);
        byte[] target = RandomSequences.mutated(random, Alphabet.PROTEIN, query, 0.1);
        byte[] small = Arrays.copyOf(query, 40);
        Scoring scoring = Scoring.blosum62();
        // The affine costs, but for one length that no best path has. That makes the table non-convex.
        GapModel model = GapModel.table(IntStream.rangeClosed(12, 290)
                .map(cost -> cost == 277 ? 400 : cost)
                .toArray());
        BatchWork work = new BatchWork(
                List.of(small, query, small), List.of(target, target, small), scoring, Mode.GLOBAL.ends(), Depth.PATH);
        assertThat(GapModelLimits.steps(query.length, target.length, model)).isGreaterThan(1L << 31);
        List<Alignment> found = kernel(device).align(work, model);
        for (int pair = 0; pair < work.count(); pair++) {
            assertThat(found.get(pair))
                    .isEqualTo(ScalarAligner.align(
                            work.queries().get(pair), work.targets().get(pair), scoring, work.ends()));
        }
    }

    @Test
    void theLargestCostsDoNotWrapRound() {
        GapModel model = GapModel.twoPiece(Scoring.MAX_COST, Scoring.MAX_COST, Scoring.MAX_COST, Scoring.MAX_COST);
        Scoring scoring = Scoring.dna(1, Scoring.MAX_COST);
        GapModelLimits.requireFit(49, 49, scoring, model, Long.MAX_VALUE);
        assertThatThrownBy(() -> GapModelLimits.requireFit(50, 1, scoring, model, Long.MAX_VALUE))
                .hasMessageContaining("smaller costs");
        byte[] cytosines = new byte[49];
        Arrays.fill(cytosines, (byte) 1);
        BatchWork work =
                new BatchWork(List.of(new byte[49]), List.of(cytosines), scoring, Mode.GLOBAL.ends(), Depth.PATH);
        assertThat(kernel("java").align(work, model).get(0).score()).isEqualTo(-49 * Scoring.MAX_COST);
    }

    @Test
    void refusesPairsBeyondItsLimits() {
        GapModel twoPiece = GapModel.twoPiece(4, 2, 24, 1);
        GapModelLimits.requireFit(8191, 8191, Scoring.dna(), twoPiece, Long.MAX_VALUE);
        assertThatThrownBy(() -> GapModelLimits.requireFit(8192, 8191, Scoring.dna(), twoPiece, Long.MAX_VALUE))
                .hasMessageContaining("limit is about 8191 by 8191");
        assertThatThrownBy(() -> GapModelLimits.requireFit(
                        7000,
                        7000,
                        Scoring.dna(),
                        GapModel.table(IntStream.range(0, 7000).map(k -> k % 3).toArray()),
                        Long.MAX_VALUE))
                .hasMessageContaining("too long for a table of gap costs");
        GapModelLimits.requireFit(8191, 8191, Scoring.dna(), GapModel.logarithmic(4, 2), Long.MAX_VALUE);
        assertThatThrownBy(() -> GapModelLimits.requireFit(1000, 1000, Scoring.dna(), twoPiece, 1 << 20))
                .hasMessageContaining("need 8 MiB");
    }

    @Test
    void modelsCostWhatTheDocsSay(@TempDir Path folder) throws IOException {
        assertThat(IntStream.of(0, 1, 20, 21).mapToLong(GapModel.twoPiece(4, 2, 24, 1)::cost))
                .containsExactly(0L, 6L, 44L, 45L);
        assertThat(IntStream.of(1, 2, 3, 4, 1024).mapToLong(GapModel.logarithmic(5, 2)::cost))
                .containsExactly(7L, 9L, 10L, 11L, 27L);
        assertThat(IntStream.of(1, 2, 3, 100).mapToLong(GapModel.logAffine(5, 1, 2.5)::cost))
                .containsExactly(6L, 9L, 11L, 117L);
        GapModel table =
                GapModel.read(Files.writeString(folder.resolve("gaps"), "# length cost\r\n1 20\r\n2,20\r\n6\r\n4\t9"));
        assertThat(IntStream.rangeClosed(1, 6).mapToLong(table::cost)).containsExactly(20L, 20L, 6L, 9L, 12L, 15L);
        assertThat(GapModel.table(9, 4).cost(100)).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 5;3 9 | line 2: length 2 should come here",
                "5;-7 | line 2: a gap's cost is subtracted",
                "5 6 7 | line 1: each line has one",
                "1.5 5 | is not a whole number",
                ";; | there are no gap costs"
            })
    void refusesBadTables(String text, String message, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("gaps"), text.replace(';', '\n'));
        assertThatThrownBy(() -> GapModel.read(file))
                .isInstanceOf(SwaleException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "opencl:0"})
    @Tag("slow")
    void runsWhereItSaysInSilenceAndLeavesTheJvmAsItWas(String device) {
        Devices.openCl();
        Programs.Result result = Programs.run(Map.of(), Programs.java(FreshJvm.class, device));
        assertThat(result.success().strip())
                .isEqualTo("4=3I4=, OpenCL " + !device.equals("java") + ", logging INFO, division throws");
        assertThat(result.err().lines().filter(line -> !line.startsWith("WARNING: ") || line.contains("Aparapi is")))
                .allMatch(String::isBlank);
    }

    /** Uses the kernel, and then says what became of the process. */
    static final class FreshJvm {
        public static void main(String[] arguments) throws IOException {
            byte[] query = {0, 1, 0, 1, 2, 2, 2, 3, 0, 3, 0};
            byte[] target = {0, 1, 0, 1, 3, 0, 3, 0};
            BatchWork work =
                    new BatchWork(List.of(query), List.of(target), Scoring.dna(), Mode.GLOBAL.ends(), Depth.PATH);
            System.out.print(kernel(arguments[0])
                    .align(work, GapModel.logarithmic(2, 1))
                    .get(0)
                    .cigar());
            // Only a kernel that ran on OpenCL has Aparapi's own library in the process.
            System.out.print(
                    ", OpenCL " + Files.readString(Path.of("/proc/self/maps")).contains("libaparapi"));
            System.out.print(
                    ", logging " + Logger.getLogger("").getHandlers()[0].getLevel());
            try {
                System.out.println(7 / (arguments.length - 1));
            } catch (ArithmeticException expected) {
                System.out.println(", division throws");
            }
        }
    }
}
