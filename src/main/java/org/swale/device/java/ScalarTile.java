package org.swale.device.java;

import java.util.ArrayList;
import java.util.List;
import org.swale.device.Family;
import org.swale.device.KernelFactory;
import org.swale.device.ParameterSpace;
import org.swale.device.PlainTile;
import org.swale.device.TileKernel;
import org.swale.device.TileResult;
import org.swale.device.TileWork;

/** Tile with one lane: the plain recurrence itself. */
final class ScalarTile implements TileKernel {
    static List<KernelFactory<TileKernel>> factories() {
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
