package org.swale.report;

import java.util.BitSet;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;

/** How much of a query all the alignments with one target cover together. It is computed when first asked for. */
final class QueryCoverage {
    private final List<Hit> hits;
    private int percent = -1;

    QueryCoverage(List<Hit> hits) {
        this.hits = hits;
    }

    int percent() {
        if (percent < 0) {
            BitSet covered = new BitSet();
            for (Hit hit : hits) {
                Alignment alignment = hit.alignment();
                if (alignment.queryEnd() > 0) {
                    int start = Math.min(alignment.queryStart(), alignment.queryEnd());
                    covered.set(start - 1, Math.max(alignment.queryStart(), alignment.queryEnd()));
                }
            }
            percent = rounded(100.0
                    * covered.cardinality()
                    / Math.max(1, hits.get(0).query().length()));
        }
        return percent;
    }

    /** A coverage in whole percent, and 100 only for the whole query. */
    static int rounded(double percent) {
        return percent == 100 ? 100 : (int) Math.min(99, Math.round(percent));
    }
}
