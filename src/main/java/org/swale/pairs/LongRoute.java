package org.swale.pairs;

import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** Takes the pairs that are too large for a batch: one at a time, in input order and on one thread. */
@Internal
public interface LongRoute {
    /** A pair's rows, over all the job's strands, with gaps placed left. */
    List<Alignment> align(Sequence query, Sequence target);

    /** Whether small pairs must come this way too. */
    default boolean takesEveryPair() {
        return false;
    }
}
