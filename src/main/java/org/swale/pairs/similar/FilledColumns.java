package org.swale.pairs.similar;

import java.util.Arrays;
import org.swale.device.column.SavedColumn;

/** The scores of all the live cells in a stretch of columns, for a path to be walked through. */
final class FilledColumns implements PathWalk.Scores {
    private SavedColumn edge = SavedColumn.withoutDeletions(0, 0, new int[0]);
    private int[] cells = new int[1024];

    /** For each column: its first row, its last, and the index of row 0 in {@link #cells}. */
    private int[] places = new int[3 * 64];

    /** Runs a sweep that has just started from a column, and keeps every column; false if it dies before a column. */
    boolean fill(SavedColumn start, ColumnSweep sweep, int lastColumn) {
        edge = start;
        int used = 0;
        int place = 0;
        do {
            int rows = sweep.lastRow() - sweep.firstRow() + 1;
            if (used + rows > cells.length) {
                cells = Arrays.copyOf(cells, 2 * (used + rows));
            }
            if (place == places.length) {
                places = Arrays.copyOf(places, 2 * place);
            }
            sweep.copy(cells, used);
            places[place++] = sweep.firstRow();
            places[place++] = sweep.lastRow();
            places[place++] = used - sweep.firstRow();
            used += rows;
        } while (sweep.next());
        return place == 3 * (lastColumn - start.column() + 1);
    }

    @Override
    public boolean reaches(int row, int column, long score) {
        int place = 3 * (column - edge.column());
        return row >= places[place] && row <= places[place + 1] && cells[places[place + 2] + row] >= score;
    }

    @Override
    public SavedColumn edge() {
        return edge;
    }
}
