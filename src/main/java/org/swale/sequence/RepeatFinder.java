package org.swale.sequence;

import java.util.Arrays;
import java.util.BitSet;
import org.swale.support.Internal;

/**
 * Finds stretches of low complexity and short tandem repeats, in time linear in the sequence's length. Immutable.
 *
 * <p>A window has low complexity if the entropy of its letters is low, as in SEG's first stage. A tandem repeat is an
 * ungapped alignment of the sequence with itself, shifted by a short period, that holds two copies or more. A word that
 * recurs within the longest period seeds it.
 */
@Internal
public final class RepeatFinder {
    private static final RepeatFinder PROTEIN = new RepeatFinder(12, 2.2, new Tandem(2, 5, 24, 3, -1, 20));
    private static final RepeatFinder DNA = new RepeatFinder(32, 1.2, new Tandem(6, 2, 64, 1, -2, 14));

    /** Entropies are sums of whole numbers in this unit, so that a sliding window gathers no rounding error. */
    private static final int UNITS_A_BIT = 1 << 16;

    /**
     * What counts as a tandem repeat.
     *
     * @param word the letters in a seed
     * @param bits how many bits of each letter's code go into a seed
     * @param leastScore what a repeat must score; an extension stops half of this below its best
     */
    private record Tandem(int word, int bits, int longestPeriod, int match, int mismatch, int leastScore) {}

    private final int window;
    private final Tandem tandem;

    /** For each count n of a letter, n × log₂ n. A window's entropy is log₂ window − (their sum) / window. */
    private final int[] weights;

    private final int leastWeight;

    private RepeatFinder(int window, double mostEntropy, Tandem tandem) {
        this.window = window;
        this.tandem = tandem;
        weights = new int[window + 2];
        for (int count = 1; count < weights.length; count++) {
            weights[count] = (int) Math.round(UNITS_A_BIT * count * StrictMath.log(count) / StrictMath.log(2));
        }
        leastWeight = weights[window] - (int) (UNITS_A_BIT * window * mostEntropy);
    }

    public static RepeatFinder of(Alphabet alphabet) {
        return alphabet == Alphabet.DNA ? DNA : PROTEIN;
    }

    /** The 0-based positions that lie in a repeat or in a stretch of low complexity. */
    public BitSet find(byte[] codes) {
        BitSet found = new BitSet();
        markLowComplexity(codes, found);
        markTandemRepeats(codes, found);
        return found;
    }

    private void markLowComplexity(byte[] codes, BitSet found) {
        int[] counts = new int[Alphabet.CODES];
        int weight = 0;
        for (int last = 0; last < codes.length; last++) {
            int added = ++counts[codes[last]];
            weight += weights[added] - weights[added - 1];
            if (last >= window) {
                int left = --counts[codes[last - window]];
                weight += weights[left] - weights[left + 1];
            }
            if (weight >= leastWeight && last >= window - 1) {
                // A letter at either end that the window has only once is a neighbour, not part of the stretch.
                int from = last - window + 1;
                int to = last;
                while (counts[codes[from]] == 1) {
                    from++;
                }
                while (counts[codes[to]] == 1) {
                    to--;
                }
                found.set(from, to + 1);
            }
        }
    }

    private void markTandemRepeats(byte[] codes, BitSet found) {
        int[] lastSeen = new int[1 << (tandem.word() * tandem.bits())];
        Arrays.fill(lastSeen, -tandem.longestPeriod() - 1);
        int[] examinedUpTo = new int[tandem.longestPeriod() + 1];
        int word = 0;
        for (int position = 0; position < codes.length; position++) {
            word = (word << tandem.bits() ^ codes[position]) & (lastSeen.length - 1);
            int period = position - lastSeen[word];
            lastSeen[word] = position;
            if (period <= tandem.longestPeriod() && position >= examinedUpTo[period]) {
                int from = extend(codes, period, position - 1, Math.max(period, examinedUpTo[period]) - 1, -1) + 1;
                int to = extend(codes, period, position, codes.length, 1);
                examinedUpTo[period] = to;
                if (to - from >= period && score(codes, period, from, to) >= tandem.leastScore()) {
                    found.set(from - period, to);
                }
            }
        }
    }

    /** Compares letters with those a period before, from {@code start} on. Returns the first one past the best score. */
    private int extend(byte[] codes, int period, int start, int limit, int step) {
        int end = start;
        for (int at = start, belowBest = 0; at != limit && belowBest < tandem.leastScore() / 2; at += step) {
            belowBest -= codes[at] == codes[at - period] ? tandem.match() : tandem.mismatch();
            if (belowBest < 0) {
                belowBest = 0;
                end = at + step;
            }
        }
        return end;
    }

    private int score(byte[] codes, int period, int from, int to) {
        int score = 0;
        for (int at = from; at < to; at++) {
            score += codes[at] == codes[at - period] ? tandem.match() : tandem.mismatch();
        }
        return score;
    }
}
