package org.swale.alignment;

import org.swale.support.Internal;

/** Where a path may start and end. Every mode, and every set of free ends, is one such pair. */
@Internal
public record Ends(Free start, Free end) {
    /** Whose residues may be left out, at no cost, on one side of the path. */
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
}
