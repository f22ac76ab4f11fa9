package org.swale.longpair.trace;

import java.io.Serializable;
import org.swale.alignment.Cell;
import org.swale.alignment.Traceback;
import org.swale.longpair.matrix.Region;

/**
 * Where a traceback stands.
 *
 * @param gap {@link Traceback#DELETION} or {@link Traceback#INSERTION} inside a gap, else {@link Traceback#STOP}
 * @param score that of the path up to here
 */
public record TracePosition(int row, int column, int gap, int score) implements Serializable {
    static TracePosition at(Cell cell) {
        return new TracePosition(cell.row(), cell.column(), Traceback.STOP, cell.score());
    }

    /** Whether the path goes on through a cell of the region. A local path stops at the first cell that scores 0. */
    boolean isInside(Region region, boolean floored) {
        return row > region.row() && column > region.column() && !(floored && score == 0);
    }
}
