package org.swale.longpair.matrix;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.device.shape.tile.Border;
import org.swale.scoring.Scoring;

/**
 * A compressed border: the corner's score, then for each cell its H less the H before it, and its gap score less its
 * H. Each number is folded (0, -1, 1, -2 become 0, 1, 2, 3) and written seven bits a byte, low bits first. The
 * usual scorings take two bytes a cell.
 */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the bytes
public record PackedBorder(int cells, byte[] bytes) implements Serializable {
    private static final int LONGEST_NUMBER = 5;

    public static @Nullable PackedBorder of(@Nullable Border border) {
        if (border == null) {
            return null;
        }
        int[] h = border.h();
        int[] gap = border.gap();
        byte[] bytes = new byte[2 * h.length + 4 * LONGEST_NUMBER];
        int at = put(h[0], bytes, 0);
        for (int cell = 1; cell < h.length; cell++) {
            if (at > bytes.length - 2 * LONGEST_NUMBER) {
                bytes = Arrays.copyOf(bytes, 2 * bytes.length);
            }
            at = put(gap[cell] - h[cell], bytes, put(h[cell] - h[cell - 1], bytes, at));
        }
        return new PackedBorder(border.cells(), Arrays.copyOf(bytes, at));
    }

    /** The most bytes that a cell takes, except where scores jump at the edge of a pruned tile. */
    public static int bytesPerCell(Scoring scoring) {
        int first = (int) scoring.gapCost(1);
        byte[] scratch = new byte[2 * LONGEST_NUMBER];
        return put(first + Math.max(0, scoring.substitutions().max()), scratch, put(-first, scratch, 0));
    }

    private static int put(int value, byte[] bytes, int from) {
        int at = from;
        int rest = (value << 1) ^ (value >> 31);
        for (; (rest >>> 7) != 0; rest >>>= 7) {
            bytes[at++] = (byte) (rest | 0x80);
        }
        bytes[at] = (byte) rest;
        return at + 1;
    }

    public Border unpack() {
        return unpack(0, cells);
    }

    /** The border from the corner {@code from} to the cell {@code to}. */
    public Border unpack(int from, int to) {
        Border border = Border.of(to - from);
        Numbers numbers = new Numbers(bytes);
        int score = numbers.next();
        for (int cell = 0; cell < from; cell++) {
            score += numbers.next();
            numbers.next();
        }
        border.h()[0] = score;
        for (int cell = 1; cell <= to - from; cell++) {
            score += numbers.next();
            border.h()[cell] = score;
            border.gap()[cell] = score + numbers.next();
        }
        return border;
    }

    private static final class Numbers {
        private final byte[] bytes;
        private int at;

        Numbers(byte[] bytes) {
            this.bytes = bytes;
        }

        int next() {
            int folded = bytes[at] & 0x7f;
            for (int shift = 7; bytes[at++] < 0; shift += 7) {
                folded |= (bytes[at] & 0x7f) << shift;
            }
            return (folded >>> 1) ^ -(folded & 1);
        }
    }
}
