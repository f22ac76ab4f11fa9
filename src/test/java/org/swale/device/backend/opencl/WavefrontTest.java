package org.swale.device.backend.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.opencl.runtime.OpenClGpu;
import org.swale.device.check.ScanConformance;
import org.swale.device.check.TileConformance;
import org.swale.device.family.wavefront.Wavefront;
import org.swale.device.family.wavefront.WavefrontCases;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;
import org.swale.sequence.Simulator;
import org.swale.testing.BatchProperties;
import org.swale.testing.Devices;
import org.swale.testing.RandomSequences;

/** The wavefront kernels and their host code on the installed runtime. A CPU's default stripe has 48 rows, so short sequences cross several. */
class WavefrontTest {
    private static final Parameters BARRIER = Parameters.parse("group=32 exchange=barrier");

    private static <K extends Kernel> K open(Shape<K> shape, Parameters parameters) {
        return Tuning.factory(Devices.openCl(), shape, Family.WAVEFRONT).open(parameters);
    }

    private static OpenClContext context() {
        return ((OpenClDevice) Devices.openCl()).context();
    }

    /** The family on a device with little room, with a view of each launch. */
    private static Wavefront cramped(int localBytes, long bufferBytes, long launchCells, Watched gpu) {
        WavefrontHardware hardware = new WavefrontHardware(
                List.of(CellType.S16X2, CellType.S32), localBytes, 32, bufferBytes, launchCells, 1, 16 * bufferBytes);

        return new Wavefront(
                hardware,
                chosen -> new Launcher(
                        gpu,
                        variant -> OpenClWavefront.compile(context(), variant, gpu.source(variant)),
                        hardware,
                        chosen),
                Parameters.parse("k=12 p=4 bins=1"),
                ParameterSpace.of());
    }

    private static ScanWork proteins(long seed, int[] queryLengths, int targets, int longest) {
        Random random = new Random(seed);
        Simulator simulator = new Simulator(Alphabet.PROTEIN, seed);
        Scoring scoring = Scoring.blosum62();
        IntFunction<byte[]> codes =
                length -> Alphabet.PROTEIN.encode(simulator.random("s", length).residues());
        return new ScanWork(
                IntStream.of(queryLengths)
                        .mapToObj(length -> new QueryProfile(codes.apply(length), scoring.substitutions()))
                        .toList(),
                SequenceBlock.of(
                        random.ints(targets, 1, longest).mapToObj(codes).toList()),
                scoring);
    }

    @Test
    void scansMatchTheScalarAligner() {
        try (ScanKernel kernel = open(Shape.SCAN, Parameters.NONE)) {
            ScanConformance.checkEdge(kernel, 32_767);
            ScanConformance.check(kernel, 1, 60, 200, 40);
        }
    }

    @Test
    void boundsAreCloseToTheScores() {
        try (ScanKernel kernel = open(Shape.SCAN, Parameters.NONE)) {
            ScanWork work = proteins(1, new int[] {150}, 100, 300);
            int bounds = IntStream.of(kernel.bounds(work).orElseThrow()[0]).sum();
            int scores = IntStream.of(kernel.scores(work, CellType.S16X2)[0]).sum();
            assertThat(bounds - scores).isBetween(0, 5 * 100);
        }
    }

    @Test
    void gapCostsAtTheEdgeOfPackedCellsNeitherWrapNorComeCheap() {
        byte[] query = new byte[140];
        byte[] target = new byte[141];
        Arrays.fill(query, 70, 140, (byte) 1);
        Arrays.fill(target, 71, 141, (byte) 1);
        target[70] = 2;
        try (ScanKernel kernel = open(Shape.SCAN, Parameters.NONE)) {
            for (int[] gaps :
                    new int[][] {{32_767, 0}, {32_768, 0}, {1, 16_383}, {0, 16_384}, {16_000, 16_000}, {9000, 1}}) {
                for (int match : new int[] {100, 233, 300}) {
                    Scoring scoring = Scoring.dna(match, 40_000).gaps(gaps[0], gaps[1]);
                    QueryProfile profile = new QueryProfile(query, scoring.substitutions());
                    ScanConformance.check(
                            kernel, new ScanWork(List.of(profile), SequenceBlock.of(List.of(target, query)), scoring));
                }
            }
        }
    }

    @Test
    void batchesMatchTheScalarAligner() {
        try (BatchKernel kernel = open(Shape.BATCH, Parameters.NONE)) {
            BatchProperties.checkOverflowEdges(kernel);
            for (int seed = 0; seed < 4; seed++) {
                BatchProperties.check(kernel, seed, 21, 200);
            }
            Random random = new Random(5);
            for (Ends ends : BatchProperties.allEnds()) {
                BatchProperties.check(
                        kernel, BatchProperties.work(random, RandomSequences.scoring(random), ends, 20, 140));
            }
        }
    }

