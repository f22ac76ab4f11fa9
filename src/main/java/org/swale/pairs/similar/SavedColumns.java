package org.swale.pairs.similar;

import java.util.ArrayList;
import java.util.List;
import org.swale.device.column.SavedColumn;

/** Columns saved at even distances. When they outgrow their memory, every second one is dropped. */
final class SavedColumns {
    /** So many are kept whatever their size, so that the stretches between them are shorter than the whole. */
    private static final int FEWEST = 8;

    private final List<SavedColumn> columns = new ArrayList<>();
    private final long mostRows;
    private long spacing;
    private long rows;
    private long due;

    SavedColumns(SavedColumn first, int spacing, long mostRows) {
        this.spacing = spacing;
        this.mostRows = mostRows;
        add(first);
    }

    /** Saves the sweep's current column if its turn has come. */
    void offer(ColumnSweep sweep) {
        if (sweep.column() >= due) {
            add(sweep.save());
        }
    }

    private void add(SavedColumn column) {
        columns.add(column);
        rows += column.h().length;
        if (rows > mostRows && columns.size() > FEWEST && columns.size() % 2 == 1) {
            List<SavedColumn> all = List.copyOf(columns);
            columns.clear();
            rows = 0;
            for (int i = 0; i < all.size(); i += 2) {
                columns.add(all.get(i));
                rows += all.get(i).h().length;
            }
            spacing *= 2;
        }
        due = column.column() + spacing;
    }

    /** Removes and returns the last saved column before a column, and drops those after it. */
    SavedColumn takeBefore(int column) {
        while (columns.get(columns.size() - 1).column() >= column) {
            columns.remove(columns.size() - 1);
        }
        return columns.remove(columns.size() - 1);
    }

    boolean isEmpty() {
        return columns.isEmpty();
    }
}
