package org.swale.tuning.autotune;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.swale.device.kernel.Family;
import org.swale.tuning.KernelConfiguration;

/**
 * A Gaussian process over the logarithm of speed, which says what to try next. Two configurations are expected to be
 * the more alike the fewer parameters they differ in, and families to have nothing in common. Where it has no timings it
 * expects speed to fall with the distance from the best so far, and an untried family to be slower.
 */
final class SpeedModel {
    private static final double SPREAD = 0.2;
    private static final double NOISE = 0.05;
    private static final double LIKENESS_A_STEP = 0.8;
    private static final double LOSS_A_STEP = 0.1;
    private static final double LOSS_A_FAMILY = 0.3;

    /** Results further below the best than this are raised to it, since a collapse says little about its neighbours. */
    private static final double FLOOR = -0.6;

    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

    private final CandidateSpace candidates;

    /** A candidate, and the share by which trying it is expected to raise the best speed. */
    record Suggestion(KernelConfiguration configuration, double expectedGain) {}

    SpeedModel(CandidateSpace candidates) {
        this.candidates = candidates;
    }

    /** The open candidate with the greatest expected improvement, given the logarithms of some speeds. */
    Optional<Suggestion> suggest(Map<KernelConfiguration, Double> results, Predicate<KernelConfiguration> open) {
        List<KernelConfiguration> tried = List.copyOf(results.keySet());
        RealMatrix covariances = new Array2DRowRealMatrix(tried.size(), tried.size());
        RealVector surprises = new ArrayRealVector(tried.size());
        Map.Entry<KernelConfiguration, Double> first =
                Collections.max(results.entrySet(), Map.Entry.comparingByValue());
        KernelConfiguration centre = first.getKey();
        double best = first.getValue();
        Map<Family, Double> familyBest = new EnumMap<>(Family.class);
        results.forEach((configuration, result) -> familyBest.merge(configuration.family(), result, Math::max));
        for (int i = 0; i < tried.size(); i++) {
            covariances.setRowVector(i, covariances(tried.get(i), tried));
            covariances.addToEntry(i, i, NOISE * NOISE);
            double result = Objects.requireNonNull(results.get(tried.get(i)));
            surprises.setEntry(i, Math.max(FLOOR, result - best) - prior(tried.get(i), centre));
        }
        DecompositionSolver solver = new CholeskyDecomposition(covariances).getSolver();
        RealVector weights = solver.solve(surprises);

        Suggestion leader = null;
        for (KernelConfiguration candidate : candidates.all()) {
            boolean hopeless = familyBest.getOrDefault(candidate.family(), best) < best + 2 * FLOOR;
            if (open.test(candidate) && !hopeless) {
                RealVector likeness = covariances(candidate, tried);
                double lead = prior(candidate, centre) + likeness.dotProduct(weights);
                double variance = SPREAD * SPREAD - likeness.dotProduct(solver.solve(likeness));
                double doubt = Math.sqrt(Math.max(variance, 1e-8));
                double gain = lead * NORMAL.cumulativeProbability(lead / doubt) + doubt * NORMAL.density(lead / doubt);
                if (leader == null || gain > leader.expectedGain()) {
                    leader = new Suggestion(candidate, gain);
                }
            }
        }
        return Optional.ofNullable(leader);
    }

    private double prior(KernelConfiguration configuration, KernelConfiguration centre) {
        boolean home = configuration.family() == centre.family();
        KernelConfiguration origin = home ? centre : candidates.defaults(configuration.family());
        return (home ? 0 : -LOSS_A_FAMILY) - LOSS_A_STEP * distance(configuration, origin);
    }

    private RealVector covariances(KernelConfiguration one, List<KernelConfiguration> others) {
        RealVector covariances = new ArrayRealVector(others.size());
        for (int i = 0; i < others.size(); i++) {
            if (others.get(i).family() == one.family()) {
                covariances.setEntry(i, SPREAD * SPREAD * Math.pow(LIKENESS_A_STEP, distance(one, others.get(i))));
            }
        }
        return covariances;
    }

    private double distance(KernelConfiguration a, KernelConfiguration b) {
        double distance = 0;
        for (int steps : candidates.steps(a, b)) {
            distance += Math.sqrt(steps);
        }
        return distance;
    }
}
