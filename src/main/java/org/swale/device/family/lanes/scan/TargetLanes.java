package org.swale.device.family.lanes.scan;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.swale.device.kernel.DeviceException;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/**
 * Targets dealt into vector lanes. Each starts at the edge of a strip of columns, and a lane takes its next target as
 * soon as one fits, so uneven lengths leave few lanes idle.
 *
 * <p>Lanes are filled in shelves, each as high as its longest target. Targets of like length then end together, and the
 * kernel seldom has to stop and clear a lane.
 */
public final class TargetLanes {
    /** The number of values in each entry of {@link #ends}. */
    public static final int END_FIELDS = 3;

    private static final byte[] PADDING = new byte[1 << 14];

    static {
        Arrays.fill(PADDING, (byte) (Alphabet.CODES - 1));
    }

    private final SequenceBlock targets;
    private final int lanes;
    private final int columns;
    private final int[] laneOf;
    private final int[] firstStrip;
    private final long[] endOrder;
    private int placed;
    private int strips;

    TargetLanes(SequenceBlock targets, int lanes, int columns) {
        this.targets = targets;
        this.lanes = lanes;
        this.columns = columns;
        laneOf = new int[targets.count()];
        firstStrip = new int[targets.count()];
        endOrder = new long[targets.count()];
        Waiting waiting = new Waiting();
        while (waiting.hasAny()) {
            fillShelf(waiting);
        }
        Arrays.sort(endOrder, 0, placed);
    }

    private void fillShelf(Waiting waiting) {
        int height = 0;
        int[] last = new int[lanes];
        int[] used = new int[lanes];
        int filled = 0;
        for (; filled < lanes && waiting.hasAny(); filled++) {
            last[filled] = place(waiting.take(Integer.MAX_VALUE), filled, strips);
            used[filled] = stripsOf(last[filled]);
            height = Math.max(height, used[filled]);
        }
        for (int lane = filled - 1; lane >= 0; lane--) {
            for (int next = waiting.take(height - used[lane]); next >= 0; next = waiting.take(height - used[lane])) {
                end(last[lane], strips + used[lane] - 1);
                last[lane] = place(next, lane, strips + used[lane]);
                used[lane] += stripsOf(next);
            }
            end(last[lane], strips + height - 1);
        }
        strips += height;
    }

    private int place(int target, int lane, int strip) {
        laneOf[target] = lane;
        firstStrip[target] = strip;
        return target;
    }

    private void end(int target, int strip) {
        endOrder[placed++] = (long) strip << 32 | target;
    }

    private int stripsOf(int target) {
        return (targets.length(target) + columns - 1) / columns;
    }

    public int count() {
        return targets.count();
    }

    public int strips() {
        return strips;
    }

    /** The columns of a lane, padded to a multiple of 16. */
    public int laneLength() {
        return codeBytes() / lanes;
    }

    /** The size of all lanes, with their padding. */
    public int codeBytes() {
        long bytes = ((long) strips * columns + 15) / 16 * 16 * lanes;
        if (bytes > 1 << 30) {
            throw new DeviceException.OutOfMemory("the targets take " + bytes + " bytes in lanes");
        }
        return (int) bytes;
    }

    /** The last strip, lane and index of each target that has residues, by strip; then an entry of -1. */
    public int[] ends() {
        int[] ends = new int[(placed + 1) * END_FIELDS];
        for (int i = 0; i < placed; i++) {
            int target = (int) endOrder[i];
            ends[i * END_FIELDS] = (int) (endOrder[i] >> 32);
            ends[i * END_FIELDS + 1] = laneOf[target];
            ends[i * END_FIELDS + 2] = target;
        }
        ends[placed * END_FIELDS] = -1;
        return ends;
    }

    /** Fills the first {@link #codeBytes} of a buffer with the lanes, one after another. Their padding scores 0. */
    public void copyLanes(ByteBuffer byLane) {
        for (int at = 0, bytes = codeBytes(); at < bytes; at += PADDING.length) {
            byLane.put(at, PADDING, 0, Math.min(PADDING.length, bytes - at));
        }
        for (int target = 0, laneLength = laneLength(); target < targets.count(); target++) {
            int at = laneOf[target] * laneLength + firstStrip[target] * columns;
            byLane.put(at, targets.codes(), targets.starts()[target], targets.length(target));
        }
    }

    /** The targets not yet placed, longest first. */
    private final class Waiting {
        private final int[] order = targets.longestFirst();
        private final BitSet taken = new BitSet();
        private int first;

        boolean hasAny() {
            first = taken.nextClearBit(first);
            return first < order.length && targets.length(order[first]) > 0;
        }

        /** The longest target that has residues and fits in {@code room} strips, or -1. */
        int take(int room) {
            int low = first;
            int high = room == Integer.MAX_VALUE ? first : order.length;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (stripsOf(order[middle]) > room) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            int found = taken.nextClearBit(low);
            if (found >= order.length || targets.length(order[found]) == 0) {
                return -1;
            }
            taken.set(found);
            return order[found];
        }
    }
}
