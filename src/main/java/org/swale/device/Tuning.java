package org.swale.device;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.LengthBin;
import org.swale.device.kernel.Parameters;

/** Chooses which kernel a device runs for a shape, and with which parameters. */
public interface Tuning {
    /** Each device's default family, or the forced one, with the given parameters. */
    static Tuning fixed(@Nullable Family forced, Function<Shape<?>, Parameters> parameters) {
        return new Tuning() {
            @Override
            public <K extends Kernel> K open(Device device, Shape<K> shape) {
                return factory(device, shape, forced).open(parameters.apply(shape));
            }
        };
    }

    /** A device's kernel of one family, or of its default family. */
    static <K extends Kernel> KernelFactory<K> factory(Device device, Shape<K> shape, @Nullable Family family) {
        List<KernelFactory<K>> factories = shape.factories(device);
        for (KernelFactory<K> factory : factories) {
            if (family == null || factory.family() == family) {
                return factory;
            }
        }
        throw new DeviceException("it has no " + (family == null ? shape : family) + " kernel");
    }

    /** The kernel for work of any length. */
    <K extends Kernel> K open(Device device, Shape<K> shape);

    /** The kernel for a bin that {@link #bin} gave. */
    default <K extends Kernel> K open(Device device, Shape<K> shape, LengthBin bin) {
        return open(device, shape);
    }

    /** The bin whose kernel serves a length. Lengths that are tuned alike get one bin, and so share a kernel. */
    default LengthBin bin(Device device, Shape<?> shape, int length) {
        return LengthBin.ANY;
    }

    /** The whole device's expected speed in billions of cells a second, or 0 if that is unknown. */
    default double gcups(Device device, Shape<?> shape) {
        return 0;
    }
}
