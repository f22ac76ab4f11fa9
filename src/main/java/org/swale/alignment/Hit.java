package org.swale.alignment;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** A query, a target and their alignment: one row of a result. The counts and the aligned strings need the path, so they are 0 or empty if only scores were asked for. */
public final class Hit {
    private final HitScoring scoredBy;
    private final Sequence query;
    private final Sequence target;
    private final Alignment alignment;
    private final double bitScore;
    private final double evalue;
    private final int queryFrame;
    private final int targetFrame;

    /** A pair with no statistics and no translation. */
    @Internal
    public Hit(HitScoring scoredBy, Sequence query, Sequence target, Alignment alignment) {
        this(scoredBy, query, target, alignment, Double.NaN, Double.NaN, 0, 0);
    }

    /** A search hit; NaN stands for statistics that do not exist. */
    @Internal
    public Hit(
            HitScoring scoredBy,
            Sequence query,
            Sequence target,
            Alignment alignment,
            double bitScore,
            double evalue,
            int queryFrame,
            int targetFrame) {
        this.scoredBy = scoredBy;
        this.query = query;
        this.target = target;
        this.alignment = alignment;
        this.bitScore = bitScore;
        this.evalue = evalue;
        this.queryFrame = queryFrame;
        this.targetFrame = targetFrame;
    }

    /** The query, as it was read. */
    public Sequence query() {
        return query;
    }

    /** The target, as it was read. */
    public Sequence target() {
        return target;
    }

    /**
     * The alignment. A translated side has nucleotide coordinates, which run backwards in a negative frame, while the
     * CIGAR counts amino acids.
     */
    public Alignment alignment() {
        return alignment;
    }

    /** The score in the points of the matrix and the gap costs. It has decimals only if those have. */
    public double score() {
        return scoredBy.scoring().points(alignment.score());
    }

    /** The score in bits, for a search whose scoring has valid statistics. */
    public OptionalDouble bitScore() {
        return Double.isNaN(bitScore) ? OptionalDouble.empty() : OptionalDouble.of(bitScore);
    }

    /** The number of hits this good expected by chance, for a search whose scoring has valid statistics. */
    public OptionalDouble evalue() {
        return Double.isNaN(evalue) ? OptionalDouble.empty() : OptionalDouble.of(evalue);
    }

    /** The query's reading frame, from -3 to 3, at the start of the alignment; 0 if it was not translated. */
    public int queryFrame() {
        return queryFrame;
    }

    /** The target's reading frame, from -3 to 3; 0 if it was not translated. */
    public int targetFrame() {
        return targetFrame;
    }

    /** The number of columns in the alignment, gaps included. */
    public int length() {
        Cigar path = alignment.path();
        int columns = 0;
        for (int run = 0; run < path.runs(); run++) {
            columns += path.length(run);
        }
        return columns;
    }

    /** The number of columns with the same residue on both sides. */
    public int identities() {
        return alignment.path().count(Cigar.MATCH);
    }

    /** The number of columns with two different residues. */
    public int mismatches() {
        return alignment.path().count(Cigar.MISMATCH);
    }

    /** The number of columns that are identical or score above 0. */
    public int positives() {
        return alignedStrings().positives();
    }

    /** The number of columns with a gap on either side. */
    public int gaps() {
        return length() - identities() - mismatches();
    }

    /** The number of gaps, each counted once whatever its length. */
    public int gapOpenings() {
        Cigar path = alignment.path();
        int openings = 0;
        for (int run = 0; run < path.runs(); run++) {
            openings += path.operation(run) == Cigar.INSERTION || path.operation(run) == Cigar.DELETION ? 1 : 0;
        }
        return openings;
    }

    /** The number of frameshifts. They are neither columns nor gaps, but show in the CIGAR and the aligned strings. */
    public int frameshifts() {
        return alignment.path().frameshifts().size();
    }

    /** The identities as a percentage of the alignment's length; 0 for an empty alignment. */
    public double percentIdentity() {
        return 100.0 * identities() / Math.max(1, length());
    }

