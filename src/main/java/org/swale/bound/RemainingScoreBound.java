package org.swale.bound;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Ends;
import org.swale.device.column.ColumnScoring;
import org.swale.device.shape.tile.Border;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;

/**
 * The most that a path can still gain between a cell and its end: the best score of each residue that it can pair, less
 * the gap that it must make if it cannot stop short. No opening is charged, since the path may be in a gap already. A
 * cell whose score plus that gain stays below a known score lies on no optimal path. Equality is kept, and with it every tie.
 *
 * @param end whose residues the path may leave out before the last cell
 * @param querySums for each prefix of the query, the sum of its residues' best scores; null to give each residue {@code match}
 */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the sums
public record RemainingScoreBound(
        int lastRow,
        int lastColumn,
        Ends.Free end,
        int match,
        int extend,
        long @Nullable [] querySums,
        long @Nullable [] targetSums) {
    /** A bound that takes every residue to earn the scoring's best match. */
    public static RemainingScoreBound of(int lastRow, int lastColumn, Ends.Free end, Scoring scoring) {
        return new RemainingScoreBound(
                lastRow, lastColumn, end, Math.max(0, scoring.substitutions().max()), scoring.gapExtend(), null, null);
    }

    /** The bound for a pair's whole matrix. Under a substitution matrix each residue earns only its own best score. */
    public static RemainingScoreBound of(ColumnScoring rules, byte[] query, byte[] target) {
        Matrix matrix = rules.matrix();
        boolean uniform = matrix.isMatchMismatch();
        return new RemainingScoreBound(
                query.length,
                target.length,
                rules.ends().end(),
                Math.max(0, matrix.max()),
                rules.leastExtend(),
                uniform ? null : sums(query, matrix, true),
                uniform ? null : sums(target, matrix, false));
    }

    private static long[] sums(byte[] codes, Matrix matrix, boolean isQuery) {
        int[] best = new int[matrix.alphabet().size()];
        for (int own = 0; own < best.length; own++) {
            for (int other = 0; other < best.length; other++) {
                best[own] = Math.max(best[own], isQuery ? matrix.score(own, other) : matrix.score(other, own));
            }
        }
        long[] sums = new long[codes.length + 1];
        for (int i = 0; i < codes.length; i++) {
            sums[i + 1] = sums[i] + best[codes[i]];
        }
        return sums;
    }

    /** The same pair's bound for the paths that end at one cell. */
    public RemainingScoreBound endingAt(int row, int column) {
        return new RemainingScoreBound(row, column, Ends.Free.NEITHER, match, extend, querySums, targetSums);
    }

    /** The most that the residues between two cells can score, if gaps are free. */
    public long ofPairs(int row, int column, int endRow, int endColumn) {
        return querySums == null || targetSums == null
                ? (long) match * Math.min(endRow - row, endColumn - column)
                : Math.min(querySums[endRow] - querySums[row], targetSums[endColumn] - targetSums[column]);
    }

    /** The most that a path can gain after a cell. */
    public long from(int row, int column) {
        long surplus = (long) (lastColumn - column) - (lastRow - row);
        boolean free = surplus > 0 ? end.target() : end.query();
        return ofPairs(row, column, lastRow, lastColumn) - (free ? 0 : Math.abs(surplus) * extend);
    }

    /**
     * The highest gain from any cell of a tile, for a bound without sums. That cell lies on the first row or column, as
     * near to the last cell's diagonal as can be.
     */
    public long within(int row, int column, int endRow, int endColumn) {
        int surplus = (lastRow - row) - (lastColumn - column);
        return surplus > 0
                ? from(Math.min(endRow, row + surplus), column)
                : from(row, Math.min(endColumn, column - surplus));
    }

    /** The border if a path through it could reach {@code score}, else null. Its corner is at the row and column. */
    @Nullable
    public Border ifLive(@Nullable Border border, int row, int column, boolean down, int score) {
        if (border != null) {
            int[] h = border.h();
            for (int cell = 0; cell < h.length; cell++) {
                if (h[cell] + (down ? from(row + cell, column) : from(row, column + cell)) >= score) {
                    return border;
                }
            }
        }
        return null;
    }
}
