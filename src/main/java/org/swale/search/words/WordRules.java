package org.swale.search.words;

import org.swale.alignment.AlignmentLimits;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.search.Mask;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;

/**
 * What a search's scoring and limits say about the words that an alignment shares. The proofs are in
 * {@code docs/developers/word-filter.md}.
 *
 * <p>A <i>difference</i> is a gap, or a pair that is neither two equal bases nor has a wild code. A code is <i>wild</i> if it
 * is ambiguous, and yet can count as identical or score more than a mismatch.
 */
final class WordRules {
    /** Keeps rounding from making a demand too high. */
    private static final double ROUNDING = 1e-6;

    private final long match;
    private final long mismatchLoss;
    private final long gapOpen;
    private final long gapExtend;
    private final boolean wildQuery;
    private final boolean wildTarget;
    private final AlignmentLimits limits;

    /** The rules of a search that scores DNA. */
    WordRules(SearchPlan plan) {
        Matrix matrix = plan.scoring().substitutions();
        limits = plan.limits();
        match = matrix.max();
        gapOpen = plan.scoring().gapOpen();
        gapExtend = plan.scoring().gapExtend();
        int bases = Alphabet.DNA.unambiguous();
        int mismatch = matrix.min();
        for (int query = 0; query < bases; query++) {
            for (int target = 0; target < bases; target++) {
                mismatch = query == target ? mismatch : Math.max(mismatch, matrix.score(query, target));
            }
        }
        mismatchLoss = match - mismatch;
        // A masked base is scored as N, but is identical by its letter.
        boolean inQuery = plan.mask() != Mask.NONE && limits.identity() > 0;
        boolean inTarget = inQuery;
        for (int ambiguous = bases; ambiguous < Alphabet.DNA.size(); ambiguous++) {
            for (int other = 0; other < Alphabet.DNA.size(); other++) {
                inQuery |= matrix.identical(ambiguous, other) || matrix.score(ambiguous, other) > mismatch;
                inTarget |= other < bases
                        && (matrix.identical(other, ambiguous) || matrix.score(other, ambiguous) > mismatch);
            }
        }
        wildQuery = inQuery;
        wildTarget = inTarget;
    }

    /** Whether a target's word with an ambiguous base counts as shared with every query. */
    boolean hasWildTargets() {
        return wildTarget;
    }

    /** The query's words that count as shared with every target, because they have a wild code. */
    int wildWords(byte[] query, int length) {
        int wild = 0;
        for (int end = 0, clean = 0; wildQuery && end < query.length; end++) {
            clean = query[end] < Alphabet.DNA.unambiguous() ? clean + 1 : 0;
            wild += end >= length - 1 && clean < length ? 1 : 0;
        }
        return wild;
    }

    /** The most that one column scores. */
    long match() {
        return match;
    }

    /** The least score that an alignment loses for each of the query's words that it does not share. */
    private double lossForWord(int length) {
        double gap = gapOpen + gapExtend;
        return Math.min(Math.min(match, gap / (length - 1)), Math.min(mismatchLoss, match + gap) / length);
    }

    int highestScore(int queryLength) {
        return (int) Math.min(Scoring.MAX_SCORE, match * queryLength);
    }

    /** No alignment that shares only so many words of this length scores more. */
    int bound(int queryLength, int length, long shared) {
        long lost = Math.max(0, queryLength - length + 1 - shared);
        return (int) Math.min(
                Scoring.MAX_SCORE, match * queryLength - (long) Math.ceil(lost * lossForWord(length) - ROUNDING));
    }

    /** The fewest words that an alignment with this score shares; 0 or less if it need share none. */
    long wordsForScore(int queryLength, int length, int score) {
        double lost = (match * queryLength - score) / lossForWord(length);
        return lost <= queryLength ? queryLength - length + 1 - (long) Math.floor(lost + ROUNDING) : 0;
    }

    /** The same for an alignment that also passes the limits on identity and on the query's coverage. */
    long wordsForLimits(int queryLength, int length, int score) {
        double columns = Math.max(queryLength * limits.queryCover() / 100, (double) score / match);
        double wordsAColumn = 1 - length * (1 - limits.identity() / 100);
        return wordsAColumn <= 0 ? 0 : (long) Math.ceil(columns * wordsAColumn - ROUNDING) - (length - 1);
    }

    /** The most gap columns in an alignment with this score. */
    long gapsForScore(int queryLength, int score) {
        return gapExtend == 0 ? Integer.MAX_VALUE : Math.max(0, match * queryLength - score - gapOpen) / gapExtend;
    }

    /** The same for an alignment that also passes the limit on identity. */
    long gapsForLimits(int queryLength, int score) {
        double gaps = queryLength * (100 - limits.identity()) / limits.identity();
        return Math.min(gapsForScore(queryLength, score), (long) (gaps + ROUNDING));
    }
}
