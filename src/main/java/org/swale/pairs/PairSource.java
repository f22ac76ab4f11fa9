package org.swale.pairs;

import org.jspecify.annotations.Nullable;
import org.swale.support.Internal;

/** Pairs, one after another. {@link Pairing} makes the usual ones. */
@Internal
public interface PairSource {
    /** The next pair, or null after the last. */
    @Nullable
    Pair next();

    /** False when {@link #next} could block on an idle pipe. */
    default boolean ready() {
        return true;
    }

    /** Roughly the cells of all the pairs, past and future; 0 if that is unknown. */
    default long estimatedCells() {
        return 0;
    }
}
