package org.swale.alignment;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.swale.scoring.Scoring;
import org.swale.support.Internal;

/** Where a path may start and end. Every mode, and every set of free ends, is one such pair. */
@Internal
public record Ends(Free start, Free end) implements Serializable {
    // The bits of flags(). The kernels have the same numbers from opencl/path.h.
    public static final int FLOORED = 1;
    public static final int FREE_QUERY_START = 2;
    public static final int FREE_TARGET_START = 4;
    public static final int FREE_QUERY_END = 8;
    public static final int FREE_TARGET_END = 16;
    public static final int ENDS_ANYWHERE = 32;

    /** Whose residues may be left out, at no cost, at the start or at the end of the path. */
    public enum Free {
        NEITHER,
        QUERY,
        TARGET,
        /** One sequence's or the other's, so the path reaches an edge of the matrix. */
        EITHER,
        /** Both at once, so the path may stop at any cell. */
        ANYWHERE;

        public static Free of(boolean query, boolean target) {
            if (query) {
                return target ? EITHER : QUERY;
            }
            return target ? TARGET : NEITHER;
        }

        public boolean query() {
            return this != NEITHER && this != TARGET;
        }

        public boolean target() {
            return this != NEITHER && this != QUERY;
        }
    }

    /** Whether cells never fall below 0. */
    public boolean floored() {
        return start == Free.ANYWHERE;
    }

    /** Whether a path may end at a cell, given whether that is in the query's last row or the target's last column. */
    public boolean mayEnd(boolean lastRow, boolean lastColumn) {
        return end == Free.ANYWHERE || (lastRow && (lastColumn || end.target())) || (lastColumn && end.query());
    }

    /** These ends as the bits that a kernel is given. */
    public int flags() {
        return (floored() ? FLOORED : 0)
                | (start.query() ? FREE_QUERY_START : 0)
                | (start.target() ? FREE_TARGET_START : 0)
                | (end.query() ? FREE_QUERY_END : 0)
                | (end.target() ? FREE_TARGET_END : 0)
                | (end == Free.ANYWHERE ? ENDS_ANYWHERE : 0);
    }

    /** The score in column 0, after {@code row} query residues. */
    public int leftEdge(int row, Scoring scoring) {
        return start.query() ? 0 : (int) -scoring.gapCost(row);
    }

    /** The score in row 0, after {@code column} target residues. */
    public int topEdge(int column, Scoring scoring) {
        return start.target() ? 0 : (int) -scoring.gapCost(column);
    }

    /**
     * The best end in row 0 or column 0, which kernels do not compute. Scores never rise along an edge, so only a
     * corner can win. The score is {@link ScalarAligner#UNREACHABLE} if no path may end there.
     */
    public Cell bestOnEdges(int rows, int columns, Scoring scoring) {
        if (rows == 0 || columns == 0) {
            boolean origin = mayEnd(rows == 0, columns == 0);
            return origin
                    ? new Cell(0, 0, 0)
                    : new Cell(leftEdge(rows, scoring) + topEdge(columns, scoring), rows, columns);
        }
        Cell best = bestInFirstColumn(rows, scoring);
        Cell topRight = new Cell(topEdge(columns, scoring), 0, columns);
        return end.query() && topRight.beats(best) ? topRight : best;
    }

    /** The best end in column 0 of a matrix that has further rows and columns. */
    public Cell bestInFirstColumn(int rows, Scoring scoring) {
        if (end == Free.ANYWHERE) {
            return new Cell(0, 0, 0);
        }
        return new Cell(end.target() ? leftEdge(rows, scoring) : ScalarAligner.UNREACHABLE, rows, 0);
    }

    // Written out because a record's own equals and hashCode take tens of milliseconds to link at first use.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ends that && start == that.start && end == that.end;
    }

    @Override
    public int hashCode() {
        return flags();
    }
}
