package org.swale.search.sites;

/**
 * A strand or frame of a query, as it lies along the target.
 *
 * @param accepts for each row, a bit for each target code that matches it
 * @param backward whether the query runs from the last row to the first, as on the minus strand
 */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the rows
record Pattern(int[] accepts, boolean backward) {
    int length() {
        return accepts.length;
    }

    /** The codes that match the query's residue at a position from 0. */
    int alongQuery(int position) {
        return accepts[backward ? accepts.length - 1 - position : position];
    }
}
