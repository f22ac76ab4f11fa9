package org.swale.longpair;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.device.Border;

/** A region's blocks: the saved borders between them, and the best end found in each. */
final class Blocks {
    private final Region region;
    private final Grid grid;
    private final int down;
    private final int across;
    /** The rows between blocks, then the columns. */
    private final List<Line> lines;

    private final @Nullable Cell[] bests;

    Blocks(Region region, Grid grid, int lowest) {
        this.region = region;
        this.grid = grid;
        down = Grid.count(region.rows(), grid.blockRows());
        across = Grid.count(region.columns(), grid.blockColumns());
        bests = new Cell[down * across];
        lines = new ArrayList<>();
        for (int line = 1; line < down; line++) {
            lines.add(new Line(region.column(), grid.tileColumns(), new PackedBorder[tilesAcross()], lowest));
        }
        for (int line = 1; line < across; line++) {
            lines.add(new Line(region.row(), grid.tileRows(), new PackedBorder[tilesDown()], lowest));
        }
    }

    /** A copy that later changes do not reach. It shares the borders themselves. */
    Blocks(Blocks other) {
        region = other.region;
        grid = other.grid;
        down = other.down;
        across = other.across;
        bests = other.bests.clone();
        lines = other.lines.stream().map(Line::copy).toList();
    }

    Region region() {
        return region;
    }

    Grid grid() {
        return grid;
    }

    int down() {
        return down;
    }

    int across() {
        return across;
    }

    int tilesDown() {
        return Grid.count(region.rows(), grid.tileRows());
    }

    int tilesAcross() {
        return Grid.count(region.columns(), grid.tileColumns());
    }

    List<Line> lines() {
        return lines;
    }

    /** The best end of each block, row by row; null where none was high enough to be noted. */
    @Nullable
    Cell[] bests() {
        return bests;
    }

    Cell best(Cell otherwise) {
        Cell best = otherwise;
        for (Cell cell : bests) {
            best = cell == null ? best : Problem.better(best, cell);
        }
        return best;
    }

    /** The saved row above a row of blocks other than the first. */
    Line above(int blockRow) {
        return lines.get(blockRow - 1);
    }

    /** The saved column before a column of blocks other than the first. */
    Line before(int blockColumn) {
        return lines.get(down - 1 + blockColumn - 1);
    }

    /** The number of the block that holds a cell. */
    int holding(int row, int column) {
        return (row - 1 - region.row()) / grid.blockRows() * across
                + (column - 1 - region.column()) / grid.blockColumns();
    }

    Region block(int number) {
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

    /** Keeps those borders of a tile that lie between blocks. */
    void save(int tileRow, int tileColumn, @Nullable Border bottom, @Nullable Border right) {
        int rows = (tileRow + 1) * grid.tileRows();
        int columns = (tileColumn + 1) * grid.tileColumns();
        if (rows % grid.blockRows() == 0 && rows < region.rows()) {
            above(rows / grid.blockRows()).pieces()[tileColumn] = PackedBorder.of(bottom);
        }
        if (columns % grid.blockColumns() == 0 && columns < region.columns()) {
            before(columns / grid.blockColumns()).pieces()[tileRow] = PackedBorder.of(right);
        }
    }
}
