package org.swale.device.backend.java.scan;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.swale.device.family.lanes.scan.TargetLanes;

/**
 * Lays residues out as {@code [column][lane]}, with padding that scores 0. For one short query this takes as long as
 * the kernel unless it moves eight bytes at a time, so it copies each lane whole and then transposes 8 × 8 blocks.
 */
final class Interleaver {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int BLOCK = Long.BYTES;

    private byte[] byLane = new byte[0];
    private byte[] byColumn = new byte[0];

    /** The codes, in the first {@link TargetLanes#codeBytes} of an array that the next call reuses. */
    byte[] interleave(TargetLanes targets, int lanes) {
        int length = targets.laneLength();
        if (byLane.length < length * lanes) {
            byLane = new byte[length * lanes + length * lanes / 8];
            byColumn = new byte[byLane.length];
        }
        targets.copyLanes(ByteBuffer.wrap(byLane));
        if (lanes % BLOCK == 0) {
            for (int column = 0; column < length; column += BLOCK) {
                for (int lane = 0; lane < lanes; lane += BLOCK) {
                    transpose(byLane, lane * length + column, length, byColumn, column * lanes + lane, lanes);
                }
            }
        } else {
            for (int i = 0; i < length * lanes; i++) {
                byColumn[i] = byLane[i % lanes * length + i / lanes];
            }
        }
        return byColumn;
    }

    /** Swaps bytes between neighbouring rows, then pairs between rows two apart, then halves between rows four apart. */
    private static void transpose(byte[] from, int start, int stride, byte[] to, int at, int step) {
        long r0 = (long) LONGS.get(from, start);
        long r1 = (long) LONGS.get(from, start + stride);
        long r2 = (long) LONGS.get(from, start + 2 * stride);
        long r3 = (long) LONGS.get(from, start + 3 * stride);
        long r4 = (long) LONGS.get(from, start + 4 * stride);
        long r5 = (long) LONGS.get(from, start + 5 * stride);
        long r6 = (long) LONGS.get(from, start + 6 * stride);
        long r7 = (long) LONGS.get(from, start + 7 * stride);
        long swap = (r0 >>> 8 ^ r1) & 0x00ff00ff00ff00ffL;
        r0 ^= swap << 8;
        r1 ^= swap;
        swap = (r2 >>> 8 ^ r3) & 0x00ff00ff00ff00ffL;
        r2 ^= swap << 8;
        r3 ^= swap;
        swap = (r4 >>> 8 ^ r5) & 0x00ff00ff00ff00ffL;
        r4 ^= swap << 8;
        r5 ^= swap;
        swap = (r6 >>> 8 ^ r7) & 0x00ff00ff00ff00ffL;
        r6 ^= swap << 8;
        r7 ^= swap;
        swap = (r0 >>> 16 ^ r2) & 0x0000ffff0000ffffL;
        r0 ^= swap << 16;
        r2 ^= swap;
        swap = (r1 >>> 16 ^ r3) & 0x0000ffff0000ffffL;
        r1 ^= swap << 16;
        r3 ^= swap;
        swap = (r4 >>> 16 ^ r6) & 0x0000ffff0000ffffL;
        r4 ^= swap << 16;
        r6 ^= swap;
        swap = (r5 >>> 16 ^ r7) & 0x0000ffff0000ffffL;
        r5 ^= swap << 16;
        r7 ^= swap;
        swap = (r0 >>> 32 ^ r4) & 0x00000000ffffffffL;
        r0 ^= swap << 32;
        r4 ^= swap;
        swap = (r1 >>> 32 ^ r5) & 0x00000000ffffffffL;
        r1 ^= swap << 32;
        r5 ^= swap;
        swap = (r2 >>> 32 ^ r6) & 0x00000000ffffffffL;
        r2 ^= swap << 32;
        r6 ^= swap;
        swap = (r3 >>> 32 ^ r7) & 0x00000000ffffffffL;
        r3 ^= swap << 32;
        r7 ^= swap;
        LONGS.set(to, at, r0);
        LONGS.set(to, at + step, r1);
        LONGS.set(to, at + 2 * step, r2);
        LONGS.set(to, at + 3 * step, r3);
        LONGS.set(to, at + 4 * step, r4);
        LONGS.set(to, at + 5 * step, r5);
        LONGS.set(to, at + 6 * step, r6);
        LONGS.set(to, at + 7 * step, r7);
    }
}
