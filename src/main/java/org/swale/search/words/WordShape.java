package org.swale.search.words;

/**
 * Which words a query and a target are compared by: all of one side's, and every so many of the other's.
 *
 * @param length the bases in a word, at most 16
 * @param stride the distance from the start of one chosen word to that of the next: 1 or 4
 * @param onTarget whether the stride applies to the target, and not to the query
 */
record WordShape(int length, int stride, boolean onTarget) {
    /** Putting a word in an index takes about as long as looking up so many. */
    static final int LOOKUPS_A_WORD = 16;

    WordShape(int length, int stride) {
        this(length, stride, false);
    }

    /** Each run of so many equal bases holds one of the chosen words. */
    int reach() {
        return length + stride - 1;
    }

    int queryStride() {
        return onTarget ? 1 : stride;
    }

    /** The same with the stride on the side where it saves more time. */
    WordShape fitted(long queryRows, long targetResidues) {
        return new WordShape(length, stride, stride > 1 && LOOKUPS_A_WORD * queryRows < targetResidues);
    }
}
