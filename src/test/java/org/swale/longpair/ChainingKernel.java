package org.swale.longpair;

import java.util.List;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;

/** The plain recurrence, asking for chains as a card does. */
record ChainingKernel(int wavefrontRows, int tilesPerCall) implements TileKernel {
    @Override
    public List<TileResult> compute(List<TileWork> tiles) {
        return tiles.stream().map(PlainTile::compute).toList();
    }
}
