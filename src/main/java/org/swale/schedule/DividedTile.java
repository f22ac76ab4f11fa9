package org.swale.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.swale.device.Shape;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.DeviceMeter;
import org.swale.device.shape.tile.TileChain;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;

/** The Tile kernel that a task sees: its slot's own, with the work halved where it does not fit. */
final class DividedTile implements TileKernel {
    /** A device that cannot hold a tile with sides this short is of no use. */
    private static final int SHORTEST_CUT = 16;

    /** The most cells in a chain while a card's speed is unknown: enough to show it, and little for the slowest. */
    private static final long FIRST_CHAIN = 1L << 32;

    /** A card's small call that is over sooner shows only its latency, by which it would never be given more work. */
    private static final long TELLING_NANOS = 50_000_000;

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

    /**
     * Chains grow with the square of these rows. They are fewer once a chain has not fitted, and beside other devices,
     * which cannot help with a chain and may be the faster.
     */
    @Override
    public int wavefrontRows() {
        int rows = own.wavefrontRows();
        if (rows == 0) {
            return 0;
        }
        long most = slot.isShared() ? Math.max(FIRST_CHAIN, 4 * slot.portionCells(Shape.TILE)) : Long.MAX_VALUE;
        while (rows > 0 && (TileChain.mostCells(rows) > most || !slot.fits(Shape.TILE, TileChain.mostCells(rows)))) {
            rows /= 2;
        }
        return rows;
    }

    @Override
    public List<TileChain.Result> computeChain(TileChain chain) {
        Optional<List<TileChain.Result>> results = slot.fits(Shape.TILE, chain.cells())
                ? attempt(chain.cells(), true, () -> own.computeChain(chain))
                : Optional.empty();
        return results.orElseGet(() -> chain.computeInTurn(this));
    }

    /** Makes a call of the slot's own kernel; empty if it did not fit and can be divided. */
    private <R> Optional<R> attempt(long cells, boolean divisible, Supplier<R> call) {
        try {
            long start = System.nanoTime();
            R results = DeviceMeter.ofThisThread().call(call, any -> cells);
            if (own.wavefrontRows() == 0 || System.nanoTime() - start > TELLING_NANOS || cells >= FIRST_CHAIN / 4) {
                slot.measured(Shape.TILE, cells, start);
            }
            return Optional.of(results);
        } catch (DeviceException.OutOfMemory full) {
            if (!divisible) {
                throw full;
            }
            slot.shrink(Shape.TILE, cells);
            return Optional.empty();
        }
    }

    @Override
    public List<TileResult> compute(List<TileWork> tiles) {
        long cells = tiles.stream().mapToLong(TileWork::cells).sum();
        boolean divisible = tiles.size() > 1 || cells > SHORTEST_CUT * SHORTEST_CUT;
        if (!divisible || slot.fits(Shape.TILE, cells)) {
            Optional<List<TileResult>> results = attempt(cells, divisible, () -> own.compute(tiles));
            if (results.isPresent()) {
                return results.get();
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
