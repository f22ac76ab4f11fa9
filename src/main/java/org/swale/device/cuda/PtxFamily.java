package org.swale.device.cuda;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.swale.device.BatchKernel;
import org.swale.device.CellType;
import org.swale.device.DeviceException;
import org.swale.device.KernelFactory;
import org.swale.device.ParameterSpace;
import org.swale.device.Parameters;
import org.swale.device.ScanKernel;
import org.swale.device.Shape;
import org.swale.device.TileKernel;
import org.swale.device.wavefront.Hardware;
import org.swale.device.wavefront.Launcher;
import org.swale.device.wavefront.Wavefront;

/** The wavefront family as the templates of {@code cuda-ptx/} provide it, with its defaults. */
final class PtxFamily {
    /** This many fit a multiprocessor even with all 255 registers. Stating it in the PTX makes ptxas spill. */
    private static final int BLOCK_THREADS = 256;
    /** A quarter of a second for a multiprocessor at 1 GCUPS, about the pace of the emulated {@code s8x4}. */
    private static final long LAUNCH_CELLS_A_MULTIPROCESSOR = 1L << 28;

    /** Six additions and twelve maxima for each 2 × 2 cells. */
    private static final double BOUNDING_OPERATIONS = 4.5;

    private static final Set<CellType> BOUNDED = Set.of(CellType.S16X2, CellType.HALF2, CellType.S32, CellType.F32);

    private final Target target;
    private final Hardware hardware;
    private final Supplier<Launcher> launchers;

    PtxFamily(Target target, Card.Facts facts, Supplier<Launcher> launchers) {
        this.target = target;
        this.launchers = launchers;
        hardware = new Hardware(
                target.cells(),
                BOUNDED,
                facts.sharedBytes(),
                BLOCK_THREADS,
                Math.min(Hardware.BUFFER_BYTES, facts.memory() / 16),
                facts.multiprocessors() * LAUNCH_CELLS_A_MULTIPROCESSOR);
    }

    /** The family on no card, for its parameters and defaults. */
    static PtxFamily offline(Target target) {
        return new PtxFamily(target, new Card.Facts("", target.sm(), target.cuda(), "", 0, 0, 0), () -> {
            throw new DeviceException("there is no card to run on");
        });
    }

    Hardware hardware() {
        return hardware;
    }

    ParameterSpace space(Shape<?> shape) {
        return family(shape).space(shape);
    }

    KernelFactory<ScanKernel> scan() {
        List<String> files = new ArrayList<>(List.of("scan", "scan-exact", "scan-bounds", "profile"));
        target.cells().forEach(cell -> files.add("cells/" + cell));
        return family(Shape.SCAN).scan().builtFrom(resources(files)).spending(BOUNDING_OPERATIONS);
    }

    KernelFactory<BatchKernel> batch() {
        return family(Shape.BATCH).batch().builtFrom(resources(List.of("batch", "walk", "rows")));
    }

    KernelFactory<TileKernel> tile() {
        return family(Shape.TILE).tile().builtFrom(resources(List.of("tile", "rows")));
    }

    /** A step costs about 26 instructions besides its rows, so Scan's k is as large as leaves room for 16 warps. */
    private Wavefront family(Shape<?> shape) {
        Parameters preferred = shape.equals(Shape.SCAN) ? Parameters.parse("k=32") : Parameters.NONE;
        return new Wavefront(hardware, chosen -> launchers.get(), preferred, ParameterSpace.of());
    }

    private static String[] resources(List<String> files) {
        return Stream.concat(Stream.of("module"), files.stream())
                .map(file -> "cuda-ptx/" + file + ".ptx")
                .toArray(String[]::new);
    }
}
