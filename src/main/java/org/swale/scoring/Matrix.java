package org.swale.scoring;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;

/** Substitution scores by query code (row) and target code (column). It need not be symmetric. */
@Internal
public final class Matrix implements Serializable {
    private static final long serialVersionUID = 1;

    /** The sides on which an ambiguous base matches the bases that it stands for. */
    enum Ambiguity {
        NEITHER,
        QUERY,
        BOTH
    }

    private final String name;
    private final Alphabet alphabet;
    private final int[] table = new int[Alphabet.CODES * Alphabet.CODES];
    private final int min;
    private final int max;
    private final boolean matchMismatch;
    private final Ambiguity ambiguity;
    private final int scale;

    public Matrix(String name, Alphabet alphabet, IntBinaryOperator scores) {
        this(name, alphabet, scores, Ambiguity.NEITHER, 1);
    }

    Matrix(String name, Alphabet alphabet, IntBinaryOperator scores, Ambiguity ambiguity, int scale) {
        this.scale = scale;
        this.ambiguity = ambiguity;
        this.name = name;
        this.alphabet = alphabet;
        int lowest = Integer.MAX_VALUE;
        int highest = Integer.MIN_VALUE;
        for (int query = 0; query < alphabet.size(); query++) {
            for (int target = 0; target < alphabet.size(); target++) {
                int score = scores.applyAsInt(query, target);
                table[query * Alphabet.CODES + target] = score;
                lowest = Math.min(lowest, score);
                highest = Math.max(highest, score);
            }
        }
        min = lowest;
        max = highest;
        matchMismatch = alphabet == Alphabet.DNA && comparesCodes();
    }

    private boolean comparesCodes() {
        for (int query = 0; query < alphabet.size(); query++) {
            for (int target = 0; target < alphabet.size(); target++) {
                if (score(query, target) != (alphabet.identical(query, target) ? max : min)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** DNA scores under which only A, C, G and T can match. */
    public static Matrix matchMismatch(double match, double mismatch) {
        int scale = Decimals.scale(match, mismatch);
        int same = Decimals.units(match, scale);
        int different = Decimals.units(mismatch, scale);
        return new Matrix(
                Decimals.text(same, scale) + "/" + Decimals.text(different, scale),
                Alphabet.DNA,
                (a, b) -> Alphabet.DNA.identical(a, b) ? same : different,
                Ambiguity.NEITHER,
                scale);
    }

    /** The number of the table's units in one point of score. */
    int scale() {
        return scale;
    }

    /** The least scale at which these scores are whole. */
    int leastScale() {
        int divisor = scale;
        for (int i = 0; i < table.length && divisor > 1; i++) {
            divisor = Decimals.gcd(divisor, table[i]);
        }
        return scale / divisor;
    }

    /** The same scores at another scale, which must be a multiple of the least. */
    Matrix atScale(int wanted) {
        return wanted == scale
                ? this
                : new Matrix(
                        name,
                        alphabet,
                        (a, b) -> Decimals.units((double) score(a, b) / scale, wanted),
                        ambiguity,
                        wanted);
    }

    /** These DNA scores, with an ambiguous base scoring as the best of the bases that it stands for. */
    Matrix iupac(Ambiguity sides) {
        return new Matrix(
                name,
                alphabet,
                (a, b) -> sides == Ambiguity.BOTH || b < alphabet.unambiguous() ? bestOfBases(a, b) : min,
                sides,
                scale);
    }

    private int bestOfBases(int queryCode, int targetCode) {
        int best = min;
        for (int queryBase = 0; queryBase < alphabet.unambiguous(); queryBase++) {
            for (int targetBase = 0; targetBase < alphabet.unambiguous(); targetBase++) {
                if (Alphabet.shareBase(queryCode, queryBase) && Alphabet.shareBase(targetCode, targetBase)) {
                    best = Math.max(best, score(queryBase, targetBase));
                }
            }
        }
        return best;
    }

    /** These scores, with none above 0 for X or N, which masked residues become. */
    public Matrix forMasking() {
        int unknown = alphabet.unknown();
        return new Matrix(
                name,
                alphabet,
                (a, b) -> a == unknown || b == unknown ? Math.min(0, score(a, b)) : score(a, b),
                ambiguity,
                scale);
    }

    /** Whether ambiguous bases count as identical to those that they stand for. The kernels' paths do not know that. */
    public boolean isIupac() {
        return ambiguity != Ambiguity.NEITHER;
    }

    /** Whether two codes count as an identity under these scores. */
    public boolean identical(int queryCode, int targetCode) {
        return ambiguity == Ambiguity.NEITHER
                ? alphabet.identical(queryCode, targetCode)
                : Alphabet.shareBase(queryCode, targetCode)
                        && (ambiguity == Ambiguity.BOTH || targetCode < alphabet.unambiguous());
    }

    public String name() {
        return name;
    }

    public Alphabet alphabet() {
        return alphabet;
    }

    public int score(int queryCode, int targetCode) {
        return table[queryCode * Alphabet.CODES + targetCode];
    }

    /** The scores in rows of {@link Alphabet#CODES}, with 0 past the alphabet. Do not write to it. */
    public int[] table() {
        return table;
    }

    public int min() {
        return min;
    }

    public int max() {
        return max;
    }

    /** Whether a comparison of codes can stand in for the table: identities score {@link #max}, all else {@link #min}. */
    public boolean isMatchMismatch() {
        return matchMismatch;
    }

    /** Matrices are equal when they score alike, whatever their names. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix that
                && alphabet == that.alphabet
                && scale == that.scale
                && Arrays.equals(table, that.table);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(table);
    }
}
