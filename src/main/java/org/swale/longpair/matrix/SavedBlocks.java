package org.swale.longpair.matrix;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.device.shape.tile.Border;

/** A region's blocks: the saved borders between them, and the best end found in each. */
public final class SavedBlocks {
    private final Region region;
    private final TileGrid grid;
    private final int down;
    private final int across;
    /** The rows between blocks, then the columns. */
    private final List<SavedLine> lines;

    private final @Nullable Cell[] bests;

    public SavedBlocks(Region region, TileGrid grid, int lowest) {
        this.region = region;
        this.grid = grid;
        down = TileGrid.count(region.rows(), grid.blockRows());
        across = TileGrid.count(region.columns(), grid.blockColumns());
        bests = new Cell[down * across];
        lines = new ArrayList<>();
        for (int line = 1; line < down; line++) {
            lines.add(new SavedLine(region.column(), grid.tileColumns(), new PackedBorder[tilesAcross()], lowest));
        }
        for (int line = 1; line < across; line++) {
            lines.add(new SavedLine(region.row(), grid.tileRows(), new PackedBorder[tilesDown()], lowest));
        }
    }

    /** A copy that later changes do not reach. It shares the borders themselves. */
    public SavedBlocks(SavedBlocks other) {
        region = other.region;
        grid = other.grid;
        down = other.down;
        across = other.across;
        bests = other.bests.clone();
        lines = other.lines.stream().map(SavedLine::copy).toList();
    }

    public Region region() {
        return region;
    }

    public TileGrid grid() {
        return grid;
    }

    public int down() {
        return down;
    }

    public int across() {
        return across;
    }

    public int tilesDown() {
        return TileGrid.count(region.rows(), grid.tileRows());
    }

    public int tilesAcross() {
        return TileGrid.count(region.columns(), grid.tileColumns());
    }

    public List<SavedLine> lines() {
        return lines;
    }

    /** The best end of each block, row by row; null where none was high enough to be noted. */
    @Nullable
    public Cell[] bests() {
        return bests;
    }

    public Cell best(Cell otherwise) {
        Cell best = otherwise;
        for (Cell cell : bests) {
            best = cell == null ? best : PairMatrix.better(best, cell);
        }
        return best;
    }

    /** The saved row above a row of blocks other than the first. */
    public SavedLine above(int blockRow) {
        return lines.get(blockRow - 1);
    }

    /** The saved column before a column of blocks other than the first. */
    public SavedLine before(int blockColumn) {
        return lines.get(down - 1 + blockColumn - 1);
    }

    /** The number of the block that holds a cell. */
    public int holding(int row, int column) {
        return (row - 1 - region.row()) / grid.blockRows() * across
                + (column - 1 - region.column()) / grid.blockColumns();
    }

    public Region block(int number) {
        int blockRow = number / across;
        int blockColumn = number % across;
        int row = region.row() + blockRow * grid.blockRows();
        int column = region.column() + blockColumn * grid.blockColumns();
        return new Region(
                row,
                column,
                row + Math.min(grid.blockRows(), region.endRow() - row),
                column + Math.min(grid.blockColumns(), region.endColumn() - column),
                blockRow == 0 ? region.top() : above(blockRow),
                blockColumn == 0 ? region.left() : before(blockColumn));
    }

    /** Whether the bottom borders of a row of tiles lie between blocks. */
    public boolean savesBottom(int tileRow) {
        int rows = (tileRow + 1) * grid.tileRows();
        return rows % grid.blockRows() == 0 && rows < region.rows();
    }

    /** Whether the right borders of a column of tiles lie between blocks. */
    public boolean savesRight(int tileColumn) {
        int columns = (tileColumn + 1) * grid.tileColumns();
        return columns % grid.blockColumns() == 0 && columns < region.columns();
    }

    /** Keeps those borders of a tile that lie between blocks. */
    public void save(int tileRow, int tileColumn, @Nullable Border bottom, @Nullable Border right) {
        if (savesBottom(tileRow)) {
            above((tileRow + 1) * grid.tileRows() / grid.blockRows()).borders()[tileColumn] = PackedBorder.of(bottom);
        }
        if (savesRight(tileColumn)) {
            before((tileColumn + 1) * grid.tileColumns() / grid.blockColumns()).borders()[tileRow] =
                    PackedBorder.of(right);
        }
    }
}
