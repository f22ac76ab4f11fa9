package org.swale.scoring.statistics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.swale.scoring.Scoring;
import org.swale.support.Listener;

/**
 * Estimates the constants of a scoring by importance sampling. The weights of {@link PlantedPairs} add up to the rate,
 * per cell, of chance alignments of each score or more, at the tiny rates that a database search meets. A line through
 * the logarithms gives λ and K, and the alignments' lengths give Spouge's constants.
 */
final class Simulation {
    private static final long SEED = 1981;
    private static final int STREAMS = 8;
    private static final long CELLS = 400_000_000;
    private static final int MAX_SAMPLES = 40_000;
    private static final int PILOT_LENGTH = 1000;
    private static final int PILOTS = 16;
    /** Chance alignments that span more of a pilot pair than this are in, or too near, the linear phase. */
    private static final int LONGEST_CHANCE_ALIGNMENT = 250;
    /** The rates that the fit covers. Above them, a small matrix has such alignments by chance too. */
    private static final double HIGHEST_RATE = 1e-7;

    private static final double LOWEST_RATE = 1e-15;

    private Simulation() {}

    /** λ, K, and the slope and intercept of the lengths' mean and variance; nothing where no statistics are valid. */
    static double[] estimate(Scoring scoring, Listener listener) {
        double ungappedLambda = Background.lambda(scoring.substitutions());
        if (scoring.gapExtend() == 0 && ungappedLambda * scoring.gapOpen() < -2 * StrictMath.log(HIGHEST_RATE)) {
            // A gap of any length can then join any two chance alignments at a profit.
            return new double[0];
        }
        PlantedPairs pilots = new PlantedPairs(scoring, ungappedLambda, SEED);
        int length = 0;
        for (int pilot = 0; pilot < PILOTS; pilot++) {
            length += pilots.unrelated(PILOT_LENGTH).queryLength();
        }
        int typical = Math.max(10, length / PILOTS);
        if (typical > LONGEST_CHANCE_ALIGNMENT) {
            return new double[0];
        }
        listener.note("estimating statistics for " + scoring + " by simulation; later runs reuse them.");
        double meanPairs = 2.0 * typical;
        // Flanks too short for a chance alignment to spread into would overstate K.
        int flank = typical;
        double side = meanPairs + 2 * flank;
        int samples = (int) Math.min(MAX_SAMPLES, (double) CELLS / (side * side + meanPairs * meanPairs));
        List<PlantedPairs.Sample> drawn = new ArrayList<>();
        for (int stream = 1; stream <= STREAMS; stream++) {
            PlantedPairs pairs = new PlantedPairs(scoring, ungappedLambda, SEED + stream);
            for (int i = 0; i < samples / STREAMS; i++) {
                drawn.add(pairs.planted(meanPairs, flank));
            }
        }
        drawn.sort(Comparator.comparingInt(PlantedPairs.Sample::score).reversed());
        return fit(drawn);
    }

    private static double[] fit(List<PlantedPairs.Sample> bestFirst) {
        SimpleRegression rates = new SimpleRegression();
        SimpleRegression means = new SimpleRegression();
        double spread = 0;
        double weight = 0;
        double lengths = 0;
        double squares = 0;
        int counted = 0;
        for (int i = 0; i + 1 < bestFirst.size(); i++) {
            PlantedPairs.Sample sample = bestFirst.get(i);
            double query = sample.queryLength();
            double target = sample.targetLength();
            weight += sample.weight();
            lengths += sample.weight() * (query + target) / 2;
            squares += sample.weight() * (query * query + target * target) / 2;
            double rate = weight / bestFirst.size();
            if (bestFirst.get(i + 1).score() == sample.score()) {
                continue;
            }
            // A score counts as often as it was drawn, so the commonest ones are fitted best.
            for (; counted <= i; counted++) {
                if (rate >= LOWEST_RATE && rate <= HIGHEST_RATE) {
                    double mean = lengths / weight;
                    rates.addData(sample.score(), StrictMath.log(rate));
                    means.addData(sample.score(), mean);
                    spread += (squares / weight - mean * mean) / mean;
                }
            }
        }
        if (!(rates.getSlope() < 0)) {
            return new double[0];
        }
        // The variance is too noisy for a line of its own, but is close to a multiple of the mean.
        double multiple = Math.max(0.01, spread / (double) means.getN());
        double slope = Math.max(1e-9, means.getSlope());
        return new double[] {
            -rates.getSlope(),
            StrictMath.exp(rates.getIntercept()),
            slope,
            means.getIntercept(),
            multiple * slope,
            multiple * means.getIntercept()
        };
    }

    /** The two lengths of an alignment differ so little that their variance serves as their covariance. */
    static Optional<Statistics> statistics(double[] constants) {
        if (constants.length == 0) {
            return Optional.empty();
        }
        SearchSpace.Line variance = new SearchSpace.Line(constants[4], constants[5]);
        SearchSpace space = new SearchSpace.Spouge(
                constants[0], new SearchSpace.Line(constants[2], constants[3]), variance, variance);
        return Optional.of(new Statistics(constants[0], constants[1], space, 1));
    }
}
