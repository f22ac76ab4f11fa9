package org.swale.scoring;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Scores with decimals as whole numbers. A scale is the number of units in one point of score. It is the least that
 * makes every score whole, such as 2 for 0.5, so that kernels can keep their narrow cells.
 */
final class Decimals {
    static final int MAX_DECIMALS = 6;

    /** Every scale divides this. */
    static final int MAX_SCALE = 1_000_000;

    private Decimals() {}

    /**
     * The least scale at which all the values are whole.
     *
     * @throws IllegalArgumentException if one has too many decimals
     */
    static int scale(double... values) {
        int scale = 1;
        for (double value : values) {
            if (value != Math.rint(value)) {
                double units = Math.rint(value * MAX_SCALE);
                if (!(Math.abs(value * MAX_SCALE - units) < 1e-4)) {
                    throw new IllegalArgumentException(
                            "a score may have at most " + MAX_DECIMALS + " decimals, unlike " + value);
                }
                scale = common(scale, MAX_SCALE / gcd(MAX_SCALE, (int) (units % MAX_SCALE)));
            }
        }
        return scale;
    }

    /** The least scale that is a multiple of both. */
    static int common(int scale, int other) {
        return scale / gcd(scale, other) * other;
    }

    static int gcd(int one, int other) {
        return BigInteger.valueOf(one).gcd(BigInteger.valueOf(other)).intValue();
    }

    /** A value in units of a scale. One beyond the range of int gives that range's end, which no scoring accepts. */
    static int units(double value, int scale) {
        return (int) Math.rint(value * scale);
    }

    /** A number of units in points, with as many decimals as any score at this scale needs. */
    static String text(int units, int scale) {
        if (scale == 1) {
            return Integer.toString(units);
        }
        BigDecimal unit = BigDecimal.ONE.divide(BigDecimal.valueOf(scale));
        return unit.multiply(BigDecimal.valueOf(units)).toPlainString();
    }
}
