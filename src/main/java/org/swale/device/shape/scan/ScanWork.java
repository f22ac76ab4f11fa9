package org.swale.device.shape.scan;

import java.util.List;
import org.swale.alignment.Recurrence;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.SequenceBlock;

/**
 * The local score of every query against every target. Either may be empty.
 *
 * @param queries profiles made from the scoring's matrix, or position-specific ones
 * @param targets longest first, for speed; any order gives the right scores
 */
public record ScanWork(List<QueryProfile> queries, SequenceBlock targets, Scoring scoring, Recurrence recurrence) {
    /** Work under the scoring's affine gap costs. */
    public ScanWork(List<QueryProfile> queries, SequenceBlock targets, Scoring scoring) {
        this(queries, targets, scoring, Recurrence.AFFINE);
    }

    /** Other queries and targets under the same rules. */
    public ScanWork with(List<QueryProfile> otherQueries, SequenceBlock otherTargets) {
        return new ScanWork(otherQueries, otherTargets, scoring, recurrence);
    }

    public long cells() {
        long rows = 0;
        for (QueryProfile query : queries) {
            rows += query.length();
        }
        return rows * targets.residues();
    }

    /** No substitution scores below this, nor does 0. */
    public int minScore() {
        int min = 0;
        for (QueryProfile query : queries) {
            min = Math.min(min, query.min());
        }
        return min;
    }

    /** No substitution scores above this, nor does 0. */
    public int maxScore() {
        int max = 0;
        for (QueryProfile query : queries) {
            max = Math.max(max, query.max());
        }
        return max;
    }
}
