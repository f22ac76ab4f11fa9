package org.swale.device.backend.java.tile;

import java.util.ArrayList;
import java.util.List;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;

/** Tile with one lane: the plain recurrence itself. */
public final class ScalarTile implements TileKernel {
    public static List<KernelFactory<TileKernel>> factories() {
        return List.of(new KernelFactory<>(Family.LANES, ParameterSpace.of(), parameters -> new ScalarTile()));
    }

    @Override
    public List<TileResult> compute(List<TileWork> tiles) {
        List<TileResult> results = new ArrayList<>();
        for (TileWork tile : tiles) {
            results.add(PlainTile.compute(tile));
        }
        return results;
    }
}
