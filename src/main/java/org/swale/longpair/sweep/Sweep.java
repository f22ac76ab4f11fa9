package org.swale.longpair.sweep;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.bound.RemainingScoreBound;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileChain;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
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

    /** A chain that might have been pruned is this many times as wide as it is deep. */
    private static final int CHAIN_ASPECT = 4;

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
     * A tile of the grid, with the borders that it starts from.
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
            int endRow,
            int endColumn,
            @Nullable Border top,
            @Nullable Border left)
            implements Comparable<Tile> {
        int rows() {
            return endRow - row;
        }

        int columns() {
            return endColumn - column;
        }

        long cells() {
            return (long) rows() * columns();
        }

        @Override
        public int compareTo(Tile other) {
            if (down / BAND != other.down / BAND) {
                return Integer.compare(down, other.down);
            }
            return across != other.across ? Integer.compare(across, other.across) : Integer.compare(down, other.down);
        }
    }

    /** A computed tile, with its live borders and its best end in the matrix. */
    private record Outcome(
            Tile tile,
            @Nullable Border bottom,
            @Nullable Border right,
            @Nullable Cell best) {}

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
        Region ending = purpose == Purpose.PATH ? region : matrix.whole();
        remaining = RemainingScoreBound.of(
                ending.endRow(),
                ending.endColumn(),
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

    /** Computes claimed tiles, and on a card those that follow them. If the kernel fails, another may try. */
    void compute(TileKernel kernel, List<Tile> tiles) {
        List<Tile> plain = new ArrayList<>();
        List<Tile> barred = new ArrayList<>();
        tiles.forEach(tile -> (isBarred(tile) ? barred : plain).add(tile));
        List<TileResult> results = new ArrayList<>();
        for (Tile tile : barred) {
            results.add(matrix.barred().compute(kernel, work(tile), tile.row, tile.column));
        }
        int wavefrontRows = kernel.wavefrontRows();
        List<Tile> order = new ArrayList<>(barred);
        if (!plain.isEmpty() && wavefrontRows > 0) {
            computeChain(kernel, chainFrom(plain, wavefrontRows));
        } else if (!plain.isEmpty()) {
            results.addAll(kernel.compute(plain.stream().map(this::work).toList()));
            order.addAll(plain);
        }
        for (int i = 0; i < order.size(); i++) {
            TileResult result = results.get(i);
            finish(List.of(keep(order.get(i), result.bottom(), result.right(), result.best())));
        }
    }

    private boolean isBarred(Tile tile) {
        return matrix.barred().touches(tile.row, tile.column, tile.endRow, tile.endColumn);
    }

    private TileWork work(Tile tile) {
        return matrix.tile(tile.row, tile.column, tile.endRow, tile.endColumn, tile.top, tile.left)
                .wanting(least(tile));
    }

    /** A chain runs ahead of pruning, so with pruning it goes only as deep as an idle card or a wide wavefront excuses. */
    private synchronized SweepChain chainFrom(List<Tile> claimed, int wavefrontRows) {
        int tileLength = Math.max(blocks.grid().tileRows(), blocks.grid().tileColumns());
        int waves = prunes() ? Math.max(wavefrontRows / tileLength, claimed.size()) / CHAIN_ASPECT : Integer.MAX_VALUE;
        SweepChain chain = new SweepChain(matrix, blocks, claimed);
        chain.grow(
                state.finished(),
                this::tileAt,
                tile -> !isBarred(tile) && !isUnneeded(tile),
                waves,
                TileChain.mostCells(wavefrontRows));
        return chain;
    }

    private void computeChain(TileKernel kernel, SweepChain chain) {
        List<TileChain.Result> results = kernel.computeChain(chain.work(this::least));
        List<Outcome> outcomes = new ArrayList<>();
        for (TileChain.Result result : results) {
            outcomes.add(keep(chain.tiles().get(outcomes.size()), result.bottom(), result.right(), result.best()));
        }
        finish(outcomes);
    }

    /** Prunes and saves a tile's borders, either of which a chain may have left on the card, and finds its best end. */
    private Outcome keep(Tile tile, @Nullable Border bottom, @Nullable Border right, @Nullable Cell best) {
        Border liveBottom = ifLive(bottom, tile.endRow, tile.column, false);
        Border liveRight = ifLive(right, tile.row, tile.endColumn, true);
        // Saving needs no lock: no other tile writes these borders, and they are valid even in an earlier snapshot.
        blocks.save(tile.down, tile.across, liveBottom, liveRight);
        Cell end = best == null ? null : new Cell(best.score(), tile.row + best.row(), tile.column + best.column());
        if (purpose != Purpose.PATH && bottom != null && right != null) {
            end = matrix.bestIn(new TileResult(bottom, right, best), tile.row, tile.column);
        }
        return new Outcome(tile, liveBottom, liveRight, end);
    }

    private synchronized int least(Tile tile) {
        if (purpose == Purpose.PATH || matrix.ends().end() != Ends.Free.ANYWHERE) {
            return TileWork.NO_BEST;
        }
        Cell known = blocks.bests()[block(tile)];
        return known == null ? bound : Math.max(bound, known.score());
    }

    /** Finishes tiles, each after those that it depends on, and queues the tiles that waited for them. */
    private synchronized void finish(List<Outcome> outcomes) {
        for (Outcome outcome : outcomes) {
            Cell best = outcome.best;
            if (best != null) {
                blocks.bests()[block(outcome.tile)] = PairMatrix.better(blocks.bests()[block(outcome.tile)], best);
                bound = purpose == Purpose.EACH_BLOCK ? bound : Math.max(bound, best.score());
            }
            advance(outcome.tile, outcome.bottom, outcome.right);
        }
        // A column has one next tile, which may have waited for two of these.
        BitSet columns = new BitSet();
        for (Outcome outcome : outcomes) {
            for (int right = 0; right <= 1; right++) {
                int across = outcome.tile.across + right;
                if (!columns.get(across) && offer(outcome.tile.down + 1 - right, across)) {
                    columns.set(across);
                }
            }
        }
        finishSkipped();
    }

    private void finishSkipped() {
        while (!skipped.isEmpty()) {
            Tile tile = skipped.remove();
            prunedCells += tile.cells();
            advance(tile, null, null);
            offer(tile.down + 1, tile.across);
            offer(tile.down, tile.across + 1);
        }
    }

    private void advance(Tile tile, @Nullable Border bottom, @Nullable Border right) {
        doneCells += tile.cells();

        // No tile reads the matrix's last row or column, and in a thin matrix they would take gigabytes to keep.
        state.bottoms()[tile.across] = tile.endRow < matrix.rows() ? bottom : null;
        state.rights()[tile.down] = tile.endColumn < matrix.columns() ? right : null;
        state.finished()[tile.across]++;
    }

    /** Queues a tile if the one above it and the one before it are finished, and returns whether they are. */
    private boolean offer(int down, int across) {
        int[] finished = state.finished();
        if (down == state.rights().length
                || across == finished.length
                || finished[across] != down
                || (across > 0 && finished[across - 1] <= down)) {
            return false;
        }
        Tile tile = tileAt(down, across);
        boolean live = tile.top != null
                || tile.left != null
                || (matrix.floored() && remaining.within(tile.row, tile.column, tile.endRow, tile.endColumn) >= bound);
        (live && !isUnneeded(tile) ? ready : skipped).add(tile);
        return true;
    }

    /** A tile, without the borders that were pruned or that an unfinished tile has yet to give. */
    private Tile tileAt(int down, int across) {
        int row = region.row() + down * blocks.grid().tileRows();
        int column = region.column() + across * blocks.grid().tileColumns();
        int endRow = Math.min(region.endRow(), row + blocks.grid().tileRows());
        int endColumn = Math.min(region.endColumn(), column + blocks.grid().tileColumns());
        Border top = state.finished()[across] == down ? state.bottoms()[across] : null;
        Border left = across > 0 && state.finished()[across - 1] > down ? state.rights()[down] : null;
        return new Tile(
                down,
                across,
                row,
                column,
                endRow,
                endColumn,
                down > 0 ? top : ifLive(region.top().slice(column, endColumn), row, column, false),
                across > 0 ? left : ifLive(region.left().slice(row, endRow), row, column, true));
    }

    /** The tracer computes the last block again by itself, and no saved border depends on that block. */
    private boolean isUnneeded(Tile tile) {
        return purpose == Purpose.PATH && block(tile) == blocks.bests().length - 1;
    }

    private boolean prunes() {
        return purpose == Purpose.BEST_END || purpose == Purpose.PATH;
    }

    private @Nullable Border ifLive(@Nullable Border border, int row, int column, boolean down) {
        return prunes() ? remaining.ifLive(border, row, column, down, bound) : border;
    }

    private int block(Tile tile) {
        return blocks.holding(tile.row + 1, tile.column + 1);
    }
}
