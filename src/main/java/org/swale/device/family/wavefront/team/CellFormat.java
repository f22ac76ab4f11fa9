package org.swale.device.family.wavefront.team;

import java.nio.ByteBuffer;
import org.swale.device.kernel.CellType;

/**
 * How a cell type lies in a 32-bit word.
 *
 * @param limit every whole number up to this magnitude is exact; bytes hold only results so large, not {@linkplain #takes
 *     costs}
 */
public record CellFormat(CellType cell, int bytes, int limit) {
    private static final int HALF_BIAS = 15;
    private static final int FLOAT_BIAS = 127;
    /** A float has this many more fraction bits than a half. */
    private static final int EXTRA_FRACTION = 13;

    public static CellFormat of(CellType cell) {
        return switch (cell) {
            case S8X4 -> new CellFormat(cell, 1, 255);
            case HALF2 -> new CellFormat(cell, 2, 2048);
            case S16X2 -> new CellFormat(cell, 2, Short.MAX_VALUE);
            case F32 -> new CellFormat(cell, 4, 1 << 24);
            case S32 -> new CellFormat(cell, 4, Integer.MAX_VALUE);
            default -> throw new IllegalArgumentException("the wavefront family has no " + cell + " cells");
        };
    }

    /** Whether a kernel can be given a cost or a penalty. A larger one than the limit is cut down to it, except in bytes. */
    public boolean takes(long cost) {
        return bytes > 1 || cost <= Byte.MAX_VALUE;
    }

    /** The cells in a word, and so the targets in a pack. */
    public int pack() {
        return Integer.BYTES / bytes;
    }

    public void put(ByteBuffer buffer, int value) {
        switch (bytes) {
            case 1 -> buffer.put((byte) value);
            case 2 -> buffer.putShort((short) bits(value));
            default -> buffer.putInt(bits(value));
        }
    }

    /** A word with a value that is not negative in each cell. */
    public int word(int value) {
        return bits(value) * (bytes == 1 ? 0x01010101 : bytes == 2 ? 0x00010001 : 1);
    }

    /** The value, which is not negative, of the cell at an index. */
    public int get(ByteBuffer buffer, int index) {
        return switch (cell) {
            case S8X4 -> Byte.toUnsignedInt(buffer.get(index));
            case S16X2 -> buffer.getShort(2 * index);
            case HALF2 ->
                (int) Float.intBitsToFloat(
                        ((buffer.getShort(2 * index) & 0x7fff) << EXTRA_FRACTION) + ((FLOAT_BIAS - HALF_BIAS) << 23));
            case F32 -> (int) buffer.getFloat(4 * index);
            default -> buffer.getInt(4 * index);
        };
    }

    private int bits(int value) {
        if (cell == CellType.HALF2 && value != 0) {
            int magnitude = Float.floatToIntBits((float) Math.abs(value)) - ((FLOAT_BIAS - HALF_BIAS) << 23);
            return (value < 0 ? 0x8000 : 0) | (magnitude >> EXTRA_FRACTION);
        }
        return cell == CellType.F32 ? Float.floatToIntBits((float) value) : value;
    }
}
