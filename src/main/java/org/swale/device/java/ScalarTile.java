package org.swale.device.java;

import java.util.List;
import org.swale.device.KernelFactory;
import org.swale.device.TileKernel;

/** Where this back end's Tile kernels will be offered; there are none yet. */
final class ScalarTile {
    private ScalarTile() {}

    static List<KernelFactory<TileKernel>> factories() {
        return List.of();
    }
}
