package org.swale.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Sequence;

/** Sequences to broadcast. Each executor unpacks them once, for all its tasks. */
final class BroadcastSequences implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] packed;
    private transient @Nullable List<Sequence> unpacked;

    BroadcastSequences(List<Sequence> sequences) {
        packed = Wire.bytes(out -> {
            for (Sequence sequence : sequences) {
                Wire.write(out, sequence);
            }
        });
    }

    /** Roughly what a sequence takes, packed or not. */
    static long bytes(Sequence sequence) {
        return 100L + sequence.title().length() + (sequence.qualities() == null ? 1L : 2L) * sequence.length();
    }

    synchronized List<Sequence> sequences() {
        if (unpacked == null) {
            unpacked = Wire.read(packed, in -> {
                List<Sequence> sequences = new ArrayList<>();
                while (in.available() > 0) {
                    sequences.add(Wire.sequence(in));
                }
                return sequences;
            });
        }
        return unpacked;
    }
}
