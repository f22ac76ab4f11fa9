package org.swale.scoring.statistics;

import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.support.Internal;

/**
 * How often unrelated proteins reach a score without gaps, by Karlin and Altschul's formula.
 *
 * @param lambda NaN if the scores have no such statistics, as when their mean is not negative
 */
@Internal
public record GaplessStatistics(double lambda) {
    /** BLOSUM62's constant serves all scores: twice the true value would move a threshold by only one bit. */
    private static final double K = 0.134;

    public static GaplessStatistics of(Matrix matrix) {
        return new GaplessStatistics(Background.lambda(matrix));
    }

    /** For position-specific scores. */
    public static GaplessStatistics of(QueryProfile profile) {
        return new GaplessStatistics(Background.lambda(profile));
    }

    /** The score that some diagonal in so many cells reaches with a small chance. NaN if λ is. */
    public double score(double cells, double chance) {
        return StrictMath.log(K * cells / chance) / lambda;
    }
}
