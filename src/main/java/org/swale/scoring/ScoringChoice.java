package org.swale.scoring;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;

/**
 * A scoring as far as the user has chosen it. The rest takes the defaults of the input's alphabet, once that is known.
 *
 * @param stated the alphabet that the user named
 * @param substitutions the matrix or the match and mismatch scores, with the gap costs to use if none are given
 */
@Internal
public record ScoringChoice(
        @Nullable Alphabet stated,
        @Nullable Scoring substitutions,
        @Nullable Double gapOpen,
        @Nullable Double gapExtend)
        implements Serializable {
    public static final ScoringChoice NONE = new ScoringChoice(null, null, null, null);

    /** The alphabet that the substitution scores are for, or else the stated one. */
    public Optional<Alphabet> alphabet() {
        return Optional.ofNullable(substitutions == null ? stated : substitutions.alphabet());
    }

    /** The whole scoring, for an input of this alphabet. */
    public Scoring resolve(Alphabet detected) {
        Scoring base =
                substitutions != null ? substitutions : detected == Alphabet.DNA ? Scoring.dna() : Scoring.blosum62();
        return base.gaps(
                gapOpen == null ? base.points(base.gapOpen()) : gapOpen,
                gapExtend == null ? base.points(base.gapExtend()) : gapExtend);
    }
}
