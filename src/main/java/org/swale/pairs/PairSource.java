package org.swale.pairs;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Sequence;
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

    /** The sequences that are kept in memory because many pairs have them. It is whole after the first pair. */
    default List<Sequence> held() {
        return List.of();
    }

    /** Roughly the cells of all the pairs, past and future; 0 if that is unknown. */
    default long estimatedCells() {
        return 0;
    }

    /** Before the first pair is taken, asks for each query's pairs together. Only a list of pairs has them apart. */
    default void groupByQuery() {}
}
