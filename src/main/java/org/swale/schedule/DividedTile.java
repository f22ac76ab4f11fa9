package org.swale.schedule;

import java.util.ArrayList;
import java.util.List;
import org.swale.device.Shape;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.DeviceMeter;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;

/** The Tile kernel that a task sees: its slot's own, with the work halved where it does not fit. */
final class DividedTile implements TileKernel {
    /** A device that cannot hold a tile with sides this short is of no use. */
    private static final int SHORTEST_CUT = 16;

    private final Slot slot;
    private final TileKernel own;

    DividedTile(Slot slot) {
        this.slot = slot;
        own = slot.kernel(Shape.TILE, 0);
    }

    @Override
    public int tilesPerCall() {
        return own.tilesPerCall();
    }

    @Override
    public List<TileResult> compute(List<TileWork> tiles) {
        long cells = tiles.stream().mapToLong(TileWork::cells).sum();
        boolean divisible = tiles.size() > 1 || cells > SHORTEST_CUT * SHORTEST_CUT;
        if (!divisible || slot.fits(Shape.TILE, cells)) {
            try {
                long start = System.nanoTime();
                List<TileResult> results = DeviceMeter.ofThisThread().call(() -> own.compute(tiles), any -> cells);
                slot.measured(Shape.TILE, cells, start);
                return results;
            } catch (DeviceException.OutOfMemory full) {
                if (!divisible) {
                    throw full;
                }
                slot.shrink(Shape.TILE, cells);
            }
        }
        if (tiles.size() == 1) {
            return List.of(inHalves(tiles.get(0)));
        }
        List<TileResult> results = new ArrayList<>(compute(tiles.subList(0, tiles.size() / 2)));
        results.addAll(compute(tiles.subList(tiles.size() / 2, tiles.size())));
        return results;
    }

    private TileResult inHalves(TileWork tile) {
        if (tile.rows() > tile.columns()) {
            TileResult upper = one(tile.rows(0, tile.rows() / 2, tile.top()));
            return upper.above(one(tile.rows(tile.rows() / 2, tile.rows(), upper.bottom())));
        }
        TileResult first = one(tile.columns(0, tile.columns() / 2, tile.left()));
        return first.before(one(tile.columns(tile.columns() / 2, tile.columns(), first.right())));
    }

    private TileResult one(TileWork tile) {
        return compute(List.of(tile)).get(0);
    }
}
