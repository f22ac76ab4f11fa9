package org.swale.longpair;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Strand;

/** Where one pair's sweeps keep their progress. */
interface Saves {
    /** Keeps nothing. */
    Saves NONE = new Saves() {};

    /** The front that an earlier run left for a strand, if any. */
    default @Nullable Front resume(Strand strand, Problem problem) {
        return null;
    }

    /** Saves a running sweep if that is due. */
    default void offer(Strand strand, Sweep sweep) {}
}
