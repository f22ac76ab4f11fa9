package org.swale.device.backend.cuda.ptx;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.swale.device.Shape;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.family.wavefront.Wavefront;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** The wavefront family as the templates of {@code cuda-ptx/} provide it, with its defaults. */
public final class PtxFamily {
    /** This many fit a multiprocessor even with all 255 registers. Stating it in the PTX makes ptxas spill. */
    private static final int BLOCK_THREADS = 256;
    /** A quarter of a second for a multiprocessor at 1 GCUPS, about the pace of the emulated {@code s8x4}. */
    private static final long LAUNCH_CELLS_A_MULTIPROCESSOR = 1L << 28;

    /** Six additions and twelve maxima for each 2 × 2 cells. */
    private static final double BOUNDING_OPERATIONS = 4.5;

    private final PtxTarget target;
    private final WavefrontHardware hardware;
    private final BiFunction<WavefrontHardware, Parameters, Launcher> launchers;

    public PtxFamily(
            PtxTarget target, Card.Facts facts, BiFunction<WavefrontHardware, Parameters, Launcher> launchers) {
        this.target = target;
        this.launchers = launchers;
        hardware = new WavefrontHardware(
                target.cells(),
                facts.sharedBytes(),
                BLOCK_THREADS,
                Math.min(WavefrontHardware.BUFFER_BYTES, facts.memory() / 16),
                facts.multiprocessors() * LAUNCH_CELLS_A_MULTIPROCESSOR,
                facts.multiprocessors(),
                facts.memory());
    }

    /** The family on no card, for its parameters and defaults. */
    public static PtxFamily offline(PtxTarget target) {
        return new PtxFamily(
                target, new Card.Facts("", target.sm(), target.cuda(), "", "", 0, 0, 0), (hardware, chosen) -> {
                    throw new DeviceException("there is no card to run on");
                });
    }

    public WavefrontHardware hardware() {
        return hardware;
    }

    public ParameterSpace space(Shape<?> shape) {
        return family(shape).space(shape);
    }

    public KernelFactory<ScanKernel> scan() {
        List<String> files = new ArrayList<>(List.of(
                "scan",
                "scan-exact",
                "scan-bounds",
                "scan-gapless",
                "profile",
                "scan-pack",
                "scan-profile",
                "scan-select"));
        target.cells().forEach(cell -> files.add("cells/" + cell));
        return family(Shape.SCAN).scan().builtFrom(resources(files)).spending(BOUNDING_OPERATIONS);
    }

    public KernelFactory<BatchKernel> batch() {
        return family(Shape.BATCH).batch().builtFrom(withRows("batch", "walk"));
    }

    public KernelFactory<TileKernel> tile() {
        return family(Shape.TILE).tile().builtFrom(withRows("tile"));
    }

    /** A step costs about 26 instructions besides its rows, so Scan's k is as large as leaves room for 16 warps. */
    private Wavefront family(Shape<?> shape) {
        Parameters preferred = shape.equals(Shape.SCAN) ? Parameters.parse("k=32") : Parameters.NONE;
        return new Wavefront(hardware, chosen -> launchers.apply(hardware, chosen), preferred, ParameterSpace.of());
    }

    private static String[] withRows(String... own) {
        List<String> files = new ArrayList<>(List.of(own));
        files.addAll(List.of("rows", "rows-s32", "rows-packed", "cells/s16x2", "cells/half2"));
        return resources(files);
    }

    private static String[] resources(List<String> files) {
        return Stream.concat(Stream.of("module"), files.stream())
                .map(file -> "cuda-ptx/" + file + ".ptx")
                .toArray(String[]::new);
    }
}
