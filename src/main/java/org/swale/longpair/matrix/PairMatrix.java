package org.swale.longpair.matrix;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;

/** One matrix: a query against one strand of a target. Rows and columns count residues, so row 0 is the upper edge. */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the codes
public record PairMatrix(byte[] query, byte[] target, Scoring scoring, Ends ends, BarredPairs barred) {
    public int rows() {
        return query.length;
    }

    public int columns() {
        return target.length;
    }

    public long cells() {
        return (long) rows() * columns();
    }

    public boolean floored() {
        return ends.floored();
    }

    /** No cell scores below this, so it may stand for any cell that was not computed. */
    public int lowest() {
        return floored() ? 0 : -Scoring.MAX_SCORE;
    }

    /** The fewest pairs of residues that a path needs to reach a score. */
    public int matchesFor(int score) {
        return Math.max(0, score) / Math.max(1, scoring.substitutions().max());
    }

    /** The memory that one saved row and one saved column take. */
    public long rowAndColumnBytes() {
        return PackedBorder.bytesPerCell(scoring) * ((long) rows() + columns());
    }

    public PairMatrix without(Alignment alignment) {
        return new PairMatrix(query, target, scoring, ends, barred.with(alignment));
    }

    public Region whole() {
        return new Region(
                0,
                0,
                rows(),
                columns(),
                edge(ends.start().target()),
                edge(ends.start().query()));
    }

    private KnownEdge edge(boolean free) {
        return (from, to) -> {
            Border border = Border.of(to - from);
            int first = (int) scoring.gapCost(1);
            for (int cell = 0; cell <= to - from; cell++) {
                border.h()[cell] = edgeScore(free, from + cell);
                border.gap()[cell] = border.h()[cell] - first;
            }
            return border;
        };
    }

    private int edgeScore(boolean free, int cell) {
        return free ? 0 : (int) -scoring.gapCost(cell);
    }

    /**
     * Stands in for a border that was not computed: one gap from its corner. That is a real path, so no cell is rated
     * too high, and its scores make no jump that would need 32-bit cells.
     */
    public Border gapFrom(int corner, int cells) {
        Border border = Border.of(cells);
        int first = (int) scoring.gapCost(1);
        int lowest = lowest();
        border.h()[0] = corner;
        for (int cell = 1, score = corner - scoring.gapOpen(); cell <= cells; cell++) {
            score = Math.max(lowest, score - scoring.gapExtend());
            border.h()[cell] = score;
            border.gap()[cell] = score - first;
        }
        return border;
    }

    /** The work for a rectangle, either of whose borders may be missing. */
    public TileWork tile(int row, int column, int endRow, int endColumn, @Nullable Border top, @Nullable Border left) {
        int corner = top != null ? top.h()[0] : left != null ? left.h()[0] : lowest();
        return new TileWork(
                Arrays.copyOfRange(query, row, endRow),
                Arrays.copyOfRange(target, column, endColumn),
                top != null ? top : gapFrom(corner, endColumn - column),
                left != null ? left : gapFrom(corner, endRow - row),
                scoring,
                floored(),
                TileWork.NO_BEST);
    }

    /** The best end in row 0 and column 0, which belong to no tile. */
    public Cell bestOnEdges() {
        return ends.bestOnEdges(rows(), columns(), scoring);
    }

    /** The best end in the tile below {@code row} and right of {@code column}, if it has one. */
    @Nullable
    public Cell bestIn(TileResult tile, int row, int column) {
        if (ends.end() == Ends.Free.ANYWHERE) {
            Cell best = tile.best();
            return best == null ? null : new Cell(best.score(), row + best.row(), column + best.column());
        }
        int endRow = row + tile.right().cells();
        int endColumn = column + tile.bottom().cells();
        Cell best = null;
        if (endRow == rows() && (ends.end().target() || endColumn == columns())) {
            int at = ends.end().target() ? peak(tile.bottom()) : tile.bottom().cells();
            best = new Cell(tile.bottom().h()[at], endRow, column + at);
        }
        if (endColumn == columns() && ends.end().query()) {
            int at = peak(tile.right());
            best = better(best, new Cell(tile.right().h()[at], row + at, endColumn));
        }
        return best;
    }

    public static Cell better(@Nullable Cell known, Cell found) {
        return known == null || found.beats(known) ? found : known;
    }

    /** The index of the first cell with the border's highest score. */
    public static int peak(Border border) {
        int[] h = border.h();
        int peak = 1;
        for (int cell = 2, highest = h[1]; cell < h.length; cell++) {
            if (h[cell] > highest) {
                highest = h[cell];
                peak = cell;
            }
        }
        return peak;
    }
}
