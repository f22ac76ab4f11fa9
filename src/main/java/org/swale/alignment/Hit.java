package org.swale.alignment;

import java.util.OptionalDouble;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** A query, a target and their alignment: one row of a result. */
public final class Hit {
    private final Sequence query;
    private final Sequence target;
    private final Alignment alignment;
    private final double bitScore;
    private final double evalue;
    private final int queryFrame;
    private final int targetFrame;

    /** A pair with no statistics and no translation. */
    @Internal
    public Hit(Sequence query, Sequence target, Alignment alignment) {
        this(query, target, alignment, Double.NaN, Double.NaN, 0, 0);
    }

    /** A search hit; NaN stands for statistics that do not exist. */
    @Internal
    public Hit(
            Sequence query,
            Sequence target,
            Alignment alignment,
            double bitScore,
            double evalue,
            int queryFrame,
            int targetFrame) {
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

    /** The score in bits, for a search whose scoring has valid statistics. */
    public OptionalDouble bitScore() {
        return Double.isNaN(bitScore) ? OptionalDouble.empty() : OptionalDouble.of(bitScore);
    }

    /** The number of hits this good expected by chance, for a search whose scoring has valid statistics. */
    public OptionalDouble evalue() {
        return Double.isNaN(evalue) ? OptionalDouble.empty() : OptionalDouble.of(evalue);
    }

    /** The query's reading frame, from -3 to 3; 0 if it was not translated. */
    public int queryFrame() {
        return queryFrame;
    }

    /** The target's reading frame, from -3 to 3; 0 if it was not translated. */
    public int targetFrame() {
        return targetFrame;
    }

    @Override
    public String toString() {
        return query.id() + " against " + target.id() + ": " + alignment;
    }
}
