package org.swale.device.backend.aparapi;

import java.util.stream.IntStream;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.alignment.Strand;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.GapModel;
import org.swale.testing.PathChecker;

/** Tries every path forwards from every start. For larger pairs it may remember the best way on from each place. */
final class BruteForce {
    private static final long NONE = Long.MIN_VALUE / 2;

    private final BatchWork work;
    private final byte[] query;
    private final byte[] target;
    private final long[] costs;
    private final Long[][][] known;

    BruteForce(BatchWork work, int pair, GapModel model, boolean remember) {
        this.work = work;
        query = work.queries().get(pair);
        target = work.targets().get(pair);
        costs = IntStream.rangeClosed(0, query.length + target.length)
                .mapToLong(model::cost)
                .toArray();
        known = remember ? new Long[query.length + 1][target.length + 1][4] : null;
    }

    long best() {
        Ends.Free start = work.ends().start();
        long best = NONE;
        for (int i = 0; i <= query.length; i++) {
            for (int j = 0; j <= target.length; j++) {
                if (start == Ends.Free.ANYWHERE
                        || (i == 0 && (j == 0 || start.target()))
                        || (j == 0 && start.query())) {
                    best = Math.max(best, onwards(i, j, Cigar.MATCH));
                }
            }
        }
        return best;
    }

    private long onwards(int i, int j, int last) {
        if (known != null && known[i][j][last] != null) {
            return known[i][j][last];
        }
        long best = work.ends().mayEnd(i == query.length, j == target.length) ? 0 : NONE;
        if (i < query.length && j < target.length) {
            best = Math.max(
                    best,
                    work.scoring().substitutions().score(query[i], target[j]) + onwards(i + 1, j + 1, Cigar.MATCH));
        }
        for (int k = 1; last != Cigar.INSERTION && i + k <= query.length; k++) {
            best = Math.max(best, onwards(i + k, j, Cigar.INSERTION) - costs[k]);
        }
        for (int k = 1; last != Cigar.DELETION && j + k <= target.length; k++) {
            best = Math.max(best, onwards(i, j + k, Cigar.DELETION) - costs[k]);
        }
        if (known != null) {
            known[i][j][last] = best;
        }
        return best;
    }

    /** With its gaps' costs given back, the path must earn its score under free gaps. */
    void assertEarnsItsScore(Alignment found) {
        Cigar path = found.path();
        long score = found.score();
        for (int run = 0; run < path.runs(); run++) {
            score += Cigar.isGap(path.operation(run)) ? costs[path.length(run)] : 0;
        }
        Alignment refunded = new Alignment(
                (int) score,
                found.queryStart(),
                found.queryEnd(),
                found.targetStart(),
                found.targetEnd(),
                Strand.PLUS,
                path);
        PathChecker.assertEarnsItsScore(refunded, query, target, work.scoring().gaps(0, 0));
    }
}
