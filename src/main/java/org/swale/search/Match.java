package org.swale.search;

import org.jspecify.annotations.Nullable;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/**
 * A target's best score so far, and where to align it.
 *
 * @param form the index of the query's form
 * @param frameRank the rank of the target's frame
 * @param offset the residues before the window
 * @param piece the window's codes, if it is not the whole target
 */
@Internal
public record Match(
        int score, long ordinal, Sequence target, int form, int frameRank, int offset, byte @Nullable [] piece) {}
