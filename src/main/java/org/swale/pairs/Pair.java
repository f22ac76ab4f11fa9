package org.swale.pairs;

import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** A query and a target that are to be aligned. */
@Internal
public record Pair(Sequence query, Sequence target) {
    public long cells() {
        return (long) query.length() * target.length();
    }
}
