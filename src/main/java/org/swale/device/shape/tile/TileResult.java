package org.swale.device.shape.tile;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;

/**
 * What comes out of a tile.
 *
 * @param bottom its last row, whose corner is the last cell of the work's left border
 * @param right its last column, whose corner is the last cell of the work's top border
 * @param best its best cell by {@link Cell#beats}, counted from 1 inside the tile; null if that scores below the work's
 *     {@link TileWork#least}
 */
public record TileResult(
        Border bottom, Border right, @Nullable Cell best) {
    /** Sets the corners of freshly computed borders, and drops a best cell that is not wanted. */
    public static TileResult of(TileWork work, Border bottom, Border right, @Nullable Cell best) {
        bottom.h()[0] = work.left().h()[work.rows()];
        right.h()[0] = work.top().h()[work.columns()];
        return new TileResult(bottom, right, best != null && best.score() >= work.least() ? best : null);
    }

    /** The result of this tile and the one below it, taken as one. */
    public TileResult above(TileResult lower) {
        return new TileResult(lower.bottom, right.join(lower.right), better(lower.best, right.cells(), 0));
    }

    /** The result of this tile and the one to its right, taken as one. */
    public TileResult before(TileResult next) {
        return new TileResult(bottom.join(next.bottom), next.right, better(next.best, 0, bottom.cells()));
    }

    private @Nullable Cell better(@Nullable Cell other, int rowOffset, int columnOffset) {
        if (other == null) {
            return best;
        }
        Cell shifted = new Cell(other.score(), other.row() + rowOffset, other.column() + columnOffset);
        return best == null || shifted.beats(best) ? shifted : best;
    }

    /** Whether two results say the same. */
    public boolean means(TileResult other, boolean floored) {
        return Objects.equals(best, other.best)
                && bottom.means(other.bottom, floored)
                && right.means(other.right, floored);
    }
}
