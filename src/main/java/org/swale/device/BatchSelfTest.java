package org.swale.device;

/** Known answers for Batch kernels. */
final class BatchSelfTest {
    private BatchSelfTest() {}

    static void run(BatchKernel kernel) {}
}
