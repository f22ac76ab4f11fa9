package org.swale.tuning;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.LengthBin;
import org.swale.device.kernel.Parameters;
import org.swale.support.SwaleException;

/**
 * Looks a kernel up: in a system property such as {@code -Dswale.scan=columns=4}, the user's tuning file, the shipped
 * table, and last the family's defaults. Nothing is read before it is needed, or twice. Thread-safe.
 */
public final class TunedKernels implements Tuning {
    private final TuningStore store;
    private final Function<DeviceInfo.Kind, ShippedTable> tables;
    private final @Nullable Family forced;
    private final Map<List<Object>, Map<LengthBin, KernelChoice>> choices = new HashMap<>();

    /** Looks only among one family's kernels, if one is forced. */
    public TunedKernels(TuningStore store, @Nullable Family forced) {
        this(store, ShippedTable::of, forced);
    }

    TunedKernels(TuningStore store, Function<DeviceInfo.Kind, ShippedTable> tables, @Nullable Family forced) {
        this.store = store;
        this.tables = tables;
        this.forced = forced;
    }

    /** Throws {@link DeviceException} if the device lacks the forced family. */
    public synchronized KernelChoice choose(Device device, Shape<?> shape, LengthBin bin) {
        List<Object> key = List.of(device, shape);
        Map<LengthBin, KernelChoice> byBin = choices.get(key);
        if (byBin == null) {
            byBin = lookUp(device, shape);
            choices.put(key, byBin);
        }
        return Objects.requireNonNull(byBin.get(bin));
    }

    private Map<LengthBin, KernelChoice> lookUp(Device device, Shape<?> shape) {
        KernelFactory<?> fallback = Tuning.factory(device, shape, forced);
        String property = System.getProperty("swale." + shape);
        TuningFile file = store.read(device, shape);
        ShippedTable table = tables.apply(device.info().kind());
        Map<LengthBin, KernelChoice> byBin = new HashMap<>();
        for (LengthBin bin : LengthBin.values()) {
            Optional<TuningFile.Row> row = file.find(forced, bin);
            row = row.isPresent() ? row : file.find(forced, LengthBin.ANY);
            if (property != null) {
                Parameters chosen = fallback.space().complete(parse(property, shape));
                byBin.put(
                        bin,
                        new KernelChoice(
                                new KernelConfiguration(fallback.family(), chosen), 0, KernelChoice.Origin.PROPERTY));
            } else if (row.isPresent()) {
                KernelConfiguration tuned =
                        row.get().configuration().on(device, shape).orElseThrow();
                byBin.put(
                        bin,
                        new KernelChoice(
                                tuned, row.get().gcups() * KernelChoice.cores(device), KernelChoice.Origin.TUNED));
            } else {
                byBin.put(bin, shipped(table.find(device, shape, forced, bin), device, shape, fallback));
            }
        }
        return byBin;
    }

    private static Parameters parse(String property, Shape<?> shape) {
        try {
            return Parameters.parse(property);
        } catch (IllegalArgumentException malformed) {
            throw new SwaleException("-Dswale." + shape + ": " + malformed.getMessage(), malformed);
        }
    }

    /** The shipped parameters for a device that need not be present; none if no row names it. */
    public static Parameters shippedParameters(DeviceInfo device, Shape<?> shape, Family family) {
        return ShippedTable.of(device.kind()).rows().stream()
                .filter(row -> row.matches(device)
                        && row.bin() == LengthBin.ANY
                        && row.shape().equals(shape.toString())
                        && row.configuration().family() == family)
                .min(Comparator.comparing(ShippedTable.Row::level))
                .map(row -> row.configuration().parameters())
                .orElse(Parameters.NONE);
    }

    /** What the device would run with no tuning of the user's. */
    public KernelChoice untuned(Device device, Shape<?> shape, LengthBin bin) {
        List<ShippedTable.Row> rows = tables.apply(device.info().kind()).find(device, shape, forced, bin);
        return shipped(rows, device, shape, Tuning.factory(device, shape, forced));
    }

    private static KernelChoice shipped(
            List<ShippedTable.Row> rows, Device device, Shape<?> shape, KernelFactory<?> family) {
        if (rows.isEmpty()) {
            return new KernelChoice(KernelConfiguration.defaults(family), 0, KernelChoice.Origin.DEFAULT);
        }
        ShippedTable.Row row = rows.get(0);
        return new KernelChoice(
                row.configuration().on(device, shape).orElseThrow(),
                row.gcups() * KernelChoice.cores(device),
                row.measured() ? KernelChoice.Origin.MEASURED : KernelChoice.Origin.UNMEASURED);
    }

    @Override
    public <K extends Kernel> K open(Device device, Shape<K> shape) {
        return open(device, shape, LengthBin.ANY);
    }

    @Override
    public <K extends Kernel> K open(Device device, Shape<K> shape, LengthBin bin) {
        return choose(device, shape, bin).configuration().open(device, shape);
    }

    @Override
    public LengthBin bin(Device device, Shape<?> shape, int length) {
        KernelConfiguration wanted = choose(device, shape, LengthBin.of(length)).configuration();
        for (LengthBin bin : LengthBin.values()) {
            if (choose(device, shape, bin).configuration().equals(wanted)) {
                return bin;
            }
        }
        return LengthBin.of(length);
    }

    @Override
    public double gcups(Device device, Shape<?> shape) {
        try {
            return choose(device, shape, LengthBin.ANY).gcups();
        } catch (DeviceException noSuchKernel) {
            return 0;
        }
    }
}
