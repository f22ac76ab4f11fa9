package org.swale.scoring;

import java.util.Arrays;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;

/**
 * A query as the scores of each position against each target code. Positions share the rows of a matrix, or have a
 * row each when the scores are position-specific.
 */
@Internal
public final class QueryProfile {
    private final byte[] codes;
    private final Alphabet alphabet;
    private final int[] table;
    private final boolean positionSpecific;
    private final int min;
    private final int max;

    /** An ordinary query. */
    public QueryProfile(byte[] codes, Matrix matrix) {
        this.codes = codes;
        alphabet = matrix.alphabet();
        table = matrix.table();
        positionSpecific = false;
        min = matrix.min();
        max = matrix.max();
    }

    /** A query with its own row of {@link Alphabet#CODES} scores for each position, 0 past the alphabet. */
    public QueryProfile(byte[] codes, Alphabet alphabet, int[] rows) {
        this.codes = codes;
        this.alphabet = alphabet;
        table = rows;
        positionSpecific = true;
        min = Arrays.stream(rows).min().orElse(0);
        max = Arrays.stream(rows).max().orElse(0);
    }

    /** The positions from one up to another. */
    public QueryProfile slice(int from, int to) {
        return to - from == codes.length ? this : new QueryProfile(this, from, to);
    }

    private QueryProfile(QueryProfile whole, int from, int to) {
        codes = Arrays.copyOfRange(whole.codes, from, to);
        alphabet = whole.alphabet;
        positionSpecific = whole.positionSpecific;
        table = positionSpecific
                ? Arrays.copyOfRange(whole.table, from * Alphabet.CODES, to * Alphabet.CODES)
                : whole.table;
        min = whole.min;
        max = whole.max;
    }

    public int length() {
        return codes.length;
    }

    /** The query's residues. Do not write to the array. */
    public byte[] codes() {
        return codes;
    }

    public Alphabet alphabet() {
        return alphabet;
    }

    public boolean isPositionSpecific() {
        return positionSpecific;
    }

    /** The scores in rows of {@link Alphabet#CODES}. Do not write to it. */
    public int[] table() {
        return table;
    }

    /** The scores with a row of {@link Alphabet#CODES} for each position. Do not write to it. */
    public int[] rows() {
        if (positionSpecific) {
            return table;
        }
        int[] rows = new int[codes.length * Alphabet.CODES];
        for (int position = 0; position < codes.length; position++) {
            System.arraycopy(table, codes[position] * Alphabet.CODES, rows, position * Alphabet.CODES, Alphabet.CODES);
        }
        return rows;
    }

    /** The row of {@link #table} that scores a 0-based position. */
    public int row(int position) {
        return positionSpecific ? position : codes[position];
    }

    public int score(int position, int targetCode) {
        return table[row(position) * Alphabet.CODES + targetCode];
    }

    /** No alignment of this query scores more: the sum of each position's best score, where that is positive. */
    public long highestTotal() {
        long total = 0;
        for (int position = 0; position < length(); position++) {
            int best = 0;
            for (int code = 0; code < alphabet.size(); code++) {
                best = Math.max(best, score(position, code));
            }
            total += best;
        }
        return total;
    }

    /**
     * The most target residues that a path of this query can cover and still reach a score. It pairs at most one with each
     * query residue, and what those pairs earn at best must pay for the rest. Free gap extension sets no limit.
     */
    public long span(Scoring scoring, long score) {
        if (scoring.gapExtend() == 0) {
            return Integer.MAX_VALUE;
        }
        return length() + Math.max(0, highestTotal() - score - scoring.gapOpen()) / scoring.gapExtend();
    }

    /** No score is below this. */
    public int min() {
        return min;
    }

    /** No score is above this. */
    public int max() {
        return max;
    }
}