    @Test
    void batchesTakeAProfileForEachPair() {
        try (BatchKernel kernel = open(Shape.BATCH, Parameters.parse("k=4 p=4 bins=1"))) {
            WavefrontCases.checkProfiles(kernel);
        }
    }

    @Test
    @Tag("slow")
    void tilesMatchThePlainRecurrence() {
        try (TileKernel kernel = open(Shape.TILE, Parameters.parse("width=48"))) {
            TileConformance.check(kernel, 1, 100, 300);
            TileConformance.checkChains(kernel, 1, 60, 400);
        }
    }

    /** InterpretedPairsTest checks which cells these cases get, under the same host code. */
    @Test
    @Tag("slow")
    void packedPairsAndBlocksAreRightOnBothSidesOfEachOverflowEdge() {
        try (BatchKernel batch = open(Shape.BATCH, Parameters.NONE);
                TileKernel tile = open(Shape.TILE, Parameters.parse("k=4 p=4 width=16"))) {
            WavefrontCases.checkBatchEdges(batch, packed -> {});
            WavefrontCases.checkTileEdges(tile, 16, packed -> {});
        }
    }

    @Test
    @Tag("slow")
    void aTeamOfSeveralWarpsAlignsALargePair() {
        Parameters parameters = Parameters.parse("k=4 p=4 bins=2 group=64");
        try (BatchKernel kernel = Tuning.factory(Devices.posing(Pose.H100), Shape.BATCH, Family.WAVEFRONT)
                .open(parameters)) {
            WavefrontCases.checkLargePair(kernel);
        }
    }

    @Test
    void queriesOfEveryLengthFindTheirBins() {
        Parameters twoBins = Parameters.parse("bins=2");
        try (ScanKernel scan = open(Shape.SCAN, twoBins);
                BatchKernel batch = open(Shape.BATCH, twoBins)) {
            ScanWork work = proteins(5, IntStream.rangeClosed(1, 115).toArray(), 9, 40);
            assertThat(scan.scores(work, CellType.S16X2)).isEqualTo(exact(work));
            BatchWork pairs = BatchProperties.work(new Random(6), Scoring.dna(), Mode.OVERLAP.ends(), 80, 115);
            assertThat(batch.align(pairs, CellType.S32)).containsExactlyElementsOf(BatchProperties.expected(pairs));
        }
    }

    @Test
    @Tag("slow")
    void theWidestTeamsWorkInTheLargestGroups() {
        Parameters wide = Parameters.parse("k=4 p=32 group=256");
        try (ScanKernel scan = open(Shape.SCAN, wide);
                TileKernel tile = open(Shape.TILE, wide.with("width", 20))) {
            ScanWork work = proteins(2, new int[] {300, 128}, 37, 90);
            assertThat(scan.scores(work, CellType.S16X2)).isEqualTo(exact(work));
            TileConformance.check(tile, 2, 8, 400);
        }
    }

    @ParameterizedTest
    @CsvSource({"intel, sub_groups.cl", "amd, amd_waves.cl"})
    void aShuffleBranchWorksOnEmulatedLanes(String exchange, String emulation) {
        Watched emulated = new Watched() {
            @Override
            KernelSource source(KernelVariant variant) {
                if (variant.function() != KernelVariant.Function.SCAN) {
                    return super.source(variant);
                }
                return new KernelSource(
                        emulation,
                        OpenClWavefront.source(variant, BARRIER.with("exchange", exchange))
                                .macros());
            }
        };
        try (ScanKernel kernel =
                cramped(1 << 15, 1 << 20, 1 << 30, emulated).scan().open(Parameters.parse("k=4 p=8"))) {
            ScanWork work = proteins(3, new int[] {70}, 21, 60);
            assertThat(kernel.scores(work, CellType.S16X2)).isEqualTo(exact(work));
        }
    }

