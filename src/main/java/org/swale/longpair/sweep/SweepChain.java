package org.swale.longpair.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Ends;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileChain;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.SavedBlocks;

/**
 * The tiles of a sweep that a card computes in one call: some ready tiles, and wave after wave of those that wait only
 * for tiles of the chain. No other slot can take those meanwhile. They are computed without pruning, since their borders
 * stay on the card.
 */
final class SweepChain {
    /** The saved borders that one call brings back take 64 MiB until they are packed. */
    private static final long MOST_SAVED_CELLS = 1 << 23;

    private static final int MOST_TILES = 1 << 16;

    /** Finds the tile at a place in the grid, with those of its borders that come from finished tiles. */
    interface Tiles {
        Sweep.Tile at(int down, int across);
    }

    private final PairMatrix matrix;
    private final SavedBlocks blocks;
    private final List<Sweep.Tile> tiles = new ArrayList<>();
    private final Map<Long, Integer> numbers = new HashMap<>();
    private long cells;
    private long savedCells;

    SweepChain(PairMatrix matrix, SavedBlocks blocks, List<Sweep.Tile> ready) {
        this.matrix = matrix;
        this.blocks = blocks;
        ready.forEach(this::add);
    }

    List<Sweep.Tile> tiles() {
        return tiles;
    }

    boolean has(int down, int across) {
        return number(down, across) >= 0;
    }

    private int number(int down, int across) {
        return numbers.getOrDefault(key(down, across), -1);
    }

    private static long key(int down, int across) {
        return ((long) down << Integer.SIZE) + across;
    }

    private void add(Sweep.Tile tile) {
        numbers.put(key(tile.down(), tile.across()), tiles.size());
        tiles.add(tile);
        cells += tile.cells();
        savedCells += blocks.savesBottom(tile.down()) || mayEndOnBorders(tile) ? tile.columns() : 0;
        savedCells += blocks.savesRight(tile.across()) || mayEndOnBorders(tile) ? tile.rows() : 0;
    }

    /**
     * Adds the tiles that follow, up to a number of waves in all.
     *
     * @param finished for each column of tiles, how many of them are finished
     */
    void grow(int[] finished, Tiles grid, Predicate<Sweep.Tile> allowed, int waves, long mostCells) {
        for (int wave = 1, first = 0; wave < waves && first < tiles.size(); wave++) {
            for (int end = tiles.size(); first < end; first++) {
                if (cells >= mostCells || savedCells >= MOST_SAVED_CELLS || tiles.size() >= MOST_TILES) {
                    return;
                }
                for (int right = 0; right <= 1; right++) {
                    int down = tiles.get(first).down() + 1 - right;
                    int across = tiles.get(first).across() + right;
                    Sweep.Tile next = canFollow(finished, down, across) ? grid.at(down, across) : null;
                    if (next != null && allowed.test(next)) {
                        add(next);
                    }
                }
            }
        }
    }

    private boolean canFollow(int[] finished, int down, int across) {
        return down < blocks.tilesDown()
                && across < blocks.tilesAcross()
                && !has(down, across)
                && (finished[across] == down || has(down - 1, across))
                && (across == 0 || finished[across - 1] > down || has(down, across - 1));
    }

    /** The work for a kernel. A pruned border becomes one gap from the last score that is known beside it. */
    TileChain work(ToIntFunction<Sweep.Tile> least) {
        List<TileChain.Link> links = new ArrayList<>();
        for (Sweep.Tile tile : tiles) {
            int above = number(tile.down() - 1, tile.across());
            int before = number(tile.down(), tile.across() - 1);
            TileChain.Link upper = above < 0 ? null : links.get(above);
            TileChain.Link earlier = before < 0 ? null : links.get(before);
            int corner = corner(tile, upper, earlier);
            links.add(new TileChain.Link(
                    earlier != null ? earlier.query() : Arrays.copyOfRange(matrix.query(), tile.row(), tile.endRow()),
                    upper != null
                            ? upper.target()
                            : Arrays.copyOfRange(matrix.target(), tile.column(), tile.endColumn()),
                    upper != null ? new TileChain.After(above) : given(tile.top(), corner, tile.columns()),
                    earlier != null ? new TileChain.After(before) : given(tile.left(), corner, tile.rows()),
                    least.applyAsInt(tile),
                    blocks.savesBottom(tile.down())
                            || mayEndOnBorders(tile)
                            || (tile.endRow() < matrix.rows() && !has(tile.down() + 1, tile.across())),
                    blocks.savesRight(tile.across())
                            || mayEndOnBorders(tile)
                            || (tile.endColumn() < matrix.columns() && !has(tile.down(), tile.across() + 1))));
        }
        return new TileChain(links, matrix.scoring(), matrix.floored());
    }

    private int corner(Sweep.Tile tile, TileChain.@Nullable Link upper, TileChain.@Nullable Link earlier) {
        Border own = tile.top() != null ? tile.top() : tile.left();
        if (own != null) {
            return own.h()[0];
        }
        TileChain.Source beside = earlier != null ? earlier.top() : upper != null ? upper.left() : null;
        return beside instanceof TileChain.Given given
                ? given.border().h()[given.border().cells()]
                : matrix.lowest();
    }

    private TileChain.Source given(@Nullable Border border, int corner, int length) {
        return new TileChain.Given(border != null ? border : matrix.gapFrom(corner, length));
    }

    /** Whether the best end must be looked for on a tile's borders, as they lie on the matrix's last row or column. */
    private boolean mayEndOnBorders(Sweep.Tile tile) {
        return matrix.ends().end() != Ends.Free.ANYWHERE
                && (tile.endRow() == matrix.rows() || tile.endColumn() == matrix.columns());
    }
}
