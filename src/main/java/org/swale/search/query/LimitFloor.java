package org.swale.search.query;

import org.swale.alignment.AlignmentLimits;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.search.Mask;
import org.swale.search.SearchPlan;

/** The lowest score that the limits on identity and coverage allow an alignment. */
final class LimitFloor {
    private LimitFloor() {}

    /**
     * An alignment has at least as many columns as it covers query residues. Each identical column earns at least the query's
     * lowest score for an identity, and each other one costs at most the worst mismatch or the opening of a gap.
     */
    static int of(SearchPlan plan, SearchQuery query) {
        AlignmentLimits limits = plan.limits();
        if (limits.identity() == 0
                || limits.queryCover() == 0
                || !plan.prunes()
                || plan.mask() != Mask.NONE
                || plan.frameshiftCost() > 0
                || query.profile() != null) {
            return Integer.MIN_VALUE;
        }
        Matrix matrix = plan.scoring().substitutions();
        long codes = 0;
        for (SearchQuery.Form form : query.forms()) {
            for (byte code : form.codes()) {
                codes |= 1L << code;
            }
        }
        int earned = matrix.max();
        for (; codes != 0; codes &= codes - 1) {
            int code = Long.numberOfTrailingZeros(codes);
            for (int other = 0; other < matrix.alphabet().size(); other++) {
                earned = matrix.identical(code, other) ? Math.min(earned, matrix.score(code, other)) : earned;
            }
        }
        double cost = Math.max(-matrix.min(), plan.scoring().gapCost(1));
        double aColumn = (limits.identity() * earned - (100 - limits.identity()) * cost) / 100;
        double columns = limits.queryCover() / 100 * query.sequence().length() / (plan.queryCode() == null ? 1 : 3);
        return (int) (aColumn > 0 ? Math.min(Scoring.MAX_SCORE, Math.floor(aColumn * columns)) : Integer.MIN_VALUE);
    }
}