    /** The percentage of the query that lies between the alignment's start and end. */
    public double queryCoverage() {
        return coverage(alignment.queryStart(), alignment.queryEnd(), query);
    }

    /** The percentage of the target that lies between the alignment's start and end. */
    public double targetCoverage() {
        return coverage(alignment.targetStart(), alignment.targetEnd(), target);
    }

    private static double coverage(int start, int end, Sequence sequence) {
        return end == 0 ? 0 : 100.0 * (Math.abs(end - start) + 1) / sequence.length();
    }

    /** The query's aligned residues with {@code -} for each gap, translated if the search translated them. */
    public String alignedQuery() {
        return new String(alignedStrings().query(), StandardCharsets.US_ASCII);
    }

    /** The target's side of {@link #alignedQuery}, column for column, so complemented on the minus strand. */
    public String alignedTarget() {
        return new String(alignedStrings().target(), StandardCharsets.US_ASCII);
    }

    @Internal
    public Hit withStatistics(double bits, double expected) {
        return new Hit(scoredBy, query, target, alignment, bits, expected, queryFrame, targetFrame);
    }

    /**
     * The hit with each pair in its path changed {@code =} or {@code X} by the sequences' own letters. Kernels mark pairs
     * by equal codes, which is wrong for masked residues and for ambiguous bases that match.
     */
    @Internal
    public Hit withIdentitiesByLetter() {
        if (alignment.path().runs() == 0) {
            return this;
        }
        AlignedStrings letters = alignedStrings();
        Matrix matrix = scoredBy.scoring().substitutions();
        Cigar.Builder path = new Cigar.Builder();
        for (int column = 0; column < letters.query().length; column++) {
            byte queryLetter = letters.query()[column];
            byte targetLetter = letters.target()[column];
            if (queryLetter == Frameshift.FORWARD || queryLetter == Frameshift.BACK) {
                continue;
            }
            if (queryLetter == AlignedStrings.GAP || targetLetter == AlignedStrings.GAP) {
                path.add(queryLetter == AlignedStrings.GAP ? Cigar.DELETION : Cigar.INSERTION, 1);
            } else {
                boolean same = matrix.identical(
                        matrix.alphabet().code(queryLetter), matrix.alphabet().code(targetLetter));
                path.add(same ? Cigar.MATCH : Cigar.MISMATCH, 1);
            }
        }
        return withPath(path.build().with(alignment.path().frameshifts()));
    }

    private Hit withPath(Cigar path) {
        Alignment changed = new Alignment(
                alignment.score(),
                alignment.queryStart(),
                alignment.queryEnd(),
                alignment.targetStart(),
                alignment.targetEnd(),
                alignment.strand(),
                path);
        return new Hit(scoredBy, query, target, changed, bitScore, evalue, queryFrame, targetFrame);
    }

    @Internal
    public AlignedStrings alignedStrings() {
        return new AlignedStrings(scoredBy, this);
    }

    /** This hit with its gaps as far left along the target's plus strand as they can go for the same score. */
    @Internal
    public Hit withGapsLeftOnTarget() {
        if (alignment.strand() == Strand.PLUS || gaps() == 0) {
            return this;
        }
        Scoring scoring = scoredBy.scoring();
        byte[] rows = Alphabet.DNA.encode(
                Arrays.copyOfRange(query.residues(), alignment.queryStart() - 1, alignment.queryEnd()));
        byte[] columns = Alphabet.reverseComplement(
                Alphabet.DNA.encode(target.residues(alignment.targetEnd() - 1, alignment.targetStart())));
        Alignment ofSlices = Alignment.between(alignment.score(), 0, rows.length, 0, columns.length, alignment.path());
        Hit moved = withPath(RightGaps.shift(ofSlices, rows, columns, scoring.substitutions(), scoring.gapOpen() == 0)
                .path());
        return scoring.substitutions().isIupac() ? moved.withIdentitiesByLetter() : moved;
    }

    @Override
    public String toString() {
        return query.id() + " against " + target.id() + ": " + alignment;
    }
}
