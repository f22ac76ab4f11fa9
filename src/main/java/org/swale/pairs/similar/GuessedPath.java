package org.swale.pairs.similar;

import org.swale.alignment.Ends;
import org.swale.bound.AnchorChain;
import org.swale.device.column.ColumnScoring;
import org.swale.scoring.Matrix;

/**
 * A path along a pair's {@link AnchorChain}, with at most one gap from each anchor to the next. It is a real path, so
 * the best one scores at least as much.
 */
final class GuessedPath {
    /** A corridor has this many diagonals on each side of those of the anchors. */
    private static final int MARGIN = 6;

    private final ColumnScoring rules;
    private final Matrix matrix;
    private final AnchorChain chain;
    private final long floor;
    private byte[] query = new byte[0];
    private byte[] target = new byte[0];
    private boolean anchored;

    /** The score so far, and the highest that it has been. */
    private long running;

    private long highest;

    GuessedPath(ColumnScoring rules) {
        this.rules = rules;
        matrix = rules.matrix();
        chain = new AnchorChain(rules);
        floor = rules.ends().floored() ? 0 : Long.MIN_VALUE;
    }

    void find(byte[] queryCodes, byte[] targetCodes) {
        query = queryCodes;
        target = targetCodes;
        anchored = chain.find(query, target);
        running = 0;
        highest = 0;
        for (int anchor = 1; anchor < chain.count(); anchor++) {
            int length = chain.length(anchor - 1);
            join(
                    chain.row(anchor - 1) + length,
                    chain.column(anchor - 1) + length,
                    chain.row(anchor),
                    chain.column(anchor));
            if (matrix.isMatchMismatch()) {
                add((long) chain.length(anchor) * matrix.max());
            } else {
                pair(chain.row(anchor), chain.column(anchor), chain.length(anchor));
            }
        }
    }

    /** Whether the sequences share a word. */
    boolean isAnchored() {
        return anchored;
    }

    AnchorChain chain() {
        return chain;
    }

    long score() {
        return rules.ends().end() == Ends.Free.ANYWHERE ? highest : running;
    }

    /** Goes from one cell to another with one gap, which is put where the pairs around it score most. */
    private void join(int row, int column, int toRow, int toColumn) {
        int paired = Math.min(toRow - row, toColumn - column);
        int inserted = toRow - row - paired;
        int deleted = toColumn - column - paired;
        int beforeGap = 0;
        long change = 0;
        long bestChange = 0;
        for (int step = 0; step < paired && inserted + deleted > 0; step++) {
            change += matrix.score(query[row + step], target[column + step])
                    - matrix.score(query[row + inserted + step], target[column + deleted + step]);
            beforeGap = change > bestChange ? step + 1 : beforeGap;
            bestChange = Math.max(bestChange, change);
        }
        pair(row, column, beforeGap);
        add(-rules.gapCost(inserted + deleted));
        pair(row + inserted + beforeGap, column + deleted + beforeGap, paired - beforeGap);
    }

    private void pair(int row, int column, int length) {
        for (int step = 0; step < length; step++) {
            add(matrix.score(query[row + step], target[column + step]));
        }
    }

    private void add(long score) {
        running = Math.max(floor, running + score);
        highest = Math.max(highest, running);
    }

    boolean isInside(Band band) {
        for (int anchor = 0; anchor < chain.count(); anchor++) {
            if (!band.holds(chain.diagonal(anchor))) {
                return false;
            }
        }
        return true;
    }

    /** About how many cells {@link #widen} would give. */
    double corridorCells() {
        double cells = 0;
        for (int anchor = 1; anchor < chain.count(); anchor++) {
            int length = chain.length(anchor - 1);
            double rows = chain.row(anchor) - chain.row(anchor - 1) - length;
            double columns = chain.column(anchor) - chain.column(anchor - 1) - length;
            cells += Math.min(rows, columns) * Math.abs(rows - columns);
        }
        return cells + (2.0 * MARGIN + 1) * target.length;
    }

    /** Sets a corridor to the cells near the path: from each anchor to the next, the diagonals between theirs. */
    void widen(RowRanges corridor) {
        int column = 0;
        int first = 0;
        for (int anchor = 1; anchor < chain.count(); anchor++) {
            int from = chain.diagonal(anchor - 1);
            int to = chain.diagonal(anchor);
            int top = chain.row(anchor - 1) + chain.length(anchor - 1) - MARGIN;
            for (; column < chain.column(anchor - 1) + chain.length(anchor - 1); column++) {
                first = Math.max(first, column - from - MARGIN);
                corridor.set(column, first, Math.max(0, column - from + MARGIN));
            }
            for (; column <= chain.column(anchor); column++) {
                first = Math.max(first, Math.max(column == 0 ? 0 : top, column - Math.max(from, to) - MARGIN));
                corridor.set(column, first, Math.min(chain.row(anchor), column - Math.min(from, to)) + MARGIN);
            }
        }
        for (; column <= target.length; column++) {
            corridor.set(column, first, query.length);
        }
    }
}
