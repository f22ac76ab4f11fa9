package org.swale.device.backend.java.tile;

import java.util.List;
import org.swale.device.family.lanes.tile.LaneTileKernel;
import org.swale.device.family.lanes.tile.TileCosts;
import org.swale.device.family.lanes.tile.TileLayout;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.tile.TileKernel;

/** Tile on the Vector API, with the layout and stripes of {@code lanes_tile.cl}. */
public final class VectorTile extends LaneTileKernel {
    /** A plane for each of more target codes than this soon fills the first-level cache, so stripes are then lower. */
    private static final int FEW_CODES = 8;

    private static final int TALLEST_WITH_MANY_CODES = 16;

    private final TileSteps bytes = new ByteTileSteps();
    private final TileSteps shorts = new ShortTileSteps();
    private final TileSteps ints = new IntTileSteps();

    private VectorTile(Parameters parameters) {
        super(parameters, TileSteps.COLUMNS, false);
    }

    public static List<KernelFactory<TileKernel>> factories() {
        ParameterSpace space = ParameterSpace.of(ROWS).where(LaneTileKernel::allows);
        return List.of(new KernelFactory<TileKernel>(Family.LANES, space, VectorTile::new)
                .builtFrom(
                        "device/backend/java/tile/TileSteps.class",
                        "device/backend/java/tile/ByteTileSteps.class",
                        "device/backend/java/tile/ShortTileSteps.class",
                        "device/backend/java/tile/IntTileSteps.class")
                .spending(OPERATIONS));
    }

    @Override
    protected void pass(TileLayout tile, TileCosts costs, int mostRows) {
        TileSteps steps = switch (costs.cellBytes()) {
            case Byte.BYTES -> bytes;
            case Short.BYTES -> shorts;
            default -> ints;
        };
        steps.pass(tile, costs, tile.codes() > FEW_CODES ? Math.min(mostRows, TALLEST_WITH_MANY_CODES) : mostRows);
    }
}
