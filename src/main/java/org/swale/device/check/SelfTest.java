package org.swale.device.check;

import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** The quick check that each kernel passes before it gets work. */
public final class SelfTest {
    private SelfTest() {}

    /** Runs every variant of a kernel on known answers, and throws {@link DeviceException} at a wrong one. */
    public static void run(Kernel kernel) {
        if (kernel instanceof ScanKernel scan) {
            ScanSelfTest.run(scan);
        } else if (kernel instanceof BatchKernel batch) {
            BatchSelfTest.run(batch);
        } else {
            TileSelfTest.run((TileKernel) kernel);
        }
    }
}
