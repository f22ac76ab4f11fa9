package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.backend.cuda.ptx.PtxFamily;
import org.swale.device.backend.cuda.ptx.PtxTarget;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.family.wavefront.team.TeamShapes;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Parameters;
import org.swale.testing.Programs;
import org.swale.tuning.TunedKernels;

/**
 * NVIDIA's assembler accepts the kernels, without a warning or a spill. Registers grow with k, so the largest k stands
 * for the rest; {@code -Dswale.sweep=true} tries every k and p, which takes some minutes.
 */
@Tag("slow")
class PtxasTest {
    private static final boolean SWEEP = Boolean.getBoolean("swale.sweep");

    @ParameterizedTest
    @ValueSource(ints = {75, 80, 89, 90, 100, 120})
    void defaultAndLargestKernelsAssembleWithoutSpills(int sm) throws IOException {
        PtxTarget target = PtxTarget.named("sm_" + sm);
        List<KernelVariant> variants = defaults(target);
        for (int p = 4; p <= 32; p *= 2) {
            for (int k = SWEEP ? 4 : 32; k <= 32; k += 4) {
                for (CellType cell : target.cells()) {
                    // Emulated video instructions take a second a kernel, so each architecture has one p of them.
                    if (cell != CellType.S8X4 || p == 4 << sm % 7 % 4) {
                        variants.addAll(scans(target, cell, new TeamShape(k, p)));
                    }
                }
            }
            for (int k = SWEEP ? 4 : 16; k <= 16; k += 4) {
                variants.addAll(batches(new TeamShape(k, p)));
                variants.add(new KernelVariant(KernelVariant.Function.TILE, CellType.S32, new TeamShape(k, p)));
            }
        }
        assertThat(Ptxas.assemble(target, variants).entrySet())
                .filteredOn(kernel -> kernel.getValue().spilled() > 0)
                .isEmpty();
    }

    /** This ptxas writes no code for cards before sm_75, but it checks PTX against the target that the PTX names. */
    @ParameterizedTest
    @ValueSource(ints = {60, 70, 86})
    void otherTargetsHaveEveryInstruction(int sm, @TempDir Path folder) throws IOException {
        Programs.require("ptxas");
        PtxTarget target = PtxTarget.named("sm_" + sm);
        List<KernelVariant> variants = new ArrayList<>(batches(new TeamShape(4, 4)));
        variants.add(new KernelVariant(KernelVariant.Function.TILE, CellType.S32, new TeamShape(4, 4)));
        variants.addAll(pairKernels(CellType.HALF2, new TeamShape(4, 4)));
        target.cells().forEach(cell -> variants.addAll(scans(target, cell, new TeamShape(4, 4))));
        target.cells().forEach(cell -> variants.addAll(scanSupport(cell)));
        Path ptx = Files.writeString(folder.resolve("all.ptx"), Ptxas.module(target, variants));
        Programs.run("ptxas", "-Werror", "-arch=sm_86", ptx, "-o", folder.resolve("all.cubin"))
                .success();
    }

    private static List<KernelVariant> defaults(PtxTarget target) {
        List<KernelVariant> variants = new ArrayList<>();
        for (TeamShape bin : TeamShapes.of(shipped(target, Shape.SCAN))) {
            variants.addAll(scans(target, target.cells().get(0), bin));
            variants.addAll(scans(target, CellType.S32, bin));
        }
        variants.addAll(scanSupport(target.cells().get(0)));
        TeamShapes.of(shipped(target, Shape.BATCH)).forEach(bin -> variants.addAll(batches(bin)));
        Parameters tile = shipped(target, Shape.TILE);
        variants.add(new KernelVariant(
                KernelVariant.Function.TILE, CellType.S32, new TeamShape(tile.number("k"), tile.number("p"))));
        // Packed kernels take long to assemble, so the largest bin and one team of several warps stand for the rest.
        CellType packed = target.cells().get(0);
        variants.addAll(pairKernels(packed, new TeamShape(16, 16)));
        variants.add(new KernelVariant(KernelVariant.Function.MOVES, packed, new TeamShape(8, 256)));
        variants.add(new KernelVariant(KernelVariant.Function.MOVES, packed, new TeamShape(16, 16), true));
        variants.add(new KernelVariant(KernelVariant.Function.BATCH, CellType.S32, new TeamShape(16, 16), true));
        if (SWEEP) {
            TeamShapes.of(shipped(target, Shape.BATCH)).forEach(bin -> variants.addAll(pairKernels(packed, bin)));
            variants.addAll(pairKernels(packed, new TeamShape(16, 64)));
            variants.addAll(pairKernels(packed, new TeamShape(8, 64)));
        }
        return variants;
    }

    private static List<KernelVariant> pairKernels(CellType cell, TeamShape bin) {
        return Stream.of(KernelVariant.Function.BATCH, KernelVariant.Function.MOVES, KernelVariant.Function.TILE)
                .map(function -> new KernelVariant(function, cell, bin))
                .toList();
    }

    private static Parameters shipped(PtxTarget target, Shape<?> shape) {
        DeviceInfo device = InterpretedCard.of(target.sm()).device().info();
        return PtxFamily.offline(target)
                .space(shape)
                .complete(TunedKernels.shippedParameters(device, shape, Family.WAVEFRONT));
    }

    private static List<KernelVariant> scans(PtxTarget target, CellType cell, TeamShape bin) {
        KernelVariant exact = new KernelVariant(KernelVariant.Function.SCAN, cell, bin);
        return cell != CellType.S8X4
                ? List.of(
                        exact,
                        new KernelVariant(KernelVariant.Function.BOUND, cell, bin),
                        new KernelVariant(KernelVariant.Function.GAPLESS, cell, bin))
                : List.of(exact);
    }

    private static List<KernelVariant> scanSupport(CellType cell) {
        return Stream.of(KernelVariant.Function.PACK, KernelVariant.Function.PROFILE, KernelVariant.Function.SELECT)
                .map(function -> new KernelVariant(function, cell, new TeamShape(4, 4)))
                .toList();
    }

    private static List<KernelVariant> batches(TeamShape bin) {
        return Stream.of(KernelVariant.Function.BATCH, KernelVariant.Function.MOVES, KernelVariant.Function.WALK)
                .map(function -> new KernelVariant(function, CellType.S32, bin))
                .toList();
    }
}
