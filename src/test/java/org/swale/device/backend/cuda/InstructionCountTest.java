package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.device.backend.cuda.ptx.PtxSource;
import org.swale.device.backend.cuda.ptx.PtxTarget;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.sequence.Alphabet;

/**
 * What a register of cells (a packed pair, for the 16-bit types) costs in Scan's inner loop, from the growth of the code
 * between k = 16 and k = 32. {@link #main} prints the tables of docs/developers/instruction-counts.md, or Scan's rows for the
 * architectures that it is given.
 */
class InstructionCountTest {
    /** CUDASW++4's inner loop on sm_90: five arithmetic instructions and two moves a packed pair. */
    private static final double CUDASW4 = 7;

    private static final List<KernelVariant.Function> PAIR_KERNELS =
            List.of(KernelVariant.Function.BATCH, KernelVariant.Function.MOVES, KernelVariant.Function.TILE);

    private static final TeamShape SMALL = new TeamShape(16, 16);
    private static final TeamShape LARGE = new TeamShape(32, 16);

    /**
     * Instructions a register of cells.
     *
     * @param machine the growth of the loop
     * @param step the whole loop at k = 32, with its fixed part
     * @param cubin the growth of the whole kernel, with the code that runs once
     */
    private record Counts(double ptx, double machine, double step, double cubin, int registers) {
        static Counts of(PtxTarget target, KernelVariant.Function function, CellType cell) throws IOException {
            KernelVariant small = new KernelVariant(function, cell, SMALL);
            KernelVariant large = new KernelVariant(function, cell, LARGE);
            Map<KernelVariant, Ptxas.Code> codes = Ptxas.assemble(target, List.of(small, large));
            int columns = function == KernelVariant.Function.SCAN ? 1 : 2;
            double added = columns * (LARGE.k() - SMALL.k());
            return new Counts(
                    (ptxStep(large, target) - ptxStep(small, target)) / added,
                    (machineStep(codes.get(large)) - machineStep(codes.get(small))) / added,
                    machineStep(codes.get(large)) / (columns * LARGE.k()),
                    (codes.get(large).instructions() - codes.get(small).instructions()) / added,
                    codes.get(large).registers());
        }
    }

    /**
     * Instructions a single cell in the usual step of Batch or Tile, from the growth between k = 8 and k = 16.
     *
     * @param step the whole step at k = 16, with its fixed part
     */
    private record PairCounts(double machine, double step) {
        static PairCounts of(PtxTarget target, KernelVariant.Function function, CellType cell) throws IOException {
            KernelVariant small = new KernelVariant(function, cell, new TeamShape(8, 16));
            KernelVariant large = new KernelVariant(function, cell, SMALL);
            Map<KernelVariant, Ptxas.Code> codes = Ptxas.assemble(target, List.of(small, large), PairCounts::usualStep);
            double step = machineStep(codes.get(large)) / large.parts();
            return new PairCounts((step - machineStep(codes.get(small)) / small.parts()) / 8, step / 16);
        }

        /** Takes out of the loop the start of a stripe, the careful form, and the search for a new best cell's row. */
        private static String usualStep(String ptx) {
            return ptx.replaceAll(
                            "(?s)STEP:\\s+\\.pragma \"nounroll\";\\s+@!%starts bra STARTED;(.*?)STARTED:",
                            "$1STEP:\n.pragma \"nounroll\";")
                    .replace("@%careful bra CAREFUL;", "")
                    .replaceAll("(?s)@!%better bra (\\w+);.*?\\1:", "@%better mov.b32 %bestScore, %peak;\n$1:");
        }
    }

    /** The first loop copies the profile, and the second is the step. */
    private static double machineStep(Ptxas.Code code) {
        assertThat(code.loops()).hasSize(2);
        return code.loops().get(1);
    }

    private static double ptxStep(KernelVariant variant, PtxTarget target) {
        String text = new PtxSource(variant, target).text().replaceAll("//.*|\\.pragma.*", "");
        String loop = text.substring(text.indexOf("STEP:"), text.indexOf("STEP;"));
        return 1 + loop.chars().filter(letter -> letter == ';').count();
    }

