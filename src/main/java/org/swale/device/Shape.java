package org.swale.device;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** One of the three forms in which work reaches a device, tied to the kind of kernel that does it. */
public final class Shape<K extends Kernel> {
    public static final Shape<ScanKernel> SCAN =
            new Shape<>("scan", ScanKernel.class, Device::scanKernels, ScanSelfTest::run);
    public static final Shape<BatchKernel> BATCH =
            new Shape<>("batch", BatchKernel.class, Device::batchKernels, BatchSelfTest::run);
    public static final Shape<TileKernel> TILE =
            new Shape<>("tile", TileKernel.class, Device::tileKernels, TileSelfTest::run);
    public static final List<Shape<?>> ALL = List.of(SCAN, BATCH, TILE);

    private final String name;
    private final Class<K> type;
    private final Function<Device, List<KernelFactory<K>>> factories;
    private final Consumer<K> selfTest;

    private Shape(
            String name, Class<K> type, Function<Device, List<KernelFactory<K>>> factories, Consumer<K> selfTest) {
        this.name = name;
        this.type = type;
        this.factories = factories;
        this.selfTest = selfTest;
    }

    /** A device's kernels for this shape, its default first. */
    public List<KernelFactory<K>> factories(Device device) {
        return factories.apply(device);
    }

    public K cast(Kernel kernel) {
        return type.cast(kernel);
    }

    /** Runs every variant of a kernel on known answers, and throws {@link DeviceException} at a wrong one. */
    public void selfTest(K kernel) {
        selfTest.accept(kernel);
    }

    @Override
    public String toString() {
        return name;
    }
}
