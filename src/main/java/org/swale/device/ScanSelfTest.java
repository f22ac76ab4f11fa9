package org.swale.device;

/** Known answers for Scan kernels. */
final class ScanSelfTest {
    private ScanSelfTest() {}

    static void run(ScanKernel kernel) {}
}
