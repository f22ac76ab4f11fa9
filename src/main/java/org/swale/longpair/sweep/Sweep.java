package org.swale.longpair.sweep;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.longpair.bound.RemainingScoreBound;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.support.Progress;

/**
 * One pass over a region as a wavefront of tiles. Each column of tiles advances downwards and streams its right borders
 * to the next column, so any number of devices can share the work. A border that cannot reach the bound is dropped,
 * and a tile with no border left is skipped. Thread-safe.
 */
public final class Sweep {
    /** Ready tiles are taken in bands of this many rows, so that most borders are used while they are still in cache. */
    private static final int BAND = 8;

    /** What a sweep is for. */
    public enum Purpose {
        /** The best end of the matrix, with pruning. */
        BEST_END,
        /** The best end of the matrix, from every cell. */
        EVERY_CELL,
        /** The best end of each block, and all borders in full. */
        EACH_BLOCK,
        /** The borders that a path to the region's last cell may cross. The bound is the score there. */
        PATH
    }

    /**
     * A tile whose upper and left neighbours are finished.
     *
     * @param down its place among the rows of tiles
     * @param across its place among the columns of tiles
     * @param row the matrix's row above it
     * @param column the matrix's column before it
     * @param top null if that border was pruned, as is {@code left}
     */
    record Tile(
            int down,
            int across,
            int row,
            int column,
            @Nullable Border top,
            @Nullable Border left) implements Comparable<Tile> {
        @Override
        public int compareTo(Tile other) {
            if (down / BAND != other.down / BAND) {
                return Integer.compare(down, other.down);
            }
            return across != other.across ? Integer.compare(across, other.across) : Integer.compare(down, other.down);
        }
    }

    private final PairMatrix matrix;
    private final SweepState state;
    private final SavedBlocks blocks;
    private final Region region;
    private final Purpose purpose;
    private final RemainingScoreBound remaining;
    private final PriorityQueue<Tile> ready = new PriorityQueue<>();
    private final Deque<Tile> skipped = new ArrayDeque<>();
    private volatile int bound;
    private long doneCells;
    private long prunedCells;

    /** A sweep that goes on from a state, and ignores paths that score less than {@code bound}. */
    public Sweep(PairMatrix matrix, SweepState state, Purpose purpose, int bound) {
        this.matrix = matrix;
        this.state = state;
        this.purpose = purpose;
        blocks = state.blocks();
        region = blocks.region();
        remaining = RemainingScoreBound.of(
                region,
                purpose == Purpose.PATH ? Ends.Free.NEITHER : matrix.ends().end(),
                matrix.scoring());
        this.bound = purpose == Purpose.EACH_BLOCK
                ? bound
                : blocks.best(new Cell(bound, 0, 0)).score();
        doneCells = state.cellsDone();
        for (int across = 0; across < state.finished().length; across++) {
            offer(state.finished()[across], across);
        }
        finishSkipped();
    }

    public SavedBlocks blocks() {
        return blocks;
    }

    public synchronized SweepState snapshot() {
        return state.copy();
    }

    public synchronized Progress progress(String stage) {
        return new Progress(stage, doneCells, prunedCells, region.cells());
    }

    public synchronized long prunedCells() {
        return prunedCells;
    }

    synchronized int readyTiles() {
        return ready.size();
    }

    /** Takes at most {@code most} ready tiles, which the caller must then {@link #compute}. */
    synchronized List<Tile> claim(int most) {
        List<Tile> tiles = new ArrayList<>();
        while (tiles.size() < most && !ready.isEmpty()) {
            tiles.add(ready.remove());
        }
        return tiles;
    }

    /** Does the whole sweep on one kernel. */
    public void runOn(TileKernel kernel) {
        while (readyTiles() > 0) {
            compute(kernel, claim(kernel.tilesPerCall()));
        }
    }

