package org.swale.report.plot;

import java.util.BitSet;
import org.swale.alignment.Cigar;
import org.swale.sequence.Alphabet;

/**
 * Finds where a path has no more identities than unrelated sequences get once they are aligned. The best alignment crosses
 * such a stretch whenever the similarity beyond it pays for the crossing.
 */
final class ChanceStretches {
    /** The fewest identities that a stretch must lack, so that a few differences in a row do not count. */
    private static final int LEAST_SHORTFALL = 12;

    private ChanceStretches() {}

    /** The percentage of identical columns that unrelated sequences stay below. */
    static int limit(Alphabet alphabet) {
        return alphabet == Alphabet.DNA ? 60 : 20;
    }

    /**
     * The runs of the path that lie in such stretches. The sum of each column's lead over the limit rises along homologous
     * stretches and falls along the others, so a stretch reaches from a peak of the sum to the next deep trough.
     *
     * @param visible the fewest columns that the picture can show
     */
    static BitSet runs(Cigar path, Alphabet alphabet, long visible) {
        int limit = limit(alphabet);
        long depth = 100L * Math.max(LEAST_SHORTFALL, visible / 10);
        BitSet chance = new BitSet();
        boolean falling = false;
        long sum = 0;
        long extreme = 0;
        int extremeRun = 0;
        int start = 0;
        for (int run = 0; run < path.runs(); run++) {
            sum += (long) path.length(run) * (path.operation(run) == Cigar.MATCH ? 100 - limit : -limit);
            long retreat = falling ? sum - extreme : extreme - sum;
            if (retreat > depth) {
                chance.set(start, extremeRun, falling);
                start = extremeRun;
                falling = !falling;
            }
            if (retreat > depth || retreat <= 0) {
                extreme = sum;
                extremeRun = run + 1;
            }
        }
        // A path that is too short to turn is judged as a whole.
        chance.set(start, path.runs(), falling || (start == 0 && sum < 0));
        return chance;
    }
}
