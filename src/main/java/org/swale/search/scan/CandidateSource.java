package org.swale.search.scan;

import java.util.List;

/**
 * Gives a search its candidates: windows of the database, each with an upper bound on a query's score there. It makes one
 * pass over the database, in waves of bounded size. A window that no wave lists holds no hit.
 */
public interface CandidateSource extends AutoCloseable {
    /** What {@code --profile} calls this stage. */
    String name();

    boolean hasNext();

    /** Hears that a query's cut-off has risen to this score, so that later waves need list nothing below it. */
    default void raise(int query, int floor) {}

    /** The next wave, whose tasks may still be running. */
    Wave next();

    /** Gives exact scores to each query's candidates from the latest wave. */
    void rescore(List<List<Candidate>> candidates);

    /** Lets the source give up on a query for which it proves slower than a scan. */
    default void allowGivingUp() {}

    /** Whether the source has left out some of a query's windows, so that the query must be searched again. */
    default boolean gaveUp(int query) {
        return false;
    }

    /** The letters of the database that have been read so far. */
    long lettersRead();

    /** Drops the tasks that have not started. */
    @Override
    void close();
}
