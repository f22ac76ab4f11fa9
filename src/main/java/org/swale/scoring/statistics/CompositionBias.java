package org.swale.scoring.statistics;

import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;

/**
 * How much of a protein alignment's score its residues would earn in any order. Karlin-Altschul statistics assume
 * ordinary proteins, so two unrelated stretches that are both rich in, say, glutamine get far too small an E-value.
 *
 * <p>The idea is HMMER's second null model. The bias is the log-odds of one aligned stretch against the mere
 * composition of the other, whichever way round is the larger. The penalty that follows from it is never negative, so
 * a cut-off on raw scores still finds every hit. Immutable, and gives the same digits on every machine.
 */
@Internal
public final class CompositionBias {
    /**
     * The penalty is ln(1 + e^(SLOPE × bias − ALLOWANCE)). Both constants were fitted to chance hits among real
     * proteins, as docs/developers/search.md describes. A slope above 1 also covers repeats such as collagen's, whose
     * period earns more than their composition does.
     */
    private static final double SLOPE = 1.2;

    private static final double ALLOWANCE = 4.25;

    private static final int LETTERS = Alphabet.PROTEIN.size();

    /** The odds e^(λ × score), in the rows of the scores' table. */
    private final double[] odds;

    private CompositionBias(int[] table, double lambda) {
        odds = new double[table.length];
        for (int i = 0; i < odds.length; i++) {
            odds[i] = StrictMath.exp(lambda * table[i]);
        }
    }

    /** For queries that a protein matrix with valid statistics scores. */
    public static CompositionBias of(Matrix matrix) {
        return new CompositionBias(matrix.table(), Background.lambda(matrix));
    }

    /** For one query with position-specific scores that have valid statistics. */
    public static CompositionBias of(QueryProfile profile) {
        return new CompositionBias(profile.table(), Background.lambda(profile));
    }

    /** The natural logarithm of the factor by which an E-value rises, for 0-based, half-open aligned stretches. */
    public double penalty(QueryProfile query, int queryFrom, int queryTo, byte[] target, int targetFrom, int targetTo) {
        if (queryTo <= queryFrom || targetTo <= targetFrom) {
            return 0;
        }
        int[] rowCounts = new int[odds.length / Alphabet.CODES];
        for (int position = queryFrom; position < queryTo; position++) {
            rowCounts[query.row(position)]++;
        }
        int[] letterCounts = new int[LETTERS];
        for (int position = targetFrom; position < targetTo; position++) {
            letterCounts[target[position]]++;
        }
        double queryBias = 0;
        double[] letterOdds = new double[LETTERS];
        for (int row = 0; row < rowCounts.length; row++) {
            if (rowCounts[row] > 0) {
                double rowOdds = 0;
                for (int letter = 0; letter < LETTERS; letter++) {
                    rowOdds += letterCounts[letter] * odds[row * Alphabet.CODES + letter];
                    letterOdds[letter] += rowCounts[row] * odds[row * Alphabet.CODES + letter];
                }
                queryBias += rowCounts[row] * StrictMath.log(rowOdds / (targetTo - targetFrom));
            }
        }
        double targetBias = 0;
        for (int letter = 0; letter < LETTERS; letter++) {
            if (letterCounts[letter] > 0) {
                targetBias += letterCounts[letter] * StrictMath.log(letterOdds[letter] / (queryTo - queryFrom));
            }
        }
        double excess = SLOPE * Math.max(queryBias, targetBias) - ALLOWANCE;
        return Math.max(excess, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(excess)));
    }
}
