package org.swale.device.wavefront;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.swale.sequence.SequenceBlock;

/** Targets in order of falling length, in packs of as many as a word has cells. */
final class Packs {
    private final SequenceBlock targets;
    private final int size;
    private final int[] order;
    /** Each pack's first column, and then the number of all columns. */
    private final long[] starts;

    Packs(SequenceBlock targets, int size) {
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

    /** An even number, since a kernel may take two at a step. */
    int columns(int pack) {
        return (targets.length(order[pack * size]) + 1) & -2;
    }

    /** The index in the block of the target that has a place in the packs. */
    int target(int place) {
        return order[place];
    }

    void upload(Launcher.Buffer residues, Launcher.Buffer spans, byte padding) {
        ByteBuffer codes = residues.stage(columns() * size);
        ByteBuffer table = spans.stage(2L * Integer.BYTES * count());
        byte[] target = new byte[count() == 0 ? 0 : columns(0)];
        byte[] interleaved = new byte[target.length * size];
        for (int pack = 0; pack < count(); pack++) {
            table.putInt((int) starts[pack]).putInt(columns(pack));
            Arrays.fill(interleaved, 0, columns(pack) * size, padding);
            for (int cell = 0; cell < size && pack * size + cell < order.length; cell++) {
                int index = order[pack * size + cell];
                int length = targets.length(index);
                targets.codes().get(targets.starts()[index], target, 0, length);
                for (int column = 0; column < length; column++) {
                    interleaved[column * size + cell] = target[column];
                }
            }
            codes.put(interleaved, 0, columns(pack) * size);
        }
        residues.upload(codes.position());
        spans.upload(table.position());
    }
}
