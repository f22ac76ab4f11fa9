package org.swale.report;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.BiasPenalty;
import org.swale.alignment.Hit;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.CompositionBias;
import org.swale.scoring.statistics.Statistics;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/**
 * Gives a lone pair the statistics of a search whose whole database is the pair's target.
 *
 * @param bias absent if the statistics are not corrected for composition
 */
public record PairStatistics(
        Statistics statistics, @Nullable BiasPenalty bias) {
    public static PairStatistics of(Statistics statistics, Scoring scoring, boolean corrected) {
        return new PairStatistics(
                statistics,
                corrected
                        ? new BiasPenalty(CompositionBias.of(scoring.substitutions()), scoring, statistics.lambda())
                        : null);
    }

    public Hit addTo(Hit hit) {
        int score = hit.alignment().score();
        int length = hit.target().length();
        double penalty = penalty(hit);
        return hit.withStatistics(
                statistics.bitScore(score, penalty),
                statistics.evalue(score, penalty, hit.query().length(), length, length));
    }

    private double penalty(Hit hit) {
        Alignment alignment = hit.alignment();
        if (bias == null || alignment.score() == 0) {
            return 0;
        }
        byte[] query = stretch(hit.query(), alignment.queryStart(), alignment.queryEnd());
        byte[] target = stretch(hit.target(), alignment.targetStart(), alignment.targetEnd());
        return bias.of(
                new QueryProfile(query, bias.scoring().substitutions()),
                target,
                alignment.shifted(1 - alignment.queryStart(), 1 - alignment.targetStart()));
    }

    private static byte[] stretch(Sequence protein, int start, int end) {
        return Alphabet.PROTEIN.encode(Arrays.copyOfRange(protein.residues(), start - 1, end));
    }
}
