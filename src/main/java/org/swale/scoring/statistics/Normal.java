package org.swale.scoring.statistics;

/** The standard normal distribution. Commons Math has one too, but loading it would slow the start of every search. */
final class Normal {
    private static final double SCALE = 1 / Math.sqrt(2 * Math.PI);

    private Normal() {}

    static double density(double z) {
        return SCALE * StrictMath.exp(-z * z / 2);
    }

    /** P(X ≤ z), with a small relative error far into the lower tail. */
    static double below(double z) {
        double distance = Math.abs(z);
        if (z > 9) {
            return 1;
        }
        if (distance < 3) {
            double sum = 0;
            double term = z;
            for (int odd = 3; Math.abs(term) > 1e-15; odd += 2) {
                sum += term;
                term *= z * z / odd;
            }
            return 0.5 + density(z) * sum;
        }
        // Laplace's continued fraction for the tail.
        double fraction = distance;
        for (int depth = 32; depth > 0; depth--) {
            fraction = distance + depth / fraction;
        }
        double tail = density(z) / fraction;
        return z < 0 ? tail : 1 - tail;
    }
}
