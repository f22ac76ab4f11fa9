package org.swale.device.shape.tile;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.sequence.Alphabet;

/** The recurrence over one tile, written plainly. It defines the result of every {@link TileKernel}. */
public final class PlainTile {
    /** Names the pairs of residues that may not be aligned with each other. */
    public interface Forbidden {
        /** Sets the flag of each 0-based column that a 0-based row may not be paired with. */
        void mark(int row, boolean[] columns);
    }

    private PlainTile() {}

    public static TileResult compute(TileWork work) {
        return compute(work, null);
    }

    /** The same without some pairs; gaps may still pass through their cells. */
    public static TileResult compute(TileWork work, @Nullable Forbidden forbidden) {
        int columns = work.columns();
        int[] table = work.scoring().substitutions().table();
        int extend = work.scoring().gapExtend();
        int first = work.scoring().gapOpen() + extend;
        int floor = work.floored() ? 0 : Integer.MIN_VALUE;
        byte[] target = work.target();
        int[] h = work.top().h().clone();
        int[] f = work.top().gap().clone();
        boolean[] barred = new boolean[columns];
        Border right = Border.of(work.rows());
        Cell best = new Cell(Integer.MIN_VALUE, 0, 0);
        for (int row = 1; row <= work.rows(); row++) {
            if (forbidden != null) {
                Arrays.fill(barred, false);
                forbidden.mark(row - 1, barred);
            }
            int scores = work.query()[row - 1] * Alphabet.CODES;
            int diagonal = h[0];
            int e = work.left().gap()[row];
            int peak = Integer.MIN_VALUE;
            h[0] = work.left().h()[row];
            for (int column = 1; column <= columns; column++) {
                int paired = barred[column - 1] ? floor : diagonal + table[scores + target[column - 1]];
                int score = Math.max(Math.max(Math.max(paired, floor), f[column]), e);
                diagonal = h[column];
                h[column] = score;
                peak = Math.max(peak, score);
                e = Math.max(e - extend, score - first);
                f[column] = Math.max(f[column] - extend, score - first);
            }
            right.h()[row] = h[columns];
            right.gap()[row] = e;
            if (peak >= Math.max(best.score(), work.least())) {
                Cell found = firstWith(peak, h, row);
                best = found.beats(best) ? found : best;
            }
        }
        return TileResult.of(work, new Border(h, f), right, best.row() == 0 ? null : best);
    }

    private static Cell firstWith(int score, int[] h, int row) {
        int column = 1;
        while (h[column] != score) {
            column++;
        }
        return new Cell(score, row, column);
    }
}
