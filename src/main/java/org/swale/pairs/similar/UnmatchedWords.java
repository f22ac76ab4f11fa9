package org.swale.pairs.similar;

import java.util.Arrays;
import org.swale.alignment.Ends;
import org.swale.bound.AnchorChain;
import org.swale.bound.Matches;

/**
 * A lower bound on the penalty that a path has still to pay, from words of the query that match on none of the
 * diagonals it can use. A path through such a word makes a mismatch or a gap in it. The words lie so far apart that one
 * insertion, or a free end, pays as much for each further word that it reaches.
 */
final class UnmatchedWords {
    private static final int WORD = Long.BYTES;
    private static final int BLOCK_BITS = 4;

    /** What each word costs at least. */
    private final int wordPenalty;

    /** What each diagonal between a path and the last cell costs on top of that. */
    private final int diagonalPenalty;

    /** A gap that is open already, and a free end, may each get past one word for less. */
    private final int cheapWords;

    /** For each block of rows, the penalty for the words after it. */
    private int[] penalties = new int[1];

    private int lastBlock;
    private int lastDiagonal;

    UnmatchedWords(Penalties costs, Ends ends) {
        int firstGap = Math.min(costs.open + costs.extend, costs.open2 + costs.extend2);
        wordPenalty = Math.min(costs.mismatch, firstGap);
        int spare = Math.min(firstGap - wordPenalty, Math.min(costs.extend, costs.extend2) - 1);
        diagonalPenalty = ends.end() == Ends.Free.NEITHER ? spare : 0;
        cheapWords = ends.end().query() ? 2 : 1;
    }

    /** Starts on a pair, with no words. */
    void clear(int rows, int columns) {
        lastDiagonal = columns - rows;
        lastBlock = 0;
        penalties[0] = 0;
    }

    /**
     * Looks for words between the anchors of a chain, until they cost more than a limit.
     *
     * @param query padded like {@code target}, so that equal codes are a match and the padding is longer than a word
     */
    void find(AnchorChain chain, byte[] query, int rows, byte[] target, int lowest, int highest, int limit) {
        lastBlock = rows >> BLOCK_BITS;
        penalties = lastBlock < penalties.length ? penalties : new int[2 * lastBlock];
        Arrays.fill(penalties, 0, lastBlock + 1, 0);
        int left = limit / wordPenalty + cheapWords + 1;
        int row = 1 << BLOCK_BITS;
        for (int anchor = 1; anchor < chain.count(); anchor++) {
            // The first word ends with the residue at which the anchor before stops matching.
            row = Math.max(row, chain.row(anchor - 1) + chain.length(anchor - 1) + 1 - WORD);
            while (left > 0 && row < chain.row(anchor) && row + WORD <= rows) {
                if (occurs(Matches.eight(query, row), target, row + lowest, row + highest)) {
                    row += WORD / 2;
                } else {
                    penalties[(row >> BLOCK_BITS) - 1]++;
                    row += WORD + wordPenalty;
                    left--;
                }
            }
        }
        for (int block = lastBlock, words = 0; block >= 0; block--) {
            words += penalties[block];
            penalties[block] = Math.max(0, words - cheapWords) * wordPenalty;
        }
    }

    private static boolean occurs(long word, byte[] target, int from, int to) {
        for (int column = Math.max(0, from), end = Math.min(to + 1, target.length - WORD); column < end; column++) {
            if (Matches.eight(target, column) == word) {
                return true;
            }
        }
        return false;
    }

    /** The least penalty from any cell in a row or above it to the end, for the words alone. */
    int after(int row) {
        return penalties[Math.min(row >> BLOCK_BITS, lastBlock)];
    }

    /** The same from a cell of one diagonal. */
    int after(int row, int diagonal) {
        return after(row) + diagonalPenalty * Math.abs(lastDiagonal - diagonal);
    }
}
