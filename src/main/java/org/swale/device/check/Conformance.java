package org.swale.device.check;

import java.util.Optional;
import java.util.stream.IntStream;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** The full check of one kernel, for hardware that has not run Swale before. It takes seconds, most of them to compile. */
public final class Conformance {
    private Conformance() {}

    /** What is wrong with a device's kernel at its default parameters, if anything is. */
    public static <K extends Kernel> Optional<String> fault(Device device, Shape<K> shape, Family family) {
        try {
            if (device instanceof ProvesApart apart) {
                apart.proveFully(shape, family);
            } else {
                try (K kernel = Tuning.factory(device, shape, family).open(Parameters.NONE)) {
                    check(kernel);
                }
            }
            return Optional.empty();
        } catch (DeviceException fault) {
            return Optional.of(String.valueOf(fault.getMessage()));
        }
    }

    /** Runs the check in this process, and throws {@link DeviceException} at a wrong answer. */
    public static void check(Kernel kernel) {
        SelfTest.run(kernel);
        if (kernel instanceof ScanKernel scan) {
            ScanConformance.check(scan, 1, 12, 300, 70);
            IntStream.of(127, 255, 2048, Short.MAX_VALUE, 65_535)
                    .forEach(edge -> ScanConformance.checkEdge(scan, edge));
        } else if (kernel instanceof BatchKernel batch) {
            BatchConformance.check(batch, 1, 70, 150);
        } else if (kernel instanceof TileKernel tile) {
            TileConformance.check(tile, 1, 24, 600);
            TileConformance.checkChains(tile, 1, 6, 900);
        }
    }
}
