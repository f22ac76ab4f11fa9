package org.swale.search.words;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Strand;
import org.swale.search.SearchPlan;
import org.swale.search.query.HitLimits;
import org.swale.search.query.SearchQuery;

/**
 * The heuristic of a fast DNA search: an alignment is wanted only if it has a seed. A seed is a run of 11 or 16 equal
 * bases on its path, which extends along that path, without a gap, to a threshold. The extension has scores of its own, so
 * whether an alignment has a seed depends on its columns and this rule alone.
 */
public final class SeedRule {
    private static final WordShape SHORT = new WordShape(11, 1);
    private static final WordShape LONG = new WordShape(13, 4);

    /** The longer run serves if the weakest alignment within the limits has so many of those by chance. */
    private static final double LONG_RUNS = 2;

    private static final int MATCH = 2;
    private static final int MISMATCH = -3;

    /** An extension ends when it has fallen this far below its best. */
    private static final int DROP = 16;

    /** Chance seldom reaches this threshold in any database, so a higher one would save nothing. */
    private static final int HIGHEST_THRESHOLD = 44;

    private static final int MEGABLAST_WORD = 28;

    /** A shorter query can have too few words for its hits to be found. */
    private static final int SHORTEST_QUERY = 30;

    private final WordShape shape;
    private final int threshold;

    private SeedRule(WordShape shape, int threshold) {
        this.shape = shape;
        this.threshold = threshold;
    }

    /** The rule for a query, or null if it is searched exactly. That depends only on the query and the options. */
    public static @Nullable SeedRule of(SearchPlan plan, SearchQuery query) {
        byte[] codes = query.forms().get(0).codes();
        if (!plan.needsSeeds() || codes.length < SHORTEST_QUERY) {
            return null;
        }
        WordRules rules = new WordRules(plan);
        int floor = new HitLimits(plan, query, 1, true).lowestScore();
        Demand lossless = Demand.of(rules, codes, new ScoreFloor(floor));
        if (floor < 1 || (lossless != null && lossless.shape().length() >= 8)) {
            return null;
        }
        if (plan.needsLongSeeds()) {
            return new SeedRule(LONG, MATCH * MEGABLAST_WORD);
        }
        double useful = Math.max((double) floor / rules.match(), MATCH * Demand.rareRun(codes.length));
        double identity = plan.limits().identity() / 100;
        double columns = codes.length * plan.limits().queryCover() / 100;
        boolean longRuns = columns * (1 - identity) * StrictMath.pow(identity, LONG.reach()) >= LONG_RUNS;
        return new SeedRule(longRuns ? LONG : SHORT, (int) Math.min(HIGHEST_THRESHOLD, useful));
    }

    /** The words by which runs are found. Its reach is the length of a run. */
    WordShape shape() {
        return shape;
    }

    /**
     * Whether the shared word that ends at these offsets extends to the threshold.
     *
     * @param before how many pairs precede the word's last
     * @param after how many follow it
     */
    boolean isSeed(byte[] query, int queryEnd, ByteBuffer target, int at, int before, int after) {
        int best = MATCH * shape.length();
        for (int step = 1, score = best; step <= after && best < threshold && score > best - DROP; step++) {
            score += score(query[queryEnd + step], target.get(at + step));
            best = Math.max(best, score);
        }

        for (int step = shape.length(), score = best;
                step <= before && best < threshold && score > best - DROP;
                step++) {
            score += score(query[queryEnd - step], target.get(at - step));
            best = Math.max(best, score);
        }
        return best >= threshold;
    }

    private static int score(int queryCode, int targetCode) {
        return (queryCode ^ targetCode | queryCode >> 2) == 0 ? MATCH : MISMATCH;
    }

    /**
     * Whether an alignment has a seed.
     *
     * @param alignment of the form with the window, which is reverse-complemented on the minus strand
     * @param window the codes on the plus strand
     */
    public boolean hasSeed(SearchQuery.Form form, Alignment alignment, byte[] window) {
        byte[] query = form.profile().codes();
        ByteBuffer target = ByteBuffer.wrap(window);
        boolean minus = form.strand() == Strand.MINUS;
        Cigar path = alignment.path();
        int row = alignment.queryStart() - 1;
        int column = alignment.targetStart() - 1;
        for (int run = 0, pairs = 0; run <= path.runs(); run++) {
            int operation = run < path.runs() ? path.operation(run) : Cigar.DELETION;
            if (Cigar.isGap(operation)) {
                int queryFrom = minus ? query.length - row : row - pairs;
                int targetFrom = minus ? window.length - column : column - pairs;
                for (int pair = 0, equal = 0; pair < pairs; pair++) {
                    equal = score(query[queryFrom + pair], window[targetFrom + pair]) > 0 ? equal + 1 : 0;
                    boolean seed = equal >= shape.reach();
                    // A sieve may come upon any one of the run's words.
                    for (int end = pair; seed && end > pair - shape.stride(); end--) {
                        seed = isSeed(query, queryFrom + end, target, targetFrom + end, end, pairs - 1 - end);
                    }
                    if (seed) {
                        return true;
                    }
                }
            }
            int length = run < path.runs() ? path.length(run) : 0;
            pairs = Cigar.isGap(operation) ? 0 : pairs + length;
            row += operation == Cigar.DELETION ? 0 : length;
            column += operation == Cigar.INSERTION ? 0 : length;
        }
        return false;
    }
}
