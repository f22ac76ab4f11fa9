package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.sequence.SequenceBlock;

/** Targets in order of falling length, in packs of as many as a word has cells. */
final class TargetPacks {
    private final SequenceBlock targets;
    private final int size;
    private final int[] order;
    /** Each pack's first column, and then the number of all columns. */
    private final long[] starts;

    TargetPacks(SequenceBlock targets, int size) {
        this.targets = targets;
        this.size = size;
        order = targets.longestFirst();
        starts = new long[(order.length + size - 1) / size + 1];
        for (int pack = 0; pack < count(); pack++) {
            starts[pack + 1] = starts[pack] + columns(pack);
        }
    }

    int count() {
        return starts.length - 1;
    }

    long columns() {
        return starts[count()];
    }

    /** The columns of the longest packs, up to so many of them. */
    long columnsOfFirst(int packs) {
        return starts[Math.min(packs, count())];
    }

    /** An even number, since a kernel may take two at a step. */
    int columns(int pack) {
        return (targets.length(order[pack * size]) + 1) & -2;
    }

    /** The residues in some packs, without padding. */
    long residues(int from, int to) {
        long sum = 0;
        for (int place = from * size; place < Math.min(to * size, order.length); place++) {
            sum += targets.length(order[place]);
        }
        return sum;
    }

    /** The index in the block of the target that has a place in the packs. */
    int target(int place) {
        return order[place];
    }

    void upload(Launcher.Queue queue, Launcher.Buffer residues, Launcher.Buffer spans, byte padding) {
        ByteBuffer codes = residues.stage(columns() * size);
        ByteBuffer table = spans.stage(2L * Integer.BYTES * count());
        ByteBuffer source = targets.codes().duplicate().order(ByteOrder.LITTLE_ENDIAN);
        for (int pack = 0; pack < count(); pack++) {
            table.putInt((int) starts[pack]).putInt(columns(pack));
            int offset = (int) starts[pack] * size;
            int done = size == 2 && 2 * pack + 1 < order.length ? interleave(source, codes, offset, pack) : 0;
            for (int cell = 0; cell < size; cell++) {
                int place = pack * size + cell;
                int start = place < order.length ? targets.starts()[order[place]] : 0;
                int length = place < order.length ? targets.length(order[place]) : 0;
                if (size == 1) {
                    codes.put(offset, source, start, length);
                    done = length;
                }
                for (int column = done, end = columns(pack); column < end; column++) {
                    codes.put(offset + column * size + cell, column < length ? source.get(start + column) : padding);
                }
            }
        }
        queue.upload(residues, columns() * size);
        queue.upload(spans, table.position());
    }

    /**
     * Packs two targets four columns at a time, and returns how many columns that covered. With one query, packing is
     * what limits a fast card.
     */
    private int interleave(ByteBuffer source, ByteBuffer codes, int offset, int pack) {
        int first = targets.starts()[order[2 * pack]];
        int second = targets.starts()[order[2 * pack + 1]];
        int columns = targets.length(order[2 * pack + 1]) & -4;
        for (int column = 0; column < columns; column += 4) {
            codes.putLong(
                    offset + 2 * column,
                    spread(source.getInt(first + column)) | spread(source.getInt(second + column)) << 8);
        }
        return columns;
    }

    /** Moves four bytes to the even places of a long. */
    private static long spread(int bytes) {
        long halves = (Integer.toUnsignedLong(bytes) | (long) bytes << 16) & 0x0000ffff0000ffffL;
        return (halves | halves << 8) & 0x00ff00ff00ff00ffL;
    }
}
