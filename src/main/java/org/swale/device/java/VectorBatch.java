package org.swale.device.java;

import java.util.List;
import org.swale.device.BatchKernel;
import org.swale.device.KernelFactory;

/** Where this back end's Batch kernels will be offered; there are none yet. */
final class VectorBatch {
    private VectorBatch() {}

    static List<KernelFactory<BatchKernel>> factories() {
        return List.of();
    }
}
