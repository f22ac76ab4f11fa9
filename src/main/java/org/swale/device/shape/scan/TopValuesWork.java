package org.swale.device.shape.scan;

import java.util.Arrays;
import java.util.List;
import org.swale.alignment.Recurrence;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.SequenceBlock;

/**
 * A scan of which only each query's highest values are wanted.
 *
 * @param floors for each query, a value below which nothing is wanted
 * @param wanted about how many targets a list may have; a list with room for all has each one from its floor up
 * @param bounding whether upper bounds will do
 */
public record TopValuesWork(
        List<QueryProfile> queries,
        int[] floors,
        KeptTargets targets,
        Scoring scoring,
        Recurrence recurrence,
        int wanted,
        boolean bounding) {
    /** Work under the scoring's affine gap costs. */
    public TopValuesWork(
            List<QueryProfile> queries,
            int[] floors,
            KeptTargets targets,
            Scoring scoring,
            int wanted,
            boolean bounding) {
        this(queries, floors, targets, scoring, Recurrence.AFFINE, wanted, bounding);
    }

    /** The queries against no target, for the choice of cells. */
    public ScanWork withoutTargets() {
        return new ScanWork(queries, SequenceBlock.of(List.of()), scoring, recurrence);
    }

    public long rows() {
        return queries.stream().mapToLong(QueryProfile::length).sum();
    }

    public TopValuesWork someTargets(int from, int to) {
        return new TopValuesWork(queries, floors, targets.slice(from, to), scoring, recurrence, wanted, bounding);
    }

    public TopValuesWork someQueries(int from, int to) {
        return new TopValuesWork(
                queries.subList(from, to),
                Arrays.copyOfRange(floors, from, to),
                targets,
                scoring,
                recurrence,
                wanted,
                bounding);
    }
}
