package org.swale.longpair.checkpoint;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Strand;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.sweep.SweepState;

/** Where one pair's sweeps keep their progress. */
public interface CheckpointSink {
    /** Keeps nothing. */
    CheckpointSink NONE = new CheckpointSink() {};

    /** A sweep as an earlier run left it, and the bound that it was pruned by. */
    record Saved(SweepState state, int bound) {}

    /** What an earlier run left for a strand, if anything. */
    default @Nullable Saved resume(Strand strand, PairMatrix matrix) {
        return null;
    }

    /** Saves a running sweep, if enough time has passed since the last save. */
    default void offer(Strand strand, Supplier<SweepState> snapshot, int bound) {}
}
