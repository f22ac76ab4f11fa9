package org.swale.bound;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.swale.sequence.Alphabet;

/** Measures runs of identical residues, eight codes at a time. */
public final class Matches {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** The bits that are set only in the codes of ambiguous nucleotides, which are identical to nothing. */
    public static final long AMBIGUOUS_DNA = 0xFCFC_FCFC_FCFC_FCFCL;

    private Matches() {}

    public static long ambiguousBits(Alphabet alphabet) {
        return alphabet == Alphabet.DNA ? AMBIGUOUS_DNA : 0;
    }

    /** Eight codes, the first in the lowest byte. */
    public static long eight(byte[] codes, int from) {
        return (long) LONGS.get(codes, from);
    }

    /** Whether a DNA sequence has an ambiguous code. */
    public static boolean hasAmbiguous(byte[] codes) {
        long all = 0;
        int at = 0;
        for (; at + Long.BYTES <= codes.length; at += Long.BYTES) {
            all |= eight(codes, at);
        }
        for (; at < codes.length; at++) {
            all |= codes[at];
        }
        return (all & AMBIGUOUS_DNA) != 0;
    }

    /** The identical pairs that follow a cell along its diagonal. */
    public static int after(byte[] query, int row, byte[] target, int column, long ambiguous) {
        int most = Math.min(query.length - row, target.length - column);
        int length = 0;
        while (length + Long.BYTES <= most) {
            long codes = eight(query, row + length);
            long different = (codes ^ eight(target, column + length)) | (codes & ambiguous);
            if (different != 0) {
                return length + (Long.numberOfTrailingZeros(different) >>> 3);
            }
            length += Long.BYTES;
        }
        while (length < most && identical(query[row + length], target[column + length], ambiguous)) {
            length++;
        }
        return length;
    }

    /** The identical pairs that lead up to a cell along its diagonal, its own included, in the last {@code columns} columns. */
    public static int before(byte[] query, int row, byte[] target, int column, int columns, long ambiguous) {
        int most = Math.min(row, columns);
        int length = 0;
        while (length + Long.BYTES <= most) {
            long codes = eight(query, row - length - Long.BYTES);
            long different = (codes ^ eight(target, column - length - Long.BYTES)) | (codes & ambiguous);
            if (different != 0) {
                return length + (Long.numberOfLeadingZeros(different) >>> 3);
            }
            length += Long.BYTES;
        }
        while (length < most && identical(query[row - length - 1], target[column - length - 1], ambiguous)) {
            length++;
        }
        return length;
    }

    private static boolean identical(byte one, byte other, long ambiguous) {
        return one == other && (one & ambiguous) == 0;
    }
}
