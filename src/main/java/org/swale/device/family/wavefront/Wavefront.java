package org.swale.device.family.wavefront;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.swale.device.Shape;
import org.swale.device.family.wavefront.batch.WavefrontBatch;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.family.wavefront.scan.WavefrontScan;
import org.swale.device.family.wavefront.tile.WavefrontTile;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/**
 * The wavefront family on one device.
 *
 * @param launchers opens a queue for a kernel with a full set of parameters
 * @param preferred this device's defaults, where they differ from the family's
 * @param extras the back end's own tunables, which the family passes on
 */
public record Wavefront(
        WavefrontHardware hardware,
        Function<Parameters, Launcher> launchers,
        Parameters preferred,
        ParameterSpace extras) {
    /** Beyond this, threads with all their registers may not fit one group. */
    private static final int MAX_GROUP = 256;

    /** The family with its own tunables and defaults. */
    public Wavefront(WavefrontHardware hardware, Function<Parameters, Launcher> launchers) {
        this(hardware, launchers, Parameters.NONE, ParameterSpace.of());
    }

    public KernelFactory<ScanKernel> scan() {
        ParameterSpace space = space(
                hardware.cells(), Parameter.of("k", "query rows in a thread's registers", 16, 8, 16, 24, 32), bins());
        return new KernelFactory<>(
                Family.WAVEFRONT, space, chosen -> new WavefrontScan(launchers.apply(chosen), hardware, chosen));
    }

    public KernelFactory<BatchKernel> batch() {
        return new KernelFactory<>(
                Family.WAVEFRONT,
                space(hardware.pairCells(), wideRows(), bins()),
                chosen -> new WavefrontBatch(launchers.apply(chosen), hardware, chosen));
    }

    public KernelFactory<TileKernel> tile() {
        int tiles = Math.min(4096, Math.max(64, 2 * hardware.computeUnits()));
        ParameterSpace space = space(
                        hardware.pairCells(),
                        wideRows(),
                        Parameter.of("width", "columns in a block", 256, 128, 256, 512),
                        Parameter.of("tiles", "tiles wanted at once", tiles, 16, 64, 256))
                .where(chosen ->
                        isMultiple(chosen.text("width"), 1, 1 << 16) && isMultiple(chosen.text("tiles"), 1, 4096));
        return new KernelFactory<>(
                Family.WAVEFRONT, space, chosen -> new WavefrontTile(launchers.apply(chosen), hardware, chosen));
    }

    /** The tunables of one shape's kernel. */
    public ParameterSpace space(Shape<?> shape) {
        return (shape.equals(Shape.SCAN) ? scan() : shape.equals(Shape.BATCH) ? batch() : tile()).space();
    }

    /** Batch and Tile keep three registers a row. */
    private static Parameter wideRows() {
        return Parameter.of("k", "query rows in a thread's registers", 16, 8, 12, 16);
    }

    private static Parameter bins() {
        return Parameter.of("bins", "length bins, each a kernel with its own k and p", 6, 2, 6, 10);
    }

    /** A shape's own tunables, which include k, with those of every shape. */
    private ParameterSpace space(List<CellType> cellTypes, Parameter... own) {
        List<String> cells = cellTypes.stream().map(CellType::toString).toList();
        int largest = Math.min(MAX_GROUP, hardware.groupSize() & -32);
        List<Parameter> all = new ArrayList<>(List.of(own));
        all.add(new Parameter("cell", "the cell type tried first", cells.get(0), cells));
        all.add(Parameter.of("p", "threads that share an alignment", 16, 4, 8, 16, 32));
        all.add(Parameter.of("group", "threads in a work-group", largest, 64, 128, 256));
        all.addAll(extras.parameters());
        all.replaceAll(one -> new Parameter(
                one.name(),
                one.meaning(),
                preferred.values().getOrDefault(one.name(), one.fallback()),
                one.candidates()));
        return new ParameterSpace(all, extras.constraint(), extras.retired())
                .where(chosen -> isMultiple(chosen.text("k"), 4, 64)
                        && cells.contains(chosen.text("cell"))
                        && Set.of("4", "8", "16", "32").contains(chosen.text("p"))
                        && isMultiple(chosen.text("group"), 32, largest)
                        && isMultiple(chosen.values().getOrDefault("bins", "1"), 1, 16));
    }

    private static boolean isMultiple(String text, int unit, int most) {
        int value = text.matches("[1-9]\\d{0,5}") ? Integer.parseInt(text) : -1;
        return value > 0 && value <= most && value % unit == 0;
    }
}
