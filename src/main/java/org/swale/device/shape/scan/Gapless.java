package org.swale.device.shape.scan;

import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;

/**
 * Scans for the best score of any diagonal. That is the local score where no gap can pay for itself, so every Scan
 * kernel gives it. Most know such work when they see it, and then spend only an addition and a maximum on a cell.
 */
public final class Gapless {
    /** No kernel reports {@link ScanKernel#OVERFLOW} for a gapless score up to this, even in its narrowest cells. */
    public static final int ALWAYS_HELD = 127;

    private Gapless() {}

    /** The same substitution scores, with gaps that cost the most that a gap may. */
    public static Scoring scoring(Scoring gapped) {
        return gapped.gaps(Scoring.MAX_COST, 0);
    }

    /** Whether the work has such gap costs, and no query can earn enough to pay them. */
    public static boolean describes(ScanWork work) {
        if (work.scoring().gapOpen() < Scoring.MAX_COST) {
            return false;
        }
        for (QueryProfile query : work.queries()) {
            if ((long) query.length() * query.max() > Scoring.MAX_COST) {
                return false;
            }
        }
        return true;
    }
}
