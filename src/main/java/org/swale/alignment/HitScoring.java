package org.swale.alignment;

import org.jspecify.annotations.Nullable;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.support.Internal;

/**
 * How the columns of a job's hits were scored, which is what it takes to spell the hits out.
 *
 * @param profile the position-specific scores of the one query, if it has any
 * @param queryCode the genetic code of translated queries
 * @param targetCode the genetic code of translated targets
 */
@Internal
public record HitScoring(
        Scoring scoring,
        @Nullable QueryProfile profile,
        @Nullable GeneticCode queryCode,
        @Nullable GeneticCode targetCode) {
    /** A matrix alone, with no translation. */
    public HitScoring(Scoring scoring) {
        this(scoring, null, null, null);
    }

    /** The score of a query residue, at a 0-based position, against a target residue. */
    int score(int queryPosition, byte queryLetter, byte targetLetter) {
        Alphabet alphabet = scoring.alphabet();
        return profile == null
                ? scoring.substitutions().score(alphabet.code(queryLetter), alphabet.code(targetLetter))
                : profile.score(queryPosition, alphabet.code(targetLetter));
    }
}
