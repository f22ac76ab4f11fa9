package org.swale.scoring;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;
import org.swale.support.SwaleException;
import org.swale.support.UsageException;

/**
 * Substitution scores and affine gap costs. A gap of length k costs open + k × extend, as in BLAST. They may have up to
 * six decimals; alignment is then exact in whole units, of which {@link #scale} make one point.
 */
public final class Scoring implements Serializable {
    private static final long serialVersionUID = 1;

    /** The largest magnitude of one substitution score or gap cost. */
    @Internal
    public static final int MAX_COST = 10_000_000;

    /** The largest magnitude of any cell. 32-bit kernels rely on the room that this leaves on both sides. */
    @Internal
    public static final int MAX_SCORE = 1_000_000_000;

    private final Matrix matrix;
    private final int gapOpen;
    private final int gapExtend;

    @Internal
    public Scoring(Matrix matrix, int gapOpen, int gapExtend) {
        if (gapOpen < 0 || gapExtend < 0 || gapOpen > MAX_COST || gapExtend > MAX_COST) {
            throw new IllegalArgumentException("gap costs must be between 0 and " + MAX_COST / matrix.scale());
        }
        if (matrix.max() > MAX_COST || matrix.min() < -MAX_COST) {
            throw new IllegalArgumentException("substitution scores must be between -" + MAX_COST / matrix.scale()
                    + " and " + MAX_COST / matrix.scale());
        }
        this.matrix = matrix;
        this.gapOpen = gapOpen;
        this.gapExtend = gapExtend;
    }

    /** BLOSUM62 with gap costs 11 and 1, the default for proteins. */
    public static Scoring blosum62() {
        return matrix("BLOSUM62");
    }

    /**
     * A matrix by name, such as PAM30 or NUC.4.4, or by the path of a file in NCBI's layout. Gap costs start as 11 and
     * 1 for proteins, and as 5 and 2 for DNA; a VTML matrix brings its own.
     *
     * @throws SwaleException if there is no such matrix, or its file is malformed
     */
    public static Scoring matrix(String nameOrFile) {
        return withDefaultGaps(Matrices.find(nameOrFile));
    }

    /** Match 2, mismatch -3 and gap costs 5 and 2, the default for DNA. */
    public static Scoring dna() {
        return dna(2, -3);
    }

    /**
     * DNA scores with gap costs 5 and 2. The mismatch is a penalty with or without its minus sign. A match may
     * score 0, as for the edit distance, except in a local alignment.
     */
    public static Scoring dna(int match, int mismatch) {
        return dna((double) match, mismatch);
    }

    /** Like {@link #dna(int, int)}, for scores with decimals. */
    public static Scoring dna(double match, double mismatch) {
        if (match < 0) {
            throw new IllegalArgumentException("the match score must be 0 or more");
        }
        return withDefaultGaps(Matrix.matchMismatch(match, -Math.abs(mismatch)));
    }

    private static Scoring withDefaultGaps(Matrix matrix) {
        int[] costs = Matrices.defaultGaps(matrix);
        return new Scoring(matrix, costs[0] * matrix.scale(), costs[1] * matrix.scale());
    }

    /** The same substitution scores with other gap costs, neither of them negative. */
    public Scoring gaps(int open, int extend) {
        return gaps((double) open, extend);
    }

    /** Like {@link #gaps(int, int)}, for costs with decimals, such as 9.5 and 0.5. */
    public Scoring gaps(double open, double extend) {
        int scale = Decimals.common(matrix.leastScale(), Decimals.scale(open, extend));
        return new Scoring(matrix.atScale(scale), Decimals.units(open, scale), Decimals.units(extend, scale));
    }

    /** The same scoring in units that are fine enough for a gap model's costs too. */
    @Internal
    public Scoring atScaleOf(GapModel model) {
        int scale = Decimals.common(scale(), model.scale());
        return scale == scale()
                ? this
                : new Scoring(
                        matrix.atScale(scale),
                        Decimals.units(points(gapOpen), scale),
                        Decimals.units(points(gapExtend), scale));
    }

