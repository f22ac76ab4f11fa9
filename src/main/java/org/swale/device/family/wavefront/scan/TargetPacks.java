package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.swale.device.kernel.DeviceException;

/**
 * Where targets lie when they are interleaved in packs of as many as a word has cells. A target's place is its pack
 * times the size of a pack, plus its cell.
 */
final class TargetPacks {
    static final int SPAN_BYTES = 2 * Integer.BYTES;

    private final int size;
    /** Each pack's first column, and then the number of all columns. */
    private final int[] starts;
    /** The residues before each pack, and then all of them. */
    private final int[] residuesBefore;

    /** Packs targets of the given lengths, by place. */
    TargetPacks(int[] lengths, int size) {
        this.size = size;
        starts = new int[(lengths.length + size - 1) / size + 1];
        residuesBefore = new int[starts.length];
        for (int pack = 0; pack < count(); pack++) {
            int longest = 0;
            int residues = 0;
            for (int place = pack * size; place < Math.min((pack + 1) * size, lengths.length); place++) {
                longest = Math.max(longest, lengths[place]);
                residues += lengths[place];
            }
            // The number of columns is even, since a kernel may take two at a step.
            long end = starts[pack] + ((longest + 1L) & -2);
            if (end * size > Integer.MAX_VALUE) {
                throw new DeviceException.OutOfMemory("the packed targets are too many for one buffer");
            }
            starts[pack + 1] = (int) end;
            residuesBefore[pack + 1] = residuesBefore[pack] + residues;
        }
    }

    /** The targets in a pack. */
    int size() {
        return size;
    }

    int count() {
        return starts.length - 1;
    }

    /** The first column of a pack. The pack may be the one after the last. */
    int start(int pack) {
        return starts[pack];
    }

    int columns(int pack) {
        return starts[pack + 1] - starts[pack];
    }

    /** The residues in some packs, without padding. */
    long residues(int from, int to) {
        return (long) residuesBefore[to] - residuesBefore[from];
    }

    /** The end of the packs from one on that have at most so many columns together. */
    int endWithin(int from, long columns) {
        int limit = (int) Math.min(Integer.MAX_VALUE - 1, starts[from] + columns);
        // Starts are even, so an odd key is never found, however many packs are empty.
        return -Arrays.binarySearch(starts, from, starts.length, limit | 1) - 2;
    }

    /** Where the first code of the target at a place lies. Its others follow at intervals of {@link #size}. */
    int offset(int place) {
        return starts[place / size] * size + place % size;
    }

    long residueBytes() {
        return (long) starts[count()] * size;
    }

    long spanBytes() {
        return (long) count() * SPAN_BYTES;
    }

    void putSpans(ByteBuffer spans) {
        for (int pack = 0; pack < count(); pack++) {
            spans.putInt(starts[pack]).putInt(columns(pack));
        }
    }
}
