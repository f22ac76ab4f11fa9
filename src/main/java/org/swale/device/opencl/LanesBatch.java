package org.swale.device.opencl;

import java.util.List;
import org.swale.device.BatchKernel;
import org.swale.device.KernelFactory;

/** Where this back end's Batch kernels will be offered; there are none yet. */
final class LanesBatch {
    private LanesBatch() {}

    static List<KernelFactory<BatchKernel>> factories(OpenClDevice device) {
        return List.of();
    }
}
