package org.swale.search.stages;

import org.swale.search.SearchPlan;
import org.swale.search.sites.SiteSearch;

/**
 * The most queries that share the passes over a database, and the letters at which a batch ends.
 */
record BatchSize(int queries, long letters) {
    private static final int SCANNED_QUERIES = 512;
    private static final long SCANNED_LETTERS = 1 << 20;

    /** The word filter's time goes by the number of passes, so it takes more queries at once. */
    private static final int FILTERED_QUERIES = 1 << 14;

    private static final long FILTERED_LETTERS = 3 << 20;

    /** What a kept hit takes on the heap, with a protein of usual length. */
    private static final int BYTES_A_HIT = 700;

    /** What the word filter's index takes for each letter of a query, on both strands. */
    private static final int BYTES_A_LETTER = 80;

    /** The hits that are expected of a query whose hits have limits but no cap. */
    private static final int USUAL_HITS = 500;

    private static final int SHORT_TARGET = 30;

    /** The size for a database of about so many residues, if the batch may take so many bytes. */
    static BatchSize of(SearchPlan plan, long residues, long bytes) {
        if (plan.differences() != null) {
            return new BatchSize(SiteSearch.mostQueries(plan, bytes), FILTERED_LETTERS);
        }
        long hits = plan.top();
        if (hits == Integer.MAX_VALUE) {
            boolean limited =
                    plan.limits().restricts() || (plan.statistics() != null && SearchPlan.limitsEvalue(plan.options()));
            hits = limited ? USUAL_HITS : Math.max(USUAL_HITS, residues / SHORT_TARGET);
        }
        boolean filtered = plan.filtersByWords();
        long queries = Math.min(filtered ? FILTERED_QUERIES : SCANNED_QUERIES, 1 + bytes / (hits * BYTES_A_HIT));
        long letters = filtered ? Math.min(FILTERED_LETTERS, bytes / BYTES_A_LETTER) : SCANNED_LETTERS;
        return new BatchSize((int) queries, letters);
    }
}
