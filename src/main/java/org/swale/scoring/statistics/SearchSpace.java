package org.swale.scoring.statistics;

/** A finite-size correction: an alignment that starts too near an end has no room to reach its score. */
sealed interface SearchSpace {
    /** The number of cells of one pair at which such an alignment could start. It never falls as the target grows. */
    double area(double score, int queryLength, int targetLength, long databaseResidues);

    /** A lower bound of the area per target residue, for all targets of this length or more. */
    double leastAreaPerResidue(int score, int queryLength, int targetLength, long databaseResidues);

    /** A straight line in the score. */
    record Line(double slope, double intercept) {
        double at(double score) {
            return slope * score + intercept;
        }
    }

    /**
     * Spouge's correction, as in blastp. The two lengths of a chance alignment are normal, with a mean, a variance and
     * a covariance that grow with its score.
     */
    record Spouge(double lambda, Line mean, Line variance, Line covariance) implements SearchSpace {
        @Override
        public double area(double score, int queryLength, int targetLength, long databaseResidues) {
            double deviation = Math.sqrt(floored(variance, score));
            double query = (queryLength - mean.at(score)) / deviation;
            double target = (targetLength - mean.at(score)) / deviation;
            double queryFits = Normal.below(query);
            double targetFits = Normal.below(target);
            return deviation * deviation * room(query, queryFits) * room(target, targetFits)
                    + floored(covariance, score) * queryFits * targetFits;
        }

        @Override
        public double leastAreaPerResidue(int score, int queryLength, int targetLength, long databaseResidues) {
            double deviation = Math.sqrt(floored(variance, score));
            double query = (queryLength - mean.at(score)) / deviation;
            double share = Math.max(0, Math.min(1, 1 - mean.at(score) / targetLength));
            return deviation * room(query, Normal.below(query)) * share;
        }

        private double floored(Line line, double score) {
            return Math.max(2 * line.slope() / lambda, line.at(score));
        }

        /** The mean of max(0, z - X) for a standard normal X. */
        private static double room(double z, double fits) {
            return Math.max(0, z * fits + Normal.density(z));
        }
    }

    /** blastn's correction: both sequences lose the length of the best alignment that chance gives in the whole search. */
    record LengthAdjustment(double k, double slope, double intercept) implements SearchSpace {
        @Override
        public double area(double score, int queryLength, int targetLength, long databaseResidues) {
            double loss = loss(queryLength, databaseResidues);
            return (queryLength - loss) * Math.max(1, targetLength - loss);
        }

        @Override
        public double leastAreaPerResidue(int score, int queryLength, int targetLength, long databaseResidues) {
            double loss = loss(queryLength, databaseResidues);
            return (queryLength - loss) * Math.max(0, 1 - loss / targetLength);
        }

        /** The greatest whole length that is at most slope × ln(K × space) + intercept, for the space that it leaves. */
        private double loss(int queryLength, long databaseResidues) {
            double most = Math.max(0, Math.floor(queryLength - 1 / k));
            double loss = Math.max(0, Math.min(most, Math.floor(expected(queryLength, databaseResidues))));
            while (loss > 0 && loss > expected(queryLength - loss, databaseResidues)) {
                loss--;
            }
            return loss;
        }

        private double expected(double queryLength, long databaseResidues) {
            return slope * StrictMath.log(k * queryLength * (double) databaseResidues) + intercept;
        }
    }
}
