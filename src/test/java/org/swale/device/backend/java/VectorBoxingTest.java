package org.swale.device.backend.java;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.java.frameshift.FrameshiftBatch;
import org.swale.device.backend.java.frameshift.FrameshiftScan;
import org.swale.device.column.ColumnScoring;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.Gapless;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.tile.TileKernel;
import org.swale.pairs.similar.SimilarRoute;
import org.swale.schedule.HostChoices;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;
import org.swale.tuning.timing.TileWorkload;

/**
 * Where JDK 17's compiler cannot tell a vector's class, it allocates each vector, and a kernel is ten times slower. This
 * counts the bytes that each kernel allocates once it is compiled, under the launcher's flags and with the type profile
 * spoilt on purpose.
 */
class VectorBoxingTest {
    @Test
    void compiledKernelsAllocateNoVectors() {
        List<String> command = Programs.java(Kernels.class);
        command.addAll(1, List.of("@config/jvm.options", "-XX:TypeProfileWidth=1", "-Xbatch"));
        assertThat(Programs.run(Map.of(), command).success().lines())
                .hasSize(17)
                .allMatch(line -> line.endsWith(": no vectors"));
    }

    /** Prints a verdict for each kernel. -Xbatch makes the compiler's timing irrelevant. */
    static final class Kernels {
        /**
         * Buffers and boxed vectors grow at most in proportion to a vector's size, and so does this limit. A kernel that
         * passes with 32 bytes in a vector therefore passes with 64. Results take the same room at any size.
         */
        private static final double MOST_BYTES_A_CELL = 0.15 * Math.max(1, HostCpu.vectorBytes() / 32);

        private static final int MOST_ROUNDS = 60;
        private static final Random RANDOM = new Random(1);

        private Kernels() {}

        public static void main(String[] arguments) {
            Device java = JavaDevice.open(1);
            ScanWork proteins = new ScanWork(
                    List.of(new QueryProfile(
                            codes(Alphabet.PROTEIN, 1000), Scoring.blosum62().substitutions())),
                    SequenceBlock.of(Collections.nCopies(64, codes(Alphabet.PROTEIN, 200))),
                    Scoring.blosum62());
            ScanKernel scan = java.scanKernels().get(0).open(Parameters.NONE);
            check("bounds", () -> scan.bounds(proteins).orElseThrow().length * proteins.cells());
            ScanWork gapless =
                    new ScanWork(proteins.queries(), proteins.targets(), Gapless.scoring(proteins.scoring()));
            check("gapless", () -> scan.scores(gapless, CellType.S8).length * proteins.cells());
            for (CellType cell : scan.cellTypes(proteins)) {
                check("scan in " + cell, () -> scan.scores(proteins, cell).length * proteins.cells());
            }
            ScanWork shifted = new ScanWork(
                    proteins.queries(), proteins.targets(), proteins.scoring(), new Recurrence.Frameshifts(15));
            check("frameshifts", () -> new FrameshiftScan(true).scores(shifted, CellType.S8).length * proteins.cells());

            checkBatch(
                    "frameshift columns",
                    new FrameshiftBatch(),
                    new BatchWork(
                                    List.of(codes(Alphabet.PROTEIN, 2000)),
                                    List.of(codes(Alphabet.PROTEIN, 5000)),
                                    Scoring.blosum62(),
                                    Mode.LOCAL.ends(),
                                    Depth.SCORE)
                            .with(new Recurrence.Frameshifts(15)),
                    CellType.S32);

            BatchKernel batch = java.batchKernels().get(0).open(Parameters.NONE);
            checkBatch("reads", batch, pairs(Scoring.dna(), 256, 150), CellType.S16);
            checkBatch("striped shorts", batch, pairs(Scoring.blosum62(), 32, 600), CellType.S16);
            checkBatch("striped ints", batch, pairs(Scoring.blosum62(), 32, 600), CellType.S32);

            TileKernel tile = java.tileKernels().get(0).open(Parameters.NONE);
            for (Scoring scoring : List.of(Scoring.dna(), Scoring.blosum62(), Scoring.matrix("NUC.4.4"))) {
                TileWorkload tiles = new TileWorkload(1 << 22, scoring);
                check("tiles with " + scoring, () -> tiles.run(tile));
            }
            try (Swale swale = Swale.open(Settings.defaults().devices("java"))) {
                swale.engine().host().columnKernels(ColumnScoring.affine(Scoring.dna(), Mode.GLOBAL.ends()), 1L << 40);
                checkBand("short columns", swale, Scoring.blosum62(), 1);
                checkBand("int columns", swale, Scoring.dna(2000, -3000).gaps(5000, 2000), 0.5);
                checkBand("strips", swale, Scoring.dna(), 0.25);
                checkBand("distant DNA", swale, Scoring.dna(), 1);
            }
        }

        private static byte[] codes(Alphabet alphabet, int length) {
            return RandomSequences.codes(RANDOM, alphabet, length);
        }

        private static BatchWork pairs(Scoring scoring, int count, int length) {
            return new BatchWork(
                    Collections.nCopies(count, codes(scoring.alphabet(), length)),
                    Collections.nCopies(count, codes(scoring.alphabet(), length)),
                    scoring,
                    Mode.LOCAL.ends(),
                    Depth.END);
        }

        private static void checkBatch(String name, BatchKernel kernel, BatchWork work, CellType cell) {
            check(name, () -> kernel.align(work, cell).length * work.cells(0));
        }

        /** The cells are counted as those of the band, which is more than are filled. */
        private static void checkBand(String name, Swale swale, Scoring scoring, double divergence) {
            byte[] query = codes(scoring.alphabet(), 8000);
            byte[] target = RandomSequences.mutated(RANDOM, scoring.alphabet(), query, divergence);
            BatchWork work = new BatchWork(List.of(query), List.of(target), scoring, Mode.GLOBAL.ends(), Depth.SCORE);
            SimilarRoute route =
                    new SimilarRoute(swale.engine(), HostChoices.DEFAULTS, OptionalInt.of(500), OptionalInt.empty());
            check(name, () -> route.align(work, 1, 0).length * 8000L * 1000);
        }

        /** Repeats work, which returns its cells, until it allocates next to nothing. */
        private static void check(String name, LongSupplier work) {
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            double bytesACell = Double.POSITIVE_INFINITY;
            for (int round = 0; round < MOST_ROUNDS && bytesACell > MOST_BYTES_A_CELL; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                long cells = work.getAsLong();
                bytesACell = (double) (threads.getCurrentThreadAllocatedBytes() - before) / cells;
            }
            System.out.println(
                    name + ": " + (bytesACell > MOST_BYTES_A_CELL ? bytesACell + " bytes a cell" : "no vectors"));
        }
    }
}
