package org.swale.device.java;

import java.util.List;
import org.swale.device.KernelFactory;
import org.swale.device.ScanKernel;

/** Where this back end's Scan kernels will be offered; there are none yet. */
final class VectorScan {
    private VectorScan() {}

    static List<KernelFactory<ScanKernel>> factories() {
        return List.of();
    }
}
