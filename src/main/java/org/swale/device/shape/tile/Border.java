package org.swale.device.shape.tile;

import java.util.Arrays;

/**
 * A run of cells along one row or one column of the matrix, which is all that the cells beyond it need to know. A
 * border of n cells has n + 1 entries: entry 0 is the corner, the cell before the first. Nobody writes to a border
 * once it has been handed on.
 *
 * <p>The gap entry is the score with which a gap <em>arrives in the next cell</em> across the border: F(i+1,j) for a
 * row, and E(i,j+1) for a column. It is therefore between {@code h - open - extend} and {@code h - extend}. In a
 * floored matrix all gap scores up to 0 mean the same, and any may stand for another. {@code gap[0]} means nothing.
 */
@SuppressWarnings("ArrayRecordComponent") // borders are too large to copy
public record Border(int[] h, int[] gap) {
    /** A border to fill in. */
    public static Border of(int cells) {
        return new Border(new int[cells + 1], new int[cells + 1]);
    }

    public int cells() {
        return h.length - 1;
    }

    /** The border from corner {@code from} to entry {@code to}. */
    public Border slice(int from, int to) {
        return from == 0 && to == cells()
                ? this
                : new Border(Arrays.copyOfRange(h, from, to + 1), Arrays.copyOfRange(gap, from, to + 1));
    }

    /** This border, followed by one whose corner is this one's last cell. */
    public Border join(Border next) {
        int length = h.length + next.cells();
        Border joined = new Border(Arrays.copyOf(h, length), Arrays.copyOf(gap, length));
        System.arraycopy(next.h, 1, joined.h, h.length, next.cells());
        System.arraycopy(next.gap, 1, joined.gap, h.length, next.cells());
        return joined;
    }

    /** Whether two borders have the same effect on the cells beyond them. */
    public boolean means(Border other, boolean floored) {
        if (!Arrays.equals(h, other.h)) {
            return false;
        }
        int floor = floored ? 0 : Integer.MIN_VALUE;
        for (int cell = 1; cell < gap.length; cell++) {
            if (Math.max(gap[cell], floor) != Math.max(other.gap[cell], floor)) {
                return false;
            }
        }
        return true;
    }
}
