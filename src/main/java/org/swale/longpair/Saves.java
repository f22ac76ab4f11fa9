package org.swale.longpair;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Strand;

/** Where one pair's sweeps keep their progress. */
interface Saves {
    /** Keeps nothing. */
    Saves NONE = new Saves() {};

    /** A sweep as an earlier run left it, and the bound that it was pruned by. */
    record Saved(Front front, int bound) {}

    /** What an earlier run left for a strand, if anything. */
    default @Nullable Saved resume(Strand strand, Problem problem) {
        return null;
    }

    /** Saves a running sweep if that is due. */
    default void offer(Strand strand, Sweep sweep, int bound) {}
}
