package org.swale.pairs.similar;

import org.swale.alignment.Ends;
import org.swale.device.column.ColumnScoring;

/**
 * Scores restated as penalties, under which the best pair of residues is free. If that pair scores {@code match}, the
 * penalty of a cell is match × (row + column) − 2 × score, divided by a {@code unit} that divides all the costs. Every
 * other step adds to the penalty, and so does each residue that a free end leaves out. A limit on the total therefore
 * limits the diagonals that a path can be on.
 */
final class Penalties {
    final int mismatch;
    final int open;
    final int extend;
    final int open2;
    final int extend2;

    /** The penalty for a residue that a free end leaves out. */
    final int skip;

    private final int match;
    private final int unit;
    private final Ends ends;

    /** The penalties for a scoring in which no pair of residues scores above {@code match}, which may be 0 only if no end is free. */
    Penalties(ColumnScoring rules, int match) {
        this.match = match;
        ends = rules.ends();
        int worst = rules.matrix().min();
        int gaps = gcd(gcd(rules.open(), rules.extend()), gcd(rules.open2(), rules.extend2()));
        unit = gcd(match, 2 * gcd(Math.abs(worst), gaps));
        mismatch = 2 * (match - worst) / unit;
        open = 2 * rules.open() / unit;
        extend = (2 * rules.extend() + match) / unit;
        open2 = 2 * rules.open2() / unit;
        extend2 = (2 * rules.extend2() + match) / unit;
        skip = Math.max(1, match / unit);
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    /** The highest penalty at which a cell has at least a score. */
    long of(int row, int column, long score) {
        return Math.floorDiv(match * ((long) row + column) - 2 * score, unit);
    }

    int score(int row, int column, int penalty) {
        return (int) ((match * ((long) row + column) - (long) penalty * unit) >> 1);
    }

    /** The highest diagonal, column less row, on which a path can have a penalty and still end within a limit. */
    int highestDiagonal(int rows, int columns, long penalty, long limit) {
        long toEnd = columns - rows + reachToEnd(limit - penalty, ends.end().query());
        return (int)
                Math.min(columns, Math.min(reachFromStart(penalty, ends.start().target()), toEnd));
    }

    /** The lowest such diagonal. */
    int lowestDiagonal(int rows, int columns, long penalty, long limit) {
        long toEnd = columns - rows - reachToEnd(limit - penalty, ends.end().target());
        return (int)
                Math.max(-rows, Math.max(-reachFromStart(penalty, ends.start().query()), toEnd));
    }

    /** A bound on {@link #highestDiagonal} for all penalties: the start bounds the lower half, and the end the upper. */
    int highestDiagonal(int rows, int columns, int limit) {
        long toEnd = columns - rows + reachToEnd(limit - limit / 2, ends.end().query());
        return (int) Math.min(
                columns, Math.max(reachFromStart(limit / 2, ends.start().target()), toEnd));
    }

    int lowestDiagonal(int rows, int columns, int limit) {
        long toEnd = columns - rows - reachToEnd(limit - limit / 2, ends.end().target());
        return (int)
                Math.max(-rows, Math.min(-reachFromStart(limit / 2, ends.start().query()), toEnd));
    }

    /** How many diagonals a penalty pays for at a path's start, where a sequence's first residues may be free. */
    private long reachFromStart(long penalty, boolean free) {
        if (free) {
            return penalty / skip;
        }
        long reach = Math.max(0, (penalty - open) / extend);
        return open2 == open && extend2 == extend ? reach : Math.max(reach, (penalty - open2) / extend2);
    }

    /** The same at its end, where a gap may be open already. */
    private long reachToEnd(long penalty, boolean free) {
        return penalty / (free ? skip : Math.min(extend, extend2));
    }

    /** The number of diagonals that a path within a limit can be on when it has a penalty. */
    int diagonals(int rows, int columns, long penalty, long limit) {
        return Math.max(
                0, highestDiagonal(rows, columns, penalty, limit) - lowestDiagonal(rows, columns, penalty, limit) + 1);
    }
}
