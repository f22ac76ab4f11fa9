package org.swale.device.opencl;

import java.util.List;
import org.swale.device.KernelFactory;
import org.swale.device.ScanKernel;

/** Where this back end's Scan kernels will be offered; there are none yet. */
final class LanesScan {
    private LanesScan() {}

    static List<KernelFactory<ScanKernel>> factories(OpenClDevice device) {
        return List.of();
    }
}
