package org.swale.pairs.similar;

import java.util.OptionalInt;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;

/** The diagonals that a path may use. A cell's diagonal is its column less its row. */
record Band(int lowest, int highest) implements AllowedCells {
    /** Widens the diagonals between the corners that a path may have to join; all of the matrix if no width is given. */
    static Band of(OptionalInt width, int rows, int columns, Ends ends) {
        long slack = width.orElse(Integer.MAX_VALUE);
        int corner = ends.equals(Mode.EXTEND.ends()) ? 0 : columns - rows;
        return new Band((int) Math.max(Math.min(0, corner) - slack, -rows), (int)
                Math.min(Math.max(0, corner) + slack, columns));
    }

    @Override
    public int firstRow(int column) {
        return Math.max(0, column - highest);
    }

    @Override
    public int lastRow(int column) {
        return column - lowest;
    }

    long diagonals() {
        return (long) highest - lowest + 1;
    }

    /** Whether a path is sure to lie inside. One that covers only one sequence does not say where it lies. */
    boolean holds(Alignment alignment) {
        Cigar path = alignment.path();
        if (alignment.queryStart() == 0 || alignment.targetStart() == 0) {
            return path.runs() == 0;
        }
        int diagonal = alignment.targetStart() - alignment.queryStart();
        for (int run = 0; run < path.runs() && holds(diagonal); run++) {
            diagonal += path.operation(run) == Cigar.DELETION ? path.length(run) : 0;
            diagonal -= path.operation(run) == Cigar.INSERTION ? path.length(run) : 0;
        }
        return holds(diagonal);
    }

    boolean holds(int diagonal) {
        return diagonal >= lowest && diagonal <= highest;
    }
}
