package org.swale.device.shape.scan;

import java.util.Arrays;
import java.util.List;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.SequenceBlock;

/**
 * The local score of each query against a few targets of its own.
 *
 * @param chosen for each query, the numbers of its targets; there may be none
 */
public record RescoreWork(List<QueryProfile> queries, int[][] chosen, KeptTargets targets, Scoring scoring) {
    /** The queries against no target, for the choice of cells. */
    public ScanWork withoutTargets() {
        return new ScanWork(queries, SequenceBlock.of(List.of()), scoring);
    }

    public RescoreWork choosing(int[][] others) {
        return new RescoreWork(queries, others, targets, scoring);
    }

    public RescoreWork someQueries(int from, int to) {
        return new RescoreWork(queries.subList(from, to), Arrays.copyOfRange(chosen, from, to), targets, scoring);
    }

    public int pairs() {
        int pairs = 0;
        for (int[] own : chosen) {
            pairs += own.length;
        }
        return pairs;
    }

    public long cells() {
        long cells = 0;
        for (int query = 0; query < chosen.length; query++) {
            for (int target : chosen[query]) {
                cells += (long) queries.get(query).length() * targets.length(target);
            }
        }
        return cells;
    }
}
