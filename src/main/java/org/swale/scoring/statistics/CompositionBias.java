package org.swale.scoring.statistics;

import java.util.Arrays;
import java.util.BitSet;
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

    /** A biased run earns at least this many nats, as six glutamines do against glutamines. */
    private static final double LEAST_RUN = 8;
    /** A run ends at its peak once this many nats have been lost since. */
    private static final double RUN_DROP = 3;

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
        int[] letterCounts = letterCounts(target, targetFrom, targetTo);
        double queryBias = 0;
        double[] letterOdds = new double[LETTERS];
        for (int row = 0; row < rowCounts.length; row++) {
            if (rowCounts[row] > 0) {
                for (int letter = 0; letter < LETTERS; letter++) {
                    letterOdds[letter] += rowCounts[row] * odds[row * Alphabet.CODES + letter];
                }
                queryBias += rowCounts[row] * logOdds(row, letterCounts, targetTo - targetFrom);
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

    /** The positions of a query's stretch that lie in runs which score well against a target stretch's mere composition. */
    public BitSet runs(QueryProfile query, int queryFrom, int queryTo, byte[] target, int targetFrom, int targetTo) {
        int[] letterCounts = letterCounts(target, targetFrom, targetTo);
        double[] gains = new double[odds.length / Alphabet.CODES];
        Arrays.fill(gains, Double.NaN);
        BitSet runs = new BitSet();
        for (int start = queryFrom, end; start < queryTo; start = Math.max(end, start + 1)) {
            double sum = 0;
            double peak = 0;
            end = start;
            for (int position = start; position < queryTo && sum >= Math.max(0, peak - RUN_DROP); position++) {
                int row = query.row(position);
                if (Double.isNaN(gains[row])) {
                    gains[row] = logOdds(row, letterCounts, targetTo - targetFrom);
                }
                sum += gains[row];
                if (sum > peak) {
                    peak = sum;
                    end = position + 1;
                }
            }
            if (peak >= LEAST_RUN) {
                runs.set(start, end);
            }
        }
        return runs;
    }

    private static int[] letterCounts(byte[] target, int from, int to) {
        int[] counts = new int[LETTERS];
        for (int position = from; position < to; position++) {
            counts[target[position]]++;
        }
        return counts;
    }

    /** What a row earns, in nats, against a letter drawn at random from a stretch with these counts. */
    private double logOdds(int row, int[] letterCounts, int letters) {
        double sum = 0;
        for (int letter = 0; letter < LETTERS; letter++) {
            sum += letterCounts[letter] * odds[row * Alphabet.CODES + letter];
        }
        return StrictMath.log(sum / letters);
    }
}
