package org.swale.search.family;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.swale.scoring.Matrices;
import org.swale.scoring.Matrix;
import org.swale.scoring.statistics.Background;
import org.swale.sequence.Alphabet;
import org.swale.support.Resources;

/**
 * Predicts which amino acids remote relatives have in a column, from those seen in it. The prediction is a weighted mean of
 * two: pseudocounts from VTML160, which suit a column with few rows, and a Dirichlet mixture, which can tell a
 * conserved column from a merely hydrophobic one.
 */
final class ColumnPrior {
    static final int LETTERS = 20;

    /** The matrix's pseudocounts weigh as much as this many independent rows. */
    private static final double MATRIX_ROWS = 30;

    /** What each independent row after the first counts for in the mixture. */
    private static final double MIXTURE_COUNT = 0.5;

    /** The mixture's share of the prediction. */
    private static final double MIXTURE_SHARE = 0.75;

    /** For each amino acid, the chance of each that takes its place. */
    private static final double[][] SUBSTITUTES = substitutes(Matrices.find("VTML160"));

    private static final List<Component> MIXTURE = Resources.text("scoring/column-mixture")
            .lines()
            .filter(line -> !line.startsWith("#"))
            .map(Component::new)
            .toList();

    private ColumnPrior() {}

    private static final class Component {
        private final double[] alphas;
        private final double[] logGammas;
        private final double total;
        private final double logWeight;

        Component(String line) {
            double[] numbers = Arrays.stream(line.split(" "))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            alphas = Arrays.copyOfRange(numbers, 1, numbers.length);
            logGammas = Arrays.stream(alphas).map(Gamma::logGamma).toArray();
            total = Arrays.stream(alphas).sum();
            logWeight = StrictMath.log(numbers[0]) + Gamma.logGamma(total);
        }

        /** The chance that a column comes from this component and has these counts, up to a common factor. */
        double likelihood(double[] frequencies, double count) {
            double log = logWeight - Gamma.logGamma(total + count);
            for (int letter = 0; letter < LETTERS; letter++) {
                if (frequencies[letter] > 0) {
                    log += Gamma.logGamma(alphas[letter] + count * frequencies[letter]) - logGammas[letter];
                }
            }
            return StrictMath.exp(log);
        }
    }

    private static double[][] substitutes(Matrix matrix) {
        double lambda = Background.lambda(matrix);
        double[][] chances = new double[LETTERS][LETTERS];
        for (int seen = 0; seen < LETTERS; seen++) {
            for (int other = 0; other < LETTERS; other++) {
                chances[seen][other] =
                        Background.of(Alphabet.PROTEIN)[other] * StrictMath.exp(lambda * matrix.score(seen, other));
            }
            normalise(chances[seen]);
        }
        return chances;
    }

    /** The chance of each amino acid, given their frequencies in a column and its number of independent rows, from 1 to 20. */
    static double[] predict(double[] frequencies, double rows) {
        double[] byMatrix = new double[LETTERS];
        for (int seen = 0; seen < LETTERS; seen++) {
            byMatrix[seen] += (rows - 1) * frequencies[seen];
            for (int other = 0; other < LETTERS && frequencies[seen] > 0; other++) {
                byMatrix[other] += MATRIX_ROWS * frequencies[seen] * SUBSTITUTES[seen][other];
            }
        }
        double count = 1 + MIXTURE_COUNT * (rows - 1);
        double[] byMixture = new double[LETTERS];
        for (Component component : MIXTURE) {
            double weight = component.likelihood(frequencies, count) / (component.total + count);
            for (int letter = 0; letter < LETTERS; letter++) {
                byMixture[letter] += weight * (component.alphas[letter] + count * frequencies[letter]);
            }
        }
        normalise(byMatrix);
        normalise(byMixture);
        double[] chances = new double[LETTERS];
        Arrays.setAll(chances, letter -> (1 - MIXTURE_SHARE) * byMatrix[letter] + MIXTURE_SHARE * byMixture[letter]);
        return chances;
    }

    /** Scales numbers to add up to 1, and returns their sum. Zeros stay as they are. */
    static double normalise(double[] numbers) {
        double sum = 0;
        for (double number : numbers) {
            sum += number;
        }
        for (int i = 0; i < numbers.length && sum > 0; i++) {
            numbers[i] /= sum;
        }
        return sum;
    }
}
