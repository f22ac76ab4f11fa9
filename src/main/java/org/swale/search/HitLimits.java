package org.swale.search;

import java.util.Optional;
import org.swale.database.Database;
import org.swale.scoring.statistics.Statistics;

/**
 * The limits on one query's hits, as far as they are known.
 *
 * @param databaseLetters the size of the database, or of the part that has been read
 * @param settled whether that is its whole size
 */
record HitLimits(SearchPlan plan, int queryLetters, long databaseLetters, boolean settled) {
    /** The limits once so many letters of a database have been read, which at its end are all of them. */
    static HitLimits of(SearchPlan plan, SearchQuery query, Database database, long lettersRead, boolean atEnd) {
        long stated = plan.options().databaseSize;
        Optional<Database.Size> size = database.size();
        long letters = stated > 0 ? stated : size.isPresent() ? size.get().residues() : lettersRead;
        return new HitLimits(plan, query.sequence().length(), letters, atEnd || stated > 0 || size.isPresent());
    }

    /** Whether E-values can rule out a hit. */
    boolean testsEvalue() {
        return plan.statistics() != null && SearchPlan.limitsEvalue(plan.options());
    }

    /** Whether a hit that passes now could still fail, once the database has turned out larger. */
    boolean isProvisional() {
        return !settled && testsEvalue();
    }

    /** NaN if there are no statistics. */
    double evalue(int score, int targetLetters) {
        Statistics statistics = plan.statistics();
        return statistics == null
                ? Double.NaN
                : statistics.evalue(
                        score, queryResidues(), (int) plan.targetResidues(targetLetters), databaseResidues());
    }

    boolean passes(int score, int targetLetters) {
        return score >= plan.options().minScore
                && (!testsEvalue() || evalue(score, targetLetters) <= plan.options().evalue);
    }

    /** No lower score passes. */
    int lowestScore() {
        Statistics statistics = plan.statistics();
        int lowest = statistics != null && testsEvalue()
                ? statistics.lowestScore(plan.options().evalue, queryResidues(), databaseResidues())
                : 0;
        return Math.max(lowest > 1 ? lowest : 0, plan.options().minScore);
    }

    private int queryResidues() {
        return (int) plan.queryResidues(queryLetters);
    }

    private long databaseResidues() {
        return plan.targetResidues(databaseLetters);
    }
}
