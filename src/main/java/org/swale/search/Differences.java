package org.swale.search;

import java.io.Serializable;
import org.swale.support.Internal;

/**
 * How far a site may differ from its query.
 *
 * @param gaps whether insertions and deletions are allowed as well as substitutions
 */
@Internal
public record Differences(int most, boolean gaps) implements Serializable {
    /** The largest limit, for which the cells of an edit matrix have room. */
    private static final int LIMIT = 10_000;

    public Differences {
        if (most < 0 || most > LIMIT) {
            throw new IllegalArgumentException(
                    "the number of " + (gaps ? "edits" : "mismatches") + " must be between 0 and " + LIMIT);
        }
        gaps &= most > 0;
    }

    /** How many diagonals apart two cells of one match can be. */
    public int drift() {
        return gaps ? most : 0;
    }
}
