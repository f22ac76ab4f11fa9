package org.swale.search.query;

import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.scoring.Matrix;
import org.swale.scoring.Pssm;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.statistics.Background;
import org.swale.scoring.statistics.Statistics;
import org.swale.sequence.Alphabet;

/**
 * Weighs a hit of a built profile by all the paths near its alignment, under the profile's own odds and its chances of
 * gaps. Those are probabilities, so the logarithm of the sum has λ = 1 whatever the profile, which the best path's
 * score has not. Immutable, and gives the same digits on every machine.
 */
public final class PathSum {
    /** The sum can make an E-value smaller than that of the raw score by a factor of e to this, and no more. */
    private static final double MOST_GAIN = 2;

    /** K is this over the profile's mean relative entropy. It was fitted to chance hits among real proteins. */
    private static final double K_TIMES_ENTROPY = 1.66;

    private static final double LEAST_ENTROPY = 0.05;

    /** A raw score of this many nats is beyond chance, and gets the whole gain without a sum. */
    private static final double SURE = 60;

    /** The band reaches this many target residues to each side of the path, and this many positions past its ends. */
    private static final int HALF_WIDTH = 12;

    private static final int OVERHANG = 40;

    private static final int AMINO_ACIDS = 20;

    /** Each position's row has its odds by code, and then from here its four chances of gaps. */
    private static final int GAPS = Alphabet.CODES - 4;

    private final double[] table;
    private final int length;
    private final Statistics statistics;
    private final double logK;

    /**
     * @param profile the PSSM's scores as the search applies them, perhaps masked
     * @param raw the statistics of the scoring that the PSSM is scaled to
     */
    public PathSum(Pssm pssm, QueryProfile profile, Matrix matrix, Statistics raw) {
        statistics = raw.lowered(MOST_GAIN);
        length = profile.length();
        table = new double[length * Alphabet.CODES];
        double lambda = Background.lambda(matrix);
        QueryProfile unmasked = pssm.profile();
        double entropy = 0;
        for (int position = 0; position < length; position++) {
            int[] weights = pssm.weights(position);
            for (int code = 0; code < Alphabet.PROTEIN.size(); code++) {
                int score = profile.score(position, code);
                boolean weighed = code < AMINO_ACIDS && score == unmasked.score(position, code);
                double logOdds = weighed ? (double) weights[code] / Pssm.UNITS_A_NAT : lambda * score;
                double odds = StrictMath.exp(logOdds);
                table[position * Alphabet.CODES + code] = odds;
                entropy += code < AMINO_ACIDS ? Background.of(Alphabet.PROTEIN)[code] * odds * logOdds : 0;
            }
            for (int gap = 0; gap < 4; gap++) {
                table[position * Alphabet.CODES + GAPS + gap] =
                        StrictMath.exp((double) weights[AMINO_ACIDS + gap] / Pssm.UNITS_A_NAT);
            }
        }
        logK = StrictMath.log(K_TIMES_ENTROPY / Math.max(LEAST_ENTROPY, entropy / length) / statistics.k());
    }

    /** Statistics that give each raw score the least E-value that any sum can, so that a cut-off on raw scores loses no hit. */
    public Statistics statistics() {
        return statistics;
    }

    /** The natural logarithm of the factor by which an alignment's E-value is above that least one. Never negative. */
    public double penalty(Alignment alignment, byte[] target) {
        double raw = statistics.lambda() * alignment.score();
        return raw >= SURE || raw == 0 ? 0 : Math.max(0, raw + logK - StrictMath.log(sum(alignment, target)));
    }

    /** The bit score that the sum alone gives an alignment. */
    public double bitScore(Alignment alignment, byte[] target) {
        return (StrictMath.log(sum(alignment, target) / statistics.k()) - logK) / StrictMath.log(2);
    }

    /** The sum of the odds of all local paths in the band, by the forward algorithm. It may be infinite, but is never NaN. */
    double sum(Alignment alignment, byte[] target) {
        int first = Math.max(0, alignment.queryStart() - 1 - OVERHANG);
        int[] centres = centres(alignment, first, Math.min(length, alignment.queryEnd() + OVERHANG));
        int origin = Math.max(0, centres[0] - HALF_WIDTH);
        int columns = Math.min(target.length, centres[centres.length - 1] + HALF_WIDTH) - origin;
        // For each target residue, the weight of the paths that pair it with the next position, or skip that position.
        double[] paired = new double[columns + 1];
        double[] skipping = new double[columns];
        double sum = 0;
        for (int row = 0; row + 1 < centres.length; row++) {
            int from = Math.max(0, centres[row] - HALF_WIDTH - origin);
            int to = Math.min(columns, centres[row + 1] + HALF_WIDTH - origin);
            int at = (first + row) * Alphabet.CODES;
            double opensInsertion = table[at + GAPS];
            double extendsInsertion = table[at + GAPS + 1];
            double opensDeletion = table[at + GAPS + 2];
            double extendsDeletion = table[at + GAPS + 3];
            double staysPaired = 1 - opensInsertion - opensDeletion;
            double inserting = 0;
            double onward = 0;
            for (int column = from; column < to; column++) {
                double pair = table[at + target[origin + column]] * (1 + paired[column]);
                double skipped = skipping[column];
                sum += pair;
                paired[column] = onward;
                onward = pair * staysPaired + inserting * (1 - extendsInsertion) + skipped * (1 - extendsDeletion);
                skipping[column] = pair * opensDeletion + skipped * extendsDeletion;
                inserting = pair * opensInsertion + inserting * extendsInsertion;
            }
            if (to > from) {
                paired[to] = onward;
            }
        }
        return sum;
    }

    /** The target residue at which the path, drawn on along its diagonals, enters each position from first to last. */
    private static int[] centres(Alignment alignment, int first, int last) {
        int[] centres = new int[last - first + 1];
        int row = 0;
        int column = alignment.targetStart() - alignment.queryStart() + first;
        while (row < alignment.queryStart() - 1 - first) {
            centres[row++] = column++;
        }
        Cigar path = alignment.path();
        for (int run = 0; run < path.runs(); run++) {
            for (int step = 0; step < path.length(run); step++) {
                if (path.operation(run) != Cigar.DELETION) {
                    centres[row++] = column;
                }
                column += path.operation(run) == Cigar.INSERTION ? 0 : 1;
            }
        }
        while (row < centres.length) {
            centres[row++] = column++;
        }
        return centres;
    }
}