    @Test
    void packedPairsOnSm90CostNoMoreThanInCudasw4() throws IOException {
        Counts exact = Counts.of(PtxTarget.named("sm_90"), KernelVariant.Function.SCAN, CellType.S16X2);
        Counts bound = Counts.of(PtxTarget.named("sm_90"), KernelVariant.Function.BOUND, CellType.S16X2);
        // The arithmetic alone is 5.5 and 3.4, so a lower count would be a misreading of the cubin.
        assertThat(exact.machine()).isBetween(5.5, CUDASW4);
        assertThat(bound.machine()).isBetween(3.4, 5.0);
        assertThat(bound.cubin()).isLessThan(CUDASW4);
        assertThat(exact.ptx()).isEqualTo(11.25);
        // Outside the loop a row costs only the clearing of its two registers, so the two measures must agree.
        assertThat(exact.cubin() - exact.machine()).isBetween(0.0, 2.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {75, 80, 120})
    void theBoundingPassIsCheaperWithoutDpxToo(int sm) throws IOException {
        PtxTarget target = PtxTarget.named("sm_" + sm);
        Counts exact =
                Counts.of(target, KernelVariant.Function.SCAN, target.cells().get(0));
        Counts bound =
                Counts.of(target, KernelVariant.Function.BOUND, target.cells().get(0));
        assertThat(bound.machine()).isLessThan(exact.machine() - 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {80, 90})
    void theGaplessPassCostsLittleMoreThanItsArithmetic(int sm) throws IOException {
        PtxTarget target = PtxTarget.named("sm_" + sm);
        Counts gapless =
                Counts.of(target, KernelVariant.Function.GAPLESS, target.cells().get(0));
        assertThat(gapless.machine()).isBetween(1.5, 3.5);
    }

    @ParameterizedTest
    @ValueSource(ints = {80, 90})
    void packedCellsSaveBatchAndTileAQuarterOfTheirInstructions(int sm) throws IOException {
        PtxTarget target = PtxTarget.named("sm_" + sm);
        for (KernelVariant.Function function : PAIR_KERNELS) {
            PairCounts packed = PairCounts.of(target, function, target.cells().get(0));
            PairCounts wide = PairCounts.of(target, function, CellType.S32);
            // A cell's look-up is two instructions and its arithmetic at least two more.
            assertThat(packed.machine()).as("%s", function).isBetween(4.0, 0.75 * wide.machine());
            assertThat(packed.step()).as("%s", function).isLessThan(0.75 * wide.step());
        }
    }

    public static void main(String[] arguments) throws IOException {
        String[] all = {"sm_75", "sm_80", "sm_89", "sm_90", "sm_100", "sm_120"};
        for (String architecture : arguments.length > 0 ? arguments : all) {
            PtxTarget target = PtxTarget.named(architecture);
            for (CellType cell : target.cells()) {
                if (target.sm() == 90
                        || cell == CellType.S32
                        || cell == target.cells().get(0)) {
                    printScan(target, KernelVariant.Function.SCAN, cell);
                }
                if (cell == target.cells().get(0)) {
                    printScan(target, KernelVariant.Function.BOUND, cell);
                    printScan(target, KernelVariant.Function.GAPLESS, cell);
                }
            }
        }
        for (int sm : arguments.length > 0 ? new int[0] : new int[] {75, 80, 89, 90, 100}) {
            PtxTarget target = PtxTarget.named("sm_" + sm);
            for (CellType cell : List.of(target.cells().get(0), CellType.S32)) {
                System.out.printf("| sm_%d | `%s` |", sm, cell);
                for (KernelVariant.Function function : PAIR_KERNELS) {
                    PairCounts counts = PairCounts.of(target, function, cell);
                    KernelVariant variant = new KernelVariant(function, cell, SMALL);
                    int registers = Ptxas.assemble(target, List.of(variant))
                            .get(variant)
                            .registers();
                    int warps = warps(sm, registers, PtxSource.matrixBytes(variant));
                    System.out.printf(
                            Locale.ROOT, " %.2f | %.2f | %d, %d |", counts.machine(), counts.step(), registers, warps);
                }
                System.out.println();
            }
        }
    }

    private static void printScan(PtxTarget target, KernelVariant.Function function, CellType cell) throws IOException {
        Counts counts = Counts.of(target, function, cell);
        int cellBytes = switch (cell) {
            case S8X4 -> 1;
            case S16X2, HALF2 -> 2;
            default -> 4;
        };
        System.out.printf(
                Locale.ROOT,
                "| %s | `%s` | %s | %.2f | %.2f | %.2f | %.2f | %d | %d |%n",
                target.architecture(),
                cell,
                function == KernelVariant.Function.SCAN
                        ? "exact"
                        : function == KernelVariant.Function.BOUND ? "bounds" : "gapless",
                counts.ptx(),
                counts.machine(),
                counts.step(),
                counts.cubin(),
                counts.registers(),
                warps(target.sm(), counts.registers(), (Alphabet.PROTEIN.size() + 1) * LARGE.rows() * cellBytes));
    }

    /** The warps that fit a multiprocessor in blocks of eight. Registers go in eights, and a block takes 1 KiB extra. */
    private static int warps(int sm, int registers, int sharedBytes) {
        int sharedKiB = Map.of(75, 64, 80, 164, 90, 228, 100, 228).getOrDefault(sm, 100);
        int blocks = Math.min(
                65_536 / (256 * (registers + 7 & -8)), 1024 * sharedKiB / (sharedBytes + (sm < 80 ? 0 : 1024)));
        return Math.min(8 * blocks, sm == 75 ? 32 : 48);
    }
}
