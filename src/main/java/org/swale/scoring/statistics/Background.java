package org.swale.scoring.statistics;

import java.util.Arrays;
import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;

/** The residue frequencies that statistics assume of random sequences: equally common bases, or Robinson and Robinson's amino acids. */
@Internal
public final class Background {
    private static final double[] DNA = {0.25, 0.25, 0.25, 0.25};
    private static final double[] PROTEIN = {
        0.07805, 0.05129, 0.04487, 0.05364, 0.01925, 0.04264, 0.06295, 0.07377, 0.02199, 0.05142,
        0.09019, 0.05744, 0.02243, 0.03856, 0.05203, 0.07120, 0.05841, 0.01330, 0.03216, 0.06441
    };

    private Background() {}

    /** The frequencies of the unambiguous codes, which come first. Do not write to the array. */
    public static double[] of(Alphabet alphabet) {
        return alphabet == Alphabet.DNA ? DNA : PROTEIN;
    }

    /** The ungapped λ of a matrix. */
    public static double lambda(Matrix matrix) {
        return lambda(matrix.table(), of(matrix.alphabet()), of(matrix.alphabet()));
    }

    /** The ungapped λ of position-specific scores. */
    static double lambda(QueryProfile profile) {
        double[] positions = new double[profile.length()];
        Arrays.fill(positions, 1.0 / positions.length);
        return lambda(profile.table(), positions, of(profile.alphabet()));
    }

    /**
     * The positive root of E[exp(λ score)] = 1, for rows of {@link Alphabet#CODES} scores. It is NaN unless the mean
     * score is negative and some score is positive.
     */
    private static double lambda(int[] table, double[] rows, double[] columns) {
        double mean = 0;
        int highest = 0;
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < columns.length; column++) {
                mean += rows[row] * columns[column] * table[row * Alphabet.CODES + column];
                highest = Math.max(highest, table[row * Alphabet.CODES + column]);
            }
        }
        if (highest == 0 || mean > -1e-9) {
            return Double.NaN;
        }
        double low = 0;
        double high = 32.0 / highest;
        for (int step = 0; step < 32; step++) {
            double middle = (low + high) / 2;
            double sum = 0;
            for (int row = 0; row < rows.length; row++) {
                for (int column = 0; column < columns.length; column++) {
                    sum += rows[row]
                            * columns[column]
                            * StrictMath.expm1(middle * table[row * Alphabet.CODES + column]);
                }
            }
            if (sum > 0) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
