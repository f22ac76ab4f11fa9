package org.swale.search.query;

import java.util.Optional;
import org.swale.database.Database;
import org.swale.scoring.statistics.Statistics;
import org.swale.search.HitOrder;
import org.swale.search.SearchPlan;

/**
 * The limits on one query's hits, as far as they are known. A penalty is the natural logarithm of the factor by which
 * biased composition raises an E-value. It is never negative, so 0 stands in for one that is not known yet.
 *
 * @param databaseLetters the size of the database, or of the part that has been read
 * @param settled whether that is its whole size
 * @param minScore no lower score passes, whatever its E-value
 */
public record HitLimits(SearchPlan plan, SearchQuery query, long databaseLetters, boolean settled, int minScore) {
    /** Limits whose lowest score follows from the options. */
    public HitLimits(SearchPlan plan, SearchQuery query, long databaseLetters, boolean settled) {
        this(plan, query, databaseLetters, settled, Math.max(plan.minScore(), LimitFloor.of(plan, query)));
    }
    /** The limits once so many letters of a database have been read, which at its end are all of them. */
    public static HitLimits of(SearchPlan plan, SearchQuery query, Database database, long lettersRead, boolean atEnd) {
        long stated = plan.databaseSize();
        Optional<Database.Size> size = database.size();
        long letters = stated > 0 ? stated : size.isPresent() ? size.get().residues() : lettersRead;
        return new HitLimits(plan, query, letters, atEnd || stated > 0 || size.isPresent());
    }

    /** Whether E-values can rule out a hit. */
    boolean testsEvalue() {
        return query.statistics() != null && SearchPlan.limitsEvalue(plan.options());
    }

    /** Whether a hit that passes now could still fail, once the database has turned out larger. */
    public boolean isProvisional() {
        return !settled && testsEvalue();
    }

    /** NaN if there are no statistics. */
    public double evalue(int score, double penalty, int targetLetters) {
        Statistics statistics = query.statistics();
        return statistics == null
                ? Double.NaN
                : statistics.evalue(
                        score, penalty, queryResidues(), (int) plan.targetResidues(targetLetters), databaseResidues());
    }

    public boolean passes(int score, double penalty, int targetLetters) {
        return score >= minScore && (!testsEvalue() || evalue(score, penalty, targetLetters) <= plan.evalue());
    }

    public Match.Rank rank(int score, double penalty, long ordinal, int targetLetters) {
        double evalue = plan.order() == HitOrder.EVALUE ? evalue(score, penalty, targetLetters) : 0;
        return new Match.Rank(evalue, score, ordinal);
    }

    /** No lower score passes, on a target of any length. */
    public int lowestScore() {
        return lowestScore(plan.evalue());
    }

    /** The same under a stricter limit on E-values. */
    public int lowestScore(double evalue) {
        Statistics statistics = query.statistics();
        int lowest = statistics != null && evalue != Double.POSITIVE_INFINITY
                ? statistics.lowestScore(evalue, queryResidues(), databaseResidues())
                : 0;
        return Math.max(lowest > 1 ? lowest : 0, minScore);
    }

    /** The lowest positive score that can pass on one target, where some given score is known to pass. */
    public int lowestScoreOn(int targetLetters, int passing) {
        int fails = 0;
        int passes = Math.max(1, passing);
        while (passes - fails > 1) {
            int middle = (fails + passes) >>> 1;
            if (passes(middle, 0, targetLetters)) {
                passes = middle;
            } else {
                fails = middle;
            }
        }
        return passes;
    }

    private int queryResidues() {
        return (int) plan.queryResidues(query.sequence().length());
    }

    private long databaseResidues() {
        return plan.targetResidues(databaseLetters);
    }
}
