package org.swale.search.words;

import java.util.BitSet;
import java.util.List;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.Candidate;

/**
 * What the word filter has spent on each query's survivors, in the time of one cell of a scan. Where many targets are related
 * to a query, more get through than chance would let one expect, and each costs more than it does in a scan.
 */
final class FilterCosts {
    /** What a survivor's cell costs, and what it costs to list one. */
    private static final int A_CELL = 8;

    private static final int A_STRETCH = 50_000;

    /** A query may always spend this share of its whole scan, or else a few milliseconds. */
    private static final double FREE_SHARE = 0.02;

    private static final double FREE_CELLS = 1e9;

    /** A query gets this many times less if it demands under a third of its long words, since short ones will do much better. */
    private static final int LOOSE_SHARE = 10;

    private final long residues;
    private final double[] spent;
    private final BitSet givenUp = new BitSet();

    /** Costs in a database of about so many residues. */
    FilterCosts(int queries, long residues) {
        this.residues = residues;
        spent = new double[queries];
    }

    void list(int query, int stretches) {
        spent[query] += (double) A_STRETCH * stretches;
    }

    /** Adds the cost of checking some candidates' edits, or of scoring them. */
    void align(SearchQuery query, List<Candidate> candidates, boolean scoring) {
        // A long query's relatives are scored near their diagonals alone.
        long rows = Math.min(query.sequence().length(), BandCounts.LONG_QUERY);
        for (Candidate candidate : candidates) {
            spent[query.index()] += (scoring ? A_CELL : 1.0) * rows * candidate.length();
        }
    }

    /** Gives a query up if it has cost too large a share of its scan so far. The share is small while shorter words are untried. */
    void review(WordSource.Filtered filtered, long lettersRead) {
        SearchQuery query = filtered.query();
        Demand demand = filtered.demand();
        boolean loose = !filtered.crowded()
                && demand != null
                && demand.shape().stride() > 1
                && 3L * demand.words() * demand.shape().stride()
                        < query.sequence().length();
        double free = Math.max(FREE_CELLS, FREE_SHARE * query.rows() * residues) / (loose ? LOOSE_SHARE : 1);
        if (spent[query.index()] > Math.max(free, query.rows() * (lettersRead / (filtered.crowded() ? 2.0 : 32.0)))) {
            givenUp.set(query.index());
        }
    }

    boolean gaveUp(int query) {
        return givenUp.get(query);
    }
}