    @Test
    void aCrampedDeviceGetsShortLaunchesAndSmallBuffers() {
        Watched scans = new Watched();
        ScanWork work = proteins(4, new int[] {200, 3, 130, 64, 65, 190, 100}, 30, 100);
        // Only stripes of 48 rows fit the local memory.
        try (ScanKernel kernel = cramped(3000, 24_000, 40_000, scans).scan().open(Parameters.parse("p=16"))) {
            assertThat(kernel.scores(work, CellType.S16X2)).isEqualTo(exact(work));
        }
        assertThat(scans.launches).isGreaterThan(work.cells() / 40_000);
        assertThat(scans.localBytes).isBetween(1L, 3000L);
        assertThat(scans.bufferBytes).isLessThanOrEqualTo(24_000);

        Watched batches = new Watched();
        try (BatchKernel kernel = cramped(0, 24_000, 40_000, batches).batch().open(Parameters.NONE)) {
            BatchProperties.check(kernel, 1, 30, 150);
        }
        assertThat(batches.bufferBytes).isLessThanOrEqualTo(24_000);

        Watched tiles = new Watched();
        try (TileKernel kernel = cramped(0, 5000, 5000, tiles).tile().open(Parameters.parse("width=32"))) {
            TileConformance.check(kernel, 3, 30, 200);
            TileWork large =
                    new TileWork(new byte[900], new byte[900], Border.of(900), Border.of(900), Scoring.dna(), true, 1);
            assertThatThrownBy(() -> kernel.compute(List.of(large))).isInstanceOf(DeviceException.OutOfMemory.class);
        }
        assertThat(tiles.bufferBytes).isLessThanOrEqualTo(5000);
    }

    @Test
    void aBinThatComputesNothingIsRefusedBeforeItGetsWork() {
        Watched idle = new Watched();
        idle.launching = false;
        Wavefront family = cramped(1 << 15, 1 << 20, 1 << 30, idle);
        BatchWork pairs = BatchProperties.work(new Random(1), Scoring.dna(), Mode.LOCAL.ends(), 2, 30);
        try (ScanKernel scan = family.scan().open(Parameters.NONE);
                BatchKernel batch = family.batch().open(Parameters.NONE)) {
            assertThatThrownBy(() -> scan.scores(proteins(1, new int[] {9}, 1, 9), CellType.S32))
                    .isInstanceOf(DeviceException.class)
                    .hasMessageContaining("scan with s32 cells, k = 12 and p = 4 gave a wrong answer");
            assertThatThrownBy(() -> batch.align(pairs, CellType.S32)).hasMessageContaining("self-test");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "k=6",
                "k=0",
                "k=many",
                "p=3",
                "p=64",
                "group=48",
                "group=512",
                "bins=0",
                "cell=s8",
                "exchange=ptx"
            })
    void parametersThatCannotWorkAreRefused(String parameters) {
        assertThatThrownBy(() -> open(Shape.SCAN, Parameters.parse(parameters)))
                .isInstanceOf(DeviceException.class)
                .hasMessageContaining("do not suit this device");
    }

    private static int[][] exact(ScanWork work) {
        return work.queries().stream()
                .map(query -> IntStream.range(0, work.targets().count())
                        .map(target -> ScalarAligner.end(
                                        query, work.targets().get(target), work.scoring(), Mode.LOCAL.ends())
                                .score())
                        .toArray())
                .toArray(int[][]::new);
    }

    /** The real device, with notes of how much is asked of it. */
    private static class Watched implements Gpu {
        private final Gpu real = new OpenClGpu(context(), DeviceInfo.Kind.GPU);
        boolean launching = true;
        long launches;
        long localBytes;
        long bufferBytes;

        KernelSource source(KernelVariant variant) {
            return OpenClWavefront.source(variant, BARRIER);
        }

        @Override
        public boolean wantsExactSizes() {
            return true;
        }

        @Override
        public Memory allocate(long bytes) {
            bufferBytes = Math.max(bufferBytes, bytes);
            return real.allocate(bytes);
        }

        @Override
        public HostMemory lock(int bytes) {
            return real.lock(bytes);
        }

        @Override
        public Gpu.Stream openStream() {
            return new WatchedStream(real.openStream());
        }

        private final class WatchedStream implements Gpu.Stream {
            private final Gpu.Stream stream;

            WatchedStream(Gpu.Stream stream) {
                this.stream = stream;
            }

            @Override
            public void upload(Copy copy) {
                stream.upload(copy);
            }

            @Override
            public void download(Copy copy) {
                // With no launches, the device's memory could still hold the right answer from another test.
                if (launching) {
                    stream.download(copy);
                }
            }

            @Override
            public void launch(Gpu.Function function, LaunchGrid grid, int local, List<Object> arguments) {
                launches++;
                localBytes = Math.max(localBytes, local);
                if (launching) {
                    stream.launch(function, grid, local, arguments);
                }
            }

            @Override
            public void after(Gpu.Stream other) {
                stream.after(((WatchedStream) other).stream);
            }

            @Override
            public void finish() {
                stream.finish();
            }

            @Override
            public void close() {
                stream.close();
            }
        }
    }
}
