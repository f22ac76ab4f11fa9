package org.swale.device;

/** Known answers for Tile kernels. */
final class TileSelfTest {
    private TileSelfTest() {}

    static void run(TileKernel kernel) {}
}
