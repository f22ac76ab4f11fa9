package org.swale.device.backend.cuda.interpreter;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * An allocation of global memory, or a block's shared memory. It refuses what a card would get wrong in silence: an
 * access out of bounds or out of alignment, a read of what nothing wrote, and a race with an earlier write.
 */
public final class Region {
    private static final long UNWRITTEN = 0;
    private static final long HOST = 1;

    private final byte[] bytes;
    /** For each byte, the {@link Warp#stamp} of its last write. */
    private final long[] stamps;
    /** The words that an atomic addition wrote last. */
    private final Set<Integer> added = new HashSet<>();

    public Region(int size) {
        bytes = new byte[size];
        stamps = new long[size];
    }

    public int size() {
        return bytes.length;
    }

    /** A copy from the host. */
    public void write(long offset, ByteBuffer from) {
        checkBounds(offset, from.remaining());
        from.get(from.position(), bytes, (int) offset, from.remaining());
        Arrays.fill(stamps, (int) offset, (int) offset + from.remaining(), HOST);
    }

    /** A copy to the host. Bytes that nothing wrote come as rubbish. */
    public void read(long offset, ByteBuffer to) {
        checkBounds(offset, to.remaining());
        for (int i = 0; i < to.remaining(); i++) {
            int at = (int) offset + i;
            to.put(to.position() + i, stamps[at] == UNWRITTEN ? (byte) (at * 73 + 0x5a) : bytes[at]);
        }
    }

    void check(long offset, int size) {
        checkBounds(offset, size);
        if ((offset & size - 1) != 0) {
            throw new PtxError("misaligned access of " + size + " bytes at " + offset);
        }
    }

    private void checkBounds(long offset, int size) {
        if (offset < 0 || offset + size > bytes.length) {
            throw new PtxError("out of bounds: " + size + " bytes at " + offset + " of " + bytes.length);
        }
    }

    /** Loads up to four bytes, zero-extended. */
    int load(int offset, int size, Warp warp, int lane) {
        int value = 0;
        long checked = HOST;
        for (int i = 0; i < size; i++) {
            long stamp = stamps[offset + i];
            if (stamp == UNWRITTEN) {
                throw new PtxError("read of unwritten memory at " + (offset + i));
            }
            if (stamp != checked) {
                checkOrder(stamp, offset, warp, lane);
                checked = stamp;
            }
            value |= (bytes[offset + i] & 0xff) << 8 * i;
        }
        return value;
    }

    void store(int offset, int size, int value, Warp warp, int lane) {
        if (!added.isEmpty()) {
            added.remove(offset & -Integer.BYTES);
        }
        for (int i = 0; i < size; i++) {
            checkOrder(stamps[offset + i], offset, warp, lane);
            stamps[offset + i] = warp.stamp(lane);
            bytes[offset + i] = (byte) (value >> 8 * i);
        }
    }

    /** Adds to a word and returns its old value. Such additions do not race with each other, but with all else. */
    int addAtomically(int offset, int addend, Warp warp, int lane) {
        if (added.contains(offset)) {
            Arrays.fill(stamps, offset, offset + Integer.BYTES, warp.stamp(lane));
        }
        int old = load(offset, Integer.BYTES, warp, lane);
        store(offset, Integer.BYTES, old + addend, warp, lane);
        added.add(offset);
        return old;
    }

    private static void checkOrder(long stamp, int offset, Warp warp, int lane) {
        if (stamp > HOST && !warp.sees(stamp, lane)) {
            throw new PtxError("race at " + offset + ": another thread wrote it, and no barrier came since");
        }
    }
}
