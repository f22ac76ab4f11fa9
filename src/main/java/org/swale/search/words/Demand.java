package org.swale.search.words;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Sequence;

/**
 * What every wanted alignment of one query has, by the {@link WordRules}. The word filter skips whatever lacks it.
 *
 * @param words the fewest of the chosen words that it shares with its target, apart from wild ones
 * @param wildWords the query's words of the shape's reach that have a wild code
 * @param gaps the most gap columns in it
 * @param byLimits whether this holds only for alignments that pass the limits, and not for all that reach the floor
 */
record Demand(WordShape shape, int words, int wildWords, int gaps, boolean byLimits) {
    /** The quickest to count come first. */
    private static final List<WordShape> SHAPES = List.of(
            new WordShape(13, 4),
            new WordShape(16, 4),
            new WordShape(11, 1),
            new WordShape(9, 1),
            new WordShape(8, 1),
            new WordShape(7, 1));

    /** Where many targets are related to a query, only a close bound tells them apart. Short words give the closest. */
    private static final WordShape CLOSE = new WordShape(12, 1);

    private static final WordShape CLOSEST = new WordShape(8, 1);

    /** Real sequences share about this many times more words by chance than those with equally common bases do. */
    private static final int BIAS = 3;

    /** A shorter query is scanned in less time than it takes to count its words along diagonals. */
    private static final int SHORTEST_FOR_BANDS = 500;

    /** The demand that makes the quickest filter, or null if none makes a quicker one than the scan. */
    static @Nullable Demand of(WordRules rules, byte[] query, ScoreFloor floor) {
        if (floor.crowded()) {
            Demand close = of(rules, query, floor.score(), CLOSE);
            close = close != null && 3L * close.words >= 2L * query.length
                    ? close
                    : of(rules, query, floor.score(), CLOSEST);
            if (close != null) {
                return close;
            }
        }
        for (WordShape shape : SHAPES) {
            Demand demand = of(rules, query, floor.score(), shape);
            if (demand != null) {
                return demand;
            }
        }
        return null;
    }

    /** The demand for words of one shape, or null if chance meets it too often. */
    static @Nullable Demand of(WordRules rules, byte[] query, int score, WordShape shape) {
        int length = query.length;
        long forScore = rules.wordsForScore(length, shape.reach(), score);
        long forLimits = rules.wordsForLimits(length, shape.reach(), score);
        if (score < 1 || Math.max(forScore, forLimits) < 1) {
            return null;
        }
        boolean byLimits = forLimits > forScore;
        long gaps = byLimits ? rules.gapsForLimits(length, score) : rules.gapsForScore(length, score);
        int wild = rules.wildWords(query, shape.reach());
        int words = chosen(Math.max(forScore, forLimits) - wild, shape);
        double diagonals = length < SHORTEST_FOR_BANDS || shape.stride() > 1 ? 2.0 * (length + gaps) : 1.5 * gaps;
        double byChance = BIAS * diagonals * length / shape.stride() / (1L << 2 * shape.length());
        double inOneRun = (rareRun(length) - shape.length()) / shape.stride() + 1;
        boolean selective = words >= Math.max(1, inOneRun) + byChance + 4 * Math.sqrt(byChance);
        return selective && length + gaps < Sequence.MAX_LENGTH / 4
                ? new Demand(shape, words, wild, (int) gaps, byLimits)
                : null;
    }

    /** The words of this demand's shape that an alignment with a higher score shares. */
    int wordsForScore(WordRules rules, int queryLength, int score) {
        return Math.max(words, chosen(rules.wordsForScore(queryLength, shape.reach(), score) - wildWords, shape));
    }

    /** The fewest chosen words that so many words of a shape's reach hold. */
    private static int chosen(long words, WordShape shape) {
        return (int) ((words + shape.stride() - 1) / shape.stride());
    }

    /**
     * Runs of so many equal bases are rare enough that aligning the query at each costs a hundredth of a scan. Such an
     * alignment takes about ten times the square of the query's length in cells, and the time of 80,000 more.
     */
    static double rareRun(int queryLength) {
        return StrictMath.log(100 * (80_000 + 10.0 * queryLength * queryLength)) / StrictMath.log(4);
    }
}
