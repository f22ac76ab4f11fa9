package org.swale.alignment;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.support.Internal;

/**
 * An optimal alignment. Coordinates are 1-based and inclusive. On the minus strand the target's start is greater than
 * its end. A side with no aligned residue has start and end 0.
 */
public final class Alignment {
    /** The alignment of nothing with nothing. */
    @Internal
    public static final Alignment EMPTY = new Alignment(0, 0, 0, 0, 0, Strand.PLUS, Cigar.EMPTY);

    private final int score;
    private final int queryStart;
    private final int queryEnd;
    private final int targetStart;
    private final int targetEnd;
    private final Strand strand;
    private final Cigar path;

    @Internal
    public Alignment(
            int score, int queryStart, int queryEnd, int targetStart, int targetEnd, Strand strand, Cigar path) {
        this.score = score;
        this.queryStart = queryStart;
        this.queryEnd = queryEnd;
        this.targetStart = targetStart;
        this.targetEnd = targetEnd;
        this.strand = strand;
        this.path = path;
    }

    /** A plus-strand alignment over 0-based, half-open ranges: the matrix cells at which its path starts and ends. */
    @Internal
    public static Alignment between(int score, int queryFrom, int queryTo, int targetFrom, int targetTo, Cigar path) {
        boolean query = queryTo > queryFrom;
        boolean target = targetTo > targetFrom;
        return new Alignment(
                score,
                query ? queryFrom + 1 : 0,
                query ? queryTo : 0,
                target ? targetFrom + 1 : 0,
                target ? targetTo : 0,
                Strand.PLUS,
                path);
    }

    /** Restates an alignment found against a target's reverse complement in that target's own coordinates. */
    @Internal
    public Alignment onMinusStrand(int targetLength) {
        return new Alignment(
                score,
                queryStart,
                queryEnd,
                targetStart == 0 ? 0 : targetLength + 1 - targetStart,
                targetEnd == 0 ? 0 : targetLength + 1 - targetEnd,
                Strand.MINUS,
                path);
    }

    /** Restates an alignment of two slices, given how many residues come before each. */
    @Internal
    public Alignment shifted(int queryOffset, int targetOffset) {
        return new Alignment(
                score,
                shift(queryStart, queryOffset),
                shift(queryEnd, queryOffset),
                shift(targetStart, targetOffset),
                shift(targetEnd, targetOffset),
                strand,
                path);
    }

    /**
     * Restates an alignment of translations in nucleotide coordinates, which run backwards in a negative frame. Frame 0
     * marks a side that was not translated. The path still counts amino acids.
     */
    @Internal
    public Alignment inFrames(int queryFrame, int queryBases, int targetFrame, int targetBases) {
        return new Alignment(
                score,
                base(queryStart, 0, queryFrame, queryBases),
                base(queryEnd, 2, queryFrame, queryBases),
                base(targetStart, 0, targetFrame, targetBases),
                base(targetEnd, 2, targetFrame, targetBases),
                targetFrame < 0 ? Strand.MINUS : strand,
                path);
    }

    private static int base(int codon, int withinCodon, int frame, int bases) {
        if (frame == 0 || codon == 0) {
            return codon;
        }
        int position = 3 * (codon - 1) + Math.abs(frame) + withinCodon;
        return frame > 0 ? position : bases + 1 - position;
    }

    private static int shift(int position, int offset) {
        return position == 0 ? 0 : position + offset;
    }

    /** The raw score. If the scoring has decimals, this counts units of its scale, and {@link Hit#score} has the points. */
    public int score() {
        return score;
    }

    /** The first aligned residue of the query. */
    public int queryStart() {
        return queryStart;
    }

    /** The last aligned residue of the query. */
    public int queryEnd() {
        return queryEnd;
    }

    /** The target residue at the start of the alignment. */
    public int targetStart() {
        return targetStart;
    }

    /** The target residue at the end of the alignment. */
    public int targetEnd() {
        return targetEnd;
    }

    /** The strand of the target. */
    public Strand strand() {
        return strand;
    }

    /**
     * The path along the query, in {@code =}, {@code X}, {@code I} (query residue only) and {@code D} (target residue
     * only); {@code *} if it is empty.
     */
    public String cigar() {
        return path.toString();
    }

    /** The path. Below {@link Depth#PATH} it may be empty, and coordinates beyond the depth mean nothing. */
    @Internal
    public Cigar path() {
        return path;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Alignment that
                && score == that.score
                && queryStart == that.queryStart
                && queryEnd == that.queryEnd
                && targetStart == that.targetStart
                && targetEnd == that.targetEnd
                && strand == that.strand
                && path.equals(that.path);
    }

    @Override
    public int hashCode() {
        return Objects.hash(score, queryStart, queryEnd, targetStart, targetEnd, strand, path);
    }

    @Override
    public String toString() {
        return "score " + score + ", query " + queryStart + "-" + queryEnd + ", target " + targetStart + "-" + targetEnd
                + ", " + path;
    }
}