    /**
     * The number of units in one point of score: 1 if all scores and costs are whole, and 2 if some end in .5. An
     * alignment's raw score, {@link #gapOpen} and {@link #gapExtend} count these units.
     */
    public int scale() {
        return matrix.scale();
    }

    /** A number of units as points of score. */
    @Internal
    public double points(int units) {
        return (double) units / scale();
    }

    /** A number of units as a user reads it: in points, with the decimals that this scoring's scores can have. */
    @Internal
    public String text(int units) {
        return Decimals.text(units, scale());
    }

    /** Refuses scores under which every local alignment would be empty. */
    @Internal
    public void requireLocalMatches() {
        if (matrix.alphabet() == Alphabet.DNA && matrix.max() <= 0) {
            throw new UsageException(
                    "a local alignment needs a match score above 0. For edit distances, use align --mode global.");
        }
    }

    /**
     * The same DNA scoring, under which an ambiguous base matches each base that it stands for, in the score and in
     * the CIGAR. Two ambiguous bases match if they have a base in common.
     *
     * @throws IllegalArgumentException if this scoring is for proteins
     */
    public Scoring iupac() {
        return iupac(Matrix.Ambiguity.BOTH, "--iupac");
    }

    /**
     * Like {@link #iupac}, for the query's ambiguous bases alone. A target's match nothing, and get the lowest score, so
     * that a run of N in an assembly is no site for a primer.
     *
     * @throws IllegalArgumentException if this scoring is for proteins
     */
    public Scoring iupacQuery() {
        return iupac(Matrix.Ambiguity.QUERY, "--iupac-query");
    }

    private Scoring iupac(Matrix.Ambiguity sides, String option) {
        if (alphabet() != Alphabet.DNA) {
            throw new IllegalArgumentException(option + " is for DNA, but " + matrix.name() + " scores proteins");
        }
        return new Scoring(matrix.iupac(sides), gapOpen, gapExtend);
    }

    /** The same scoring with nothing above 0 for X or N, which masked residues become. */
    @Internal
    public Scoring forMasking() {
        return new Scoring(matrix.forMasking(), gapOpen, gapExtend);
    }

    /** The alphabet that this scoring is for. */
    public Alphabet alphabet() {
        return matrix.alphabet();
    }

    /** The cost of opening a gap, on top of its residues' costs, in units of the {@link #scale}. */
    public int gapOpen() {
        return gapOpen;
    }

    /** The cost of each residue of a gap, in units of the {@link #scale}. */
    public int gapExtend() {
        return gapExtend;
    }

    @Internal
    public Matrix substitutions() {
        return matrix;
    }

    /** The cost of a gap; 0 for no gap. */
    @Internal
    public long gapCost(long length) {
        return length == 0 ? 0 : gapOpen + length * gapExtend;
    }

    /**
     * Refuses a pair whose cells could pass {@link #MAX_SCORE}.
     *
     * @param floored whether cells never fall below 0, as in a local alignment
     */
    @Internal
    public void requireRange(int queryLength, int targetLength, boolean floored) {
        long highest = (long) Math.min(queryLength, targetLength) * Math.max(matrix.max(), 0);
        long deepest = floored ? 0 : gapCost(queryLength) + gapCost(targetLength);
        if (Math.max(highest, deepest) > MAX_SCORE) {
            throw new SwaleException("sequences of " + queryLength + " and " + targetLength
                    + " residues could score beyond the limit of " + MAX_SCORE / scale() + " either side of 0 with "
                    + this
                    + ". Use smaller scores.");
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Scoring that
                && matrix.equals(that.matrix)
                && gapOpen == that.gapOpen
                && gapExtend == that.gapExtend;
    }

    @Override
    public int hashCode() {
        return Objects.hash(matrix, gapOpen, gapExtend);
    }

    @Override
    public String toString() {
        return matrix.name() + ", gap costs " + text(gapOpen) + " and " + text(gapExtend);
    }
}
