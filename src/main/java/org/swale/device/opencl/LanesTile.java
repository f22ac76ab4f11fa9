package org.swale.device.opencl;

import java.util.List;
import org.swale.device.KernelFactory;
import org.swale.device.TileKernel;

/** Where this back end's Tile kernels will be offered; there are none yet. */
final class LanesTile {
    private LanesTile() {}

    static List<KernelFactory<TileKernel>> factories(OpenClDevice device) {
        return List.of();
    }
}
