package org.swale.bound;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Ends;
import org.swale.device.shape.tile.Border;
import org.swale.scoring.Scoring;

/**
 * The most that a path can still gain between a cell and its end: a best match for each residue of the shorter
 * remainder, less the gap that it must make if it cannot stop short. A cell whose score plus that gain stays below a
 * known score lies on no optimal path. Equality is kept, and with it every tie.
 *
 * @param end whose residues the path may leave out before the last cell
 */
public record RemainingScoreBound(int lastRow, int lastColumn, Ends.Free end, int match, int extend) {
    public static RemainingScoreBound of(int lastRow, int lastColumn, Ends.Free end, Scoring scoring) {
        return new RemainingScoreBound(
                lastRow, lastColumn, end, Math.max(0, scoring.substitutions().max()), scoring.gapExtend());
    }

    /** The most that a path can gain after a cell. */
    public long from(int row, int column) {
        long rows = (long) lastRow - row;
        long columns = (long) lastColumn - column;
        if (rows > columns) {
            return columns * match - (end.query() ? 0 : (rows - columns) * extend);
        }
        return rows * match - (end.target() ? 0 : (columns - rows) * extend);
    }

    /** The highest gain from any cell of a tile. That cell lies on the first row or column, as near to the last cell's diagonal as can be. */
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
