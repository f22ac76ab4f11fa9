package org.swale.testing;

import static org.assertj.core.api.Assertions.assertThat;

import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Strand;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** Scores a CIGAR again, sharing no code with any aligner. */
public final class PathChecker {
    private PathChecker() {}

    /** Asserts that the path earns exactly its score over exactly its coordinates. */
    public static void assertEarnsItsScore(Alignment alignment, byte[] query, byte[] plusTarget, Scoring scoring) {
        boolean minus = alignment.strand() == Strand.MINUS && alignment.targetStart() > 0;
        byte[] target = minus ? Alphabet.reverseComplement(plusTarget) : plusTarget;
        int i = Math.max(alignment.queryStart() - 1, 0);
        int j = minus ? target.length - alignment.targetStart() : Math.max(alignment.targetStart() - 1, 0);
        long score = 0;
        int mislabelled = 0;
        Cigar path = alignment.path();
        for (int run = 0; run < path.runs(); run++) {
            int operation = path.operation(run);
            int length = path.length(run);
            if (operation == Cigar.INSERTION || operation == Cigar.DELETION) {
                score -= scoring.gapOpen() + (long) length * scoring.gapExtend();
                i += operation == Cigar.INSERTION ? length : 0;
                j += operation == Cigar.DELETION ? length : 0;
                continue;
            }
            for (int step = 0; step < length; step++, i++, j++) {
                score += scoring.substitutions().score(query[i], target[j]);
                mislabelled += scoring.alphabet().identical(query[i], target[j]) == (operation == Cigar.MATCH) ? 0 : 1;
            }
        }
        assertThat(mislabelled).as("columns with the wrong = or X").isZero();
        assertThat(i).as("query end").isEqualTo(alignment.queryEnd());
        assertThat(minus ? target.length + 1 - j : j).as("target end").isEqualTo(alignment.targetEnd());
        assertThat(score).as("the path's score").isEqualTo(alignment.score());
    }
}