    /** Computes claimed tiles. If the kernel fails nothing has changed, and another may try. */
    void compute(TileKernel kernel, List<Tile> tiles) {
        List<TileResult> results = new ArrayList<>();
        List<TileWork> plain = new ArrayList<>();
        List<Tile> order = new ArrayList<>();
        List<Tile> plainOrder = new ArrayList<>();
        for (Tile tile : tiles) {
            TileWork work = matrix.tile(tile.row, tile.column, endRow(tile), endColumn(tile), tile.top, tile.left)
                    .wanting(least(tile));
            if (matrix.barred().touches(work, tile.row, tile.column)) {
                results.add(matrix.barred().compute(kernel, work, tile.row, tile.column));
                order.add(tile);
            } else {
                plain.add(work);
                plainOrder.add(tile);
            }
        }
        if (!plain.isEmpty()) {
            results.addAll(kernel.compute(plain));
            order.addAll(plainOrder);
        }
        for (int i = 0; i < order.size(); i++) {
            Tile tile = order.get(i);
            TileResult result = results.get(i);
            Border bottom = ifLive(result.bottom(), endRow(tile), tile.column, false);
            Border right = ifLive(result.right(), tile.row, endColumn(tile), true);
            // Saving needs no lock: no other tile writes these borders, and they are valid even in an earlier snapshot.
            blocks.save(tile.down, tile.across, bottom, right);
            finish(tile, bottom, right, purpose == Purpose.PATH ? null : matrix.bestIn(result, tile.row, tile.column));
        }
    }

    private synchronized int least(Tile tile) {
        if (purpose == Purpose.PATH || matrix.ends().end() != Ends.Free.ANYWHERE) {
            return TileWork.NO_BEST;
        }
        Cell known = blocks.bests()[block(tile)];
        return known == null ? bound : Math.max(bound, known.score());
    }

    private synchronized void finish(Tile tile, @Nullable Border bottom, @Nullable Border right, @Nullable Cell best) {
        if (best != null) {
            blocks.bests()[block(tile)] = PairMatrix.better(blocks.bests()[block(tile)], best);
            bound = purpose == Purpose.EACH_BLOCK ? bound : Math.max(bound, best.score());
        }
        advance(tile, bottom, right);
        finishSkipped();
    }

    private void finishSkipped() {
        while (!skipped.isEmpty()) {
            Tile tile = skipped.remove();
            prunedCells += cells(tile);
            advance(tile, null, null);
        }
    }

    private void advance(Tile tile, @Nullable Border bottom, @Nullable Border right) {
        doneCells += cells(tile);

        // No tile reads the matrix's last row or column, and in a thin matrix they would take gigabytes to keep.
        state.bottoms()[tile.across] = endRow(tile) < matrix.rows() ? bottom : null;
        state.rights()[tile.down] = endColumn(tile) < matrix.columns() ? right : null;
        state.finished()[tile.across]++;
        offer(tile.down + 1, tile.across);
        offer(tile.down, tile.across + 1);
    }

    /** Queues a tile if the one above it and the one before it are finished. */
    private void offer(int down, int across) {
        int[] done = state.finished();
        if (down == state.rights().length
                || across == done.length
                || done[across] != down
                || (across > 0 && done[across - 1] <= down)) {
            return;
        }
        int row = region.row() + down * blocks.grid().tileRows();
        int column = region.column() + across * blocks.grid().tileColumns();
        int endRow = endRow(row);
        int endColumn = endColumn(column);
        Border top =
                down > 0 ? state.bottoms()[across] : ifLive(region.top().slice(column, endColumn), row, column, false);
        Border left = across > 0 ? state.rights()[down] : ifLive(region.left().slice(row, endRow), row, column, true);
        Tile tile = new Tile(down, across, row, column, top, left);
        boolean live = top != null
                || left != null
                || (matrix.floored() && remaining.within(row, column, endRow, endColumn) >= bound);
        // The tracer computes the last block again by itself, and no saved border depends on that block.
        boolean unneeded = purpose == Purpose.PATH && block(tile) == blocks.bests().length - 1;
        (live && !unneeded ? ready : skipped).add(tile);
    }

    private @Nullable Border ifLive(@Nullable Border border, int row, int column, boolean down) {
        boolean prunes = purpose == Purpose.BEST_END || purpose == Purpose.PATH;
        return prunes ? remaining.ifLive(border, row, column, down, bound) : border;
    }

    private int block(Tile tile) {
        return blocks.holding(tile.row + 1, tile.column + 1);
    }

    private long cells(Tile tile) {
        return (long) (endRow(tile) - tile.row) * (endColumn(tile) - tile.column);
    }

    private int endRow(Tile tile) {
        return endRow(tile.row);
    }

    private int endRow(int row) {
        return Math.min(region.endRow(), row + blocks.grid().tileRows());
    }

    private int endColumn(Tile tile) {
        return endColumn(tile.column);
    }

    private int endColumn(int column) {
        return Math.min(region.endColumn(), column + blocks.grid().tileColumns());
    }
}
