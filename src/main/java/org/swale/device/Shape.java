package org.swale.device;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.swale.alignment.Recurrence;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** One of the three forms in which work reaches a device, tied to the kind of kernel that does it. */
public final class Shape<K extends Kernel> {
    public static final Shape<ScanKernel> SCAN = new Shape<>("scan", ScanKernel.class, Device::scanKernels);
    public static final Shape<BatchKernel> BATCH = new Shape<>("batch", BatchKernel.class, Device::batchKernels);
    public static final Shape<TileKernel> TILE = new Shape<>("tile", TileKernel.class, Device::tileKernels);
    public static final List<Shape<?>> ALL = List.of(SCAN, BATCH, TILE);

    private final String name;
    private final Class<K> type;
    private final Function<Device, List<KernelFactory<K>>> factories;

    private Shape(String name, Class<K> type, Function<Device, List<KernelFactory<K>>> factories) {
        this.name = name;
        this.type = type;
        this.factories = factories;
    }

    /** A device's affine kernels for this shape, its default first. */
    public List<KernelFactory<K>> factories(Device device) {
        return factories(device, Recurrence.AFFINE);
    }

    /** A device's kernels for this shape that accept a recurrence. */
    public List<KernelFactory<K>> factories(Device device, Recurrence recurrence) {
        List<KernelFactory<K>> accepting = new ArrayList<>();
        for (KernelFactory<K> factory : factories.apply(device)) {
            if (factory.accepts().isInstance(recurrence)) {
                accepting.add(factory);
            }
        }
        return accepting;
    }

    public K cast(Kernel kernel) {
        return type.cast(kernel);
    }

    @Override
    public String toString() {
        return name;
    }
}
