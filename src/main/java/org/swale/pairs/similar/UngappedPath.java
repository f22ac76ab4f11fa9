package org.swale.pairs.similar;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Mode;
import org.swale.bound.Matches;
import org.swale.device.column.ColumnScoring;
import org.swale.scoring.Matrix;

/**
 * Proves, without any matrix, that two DNA sequences of one length align best from end to end with no gap. That holds if
 * no detour from the main diagonal saves more in mismatches than it costs. docs/developers/similar-pairs.md has the proof.
 */
final class UngappedPath {
    private static final int WORD = Long.BYTES;

    /** The proof is not tried where a detour could pay for going further from the diagonal than this. */
    private static final int FURTHEST_DETOUR = 12;

    private static final int MOST_MISMATCHES = 32;

    private final ColumnScoring rules;
    private final long match;

    /** What a mismatch scores less than a match. */
    private final long mismatchLoss;

    /** The least that a detour loses in a word that it cannot match. */
    private final long wordLoss;

    private final int mostMismatches;

    /** The 0-based places of the current pair's mismatches. */
    private final int[] mismatches;

    private final Cigar.Builder path = new Cigar.Builder();
    private int count;

    private UngappedPath(ColumnScoring rules) {
        this.rules = rules;
        match = rules.matrix().max();
        mismatchLoss = match - rules.matrix().min();
        wordLoss = Math.min(mismatchLoss, rules.gapCost(1));
        mostMismatches = (int) Math.min(MOST_MISMATCHES, detourLoss(FURTHEST_DETOUR + 1) / mismatchLoss);
        mismatches = new int[mostMismatches];
    }

    /** A prover for a scoring, or null unless that is global, with match and mismatch scores. */
    static @Nullable UngappedPath of(ColumnScoring rules) {
        Matrix matrix = rules.matrix();
        boolean suits = matrix.isMatchMismatch() && matrix.max() > matrix.min() && matrix.max() >= 0;
        return suits && rules.ends().equals(Mode.GLOBAL.ends()) ? new UngappedPath(rules) : null;
    }

    /** The pair's alignment, or null if the proof fails. */
    @Nullable
    Alignment align(byte[] query, byte[] target) {
        int length = query.length;
        if (length != target.length || length == 0 || !findMismatches(query, target) || !isBest(query, target)) {
            return null;
        }
        int done = 0;
        for (int i = 0; i < count; i++) {
            path.add(Cigar.MATCH, mismatches[i] - done).add(Cigar.MISMATCH, 1);
            done = mismatches[i] + 1;
        }
        path.add(Cigar.MATCH, length - done);
        return Alignment.between((int) (match * length - mismatchLoss * count), 0, length, 0, length, path.build());
    }

    /** The least that a path loses by going so many diagonals away and coming back. */
    private long detourLoss(int diagonals) {
        return match * diagonals + 2 * rules.gapCost(diagonals);
    }

    /** Lists the mismatches, and says whether they are few enough. */
    private boolean findMismatches(byte[] query, byte[] target) {
        count = 0;
        int at = Matches.after(query, 0, target, 0, Matches.AMBIGUOUS_DNA);
        while (at < query.length && count < mostMismatches) {
            mismatches[count++] = at++;
            at += Matches.after(query, at, target, at, Matches.AMBIGUOUS_DNA);
        }
        return at == query.length;
    }

    private boolean isBest(byte[] query, byte[] target) {
        int reach = 0;
        while (detourLoss(reach + 1) < mismatchLoss * count) {
            reach++;
        }
        long leastLoss = detourLoss(1);

        // The most that a detour which is still open has saved, before paying for its first and last gap.
        long saved = 0;
        for (int i = 0; i < count; i++) {
            saved += mismatchLoss;
            if (saved > leastLoss) {
                return false;
            }
            long toCome = mismatchLoss * (count - 1 - i);
            int lastWord = toCome == 0 ? 0 : mismatches[i + 1] - reach - WORD;
            for (int word = mismatches[i] + 1 + reach;
                    word <= lastWord && saved > 0 && saved + toCome > leastLoss;
                    word += WORD + 2 * reach) {
                if (!matchesNearby(query, target, word, reach)) {
                    saved = Math.max(0, saved - wordLoss);
                }
            }
        }
        return true;
    }

    /** Whether a word of the query is also in the target on another diagonal within reach. */
    private static boolean matchesNearby(byte[] query, byte[] target, int word, int reach) {
        long codes = Matches.eight(query, word);
        for (int shift = 1; shift <= reach; shift++) {
            if (Matches.eight(target, word - shift) == codes || Matches.eight(target, word + shift) == codes) {
                return true;
            }
        }
        return false;
    }
}
