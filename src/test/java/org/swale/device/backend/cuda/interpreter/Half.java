package org.swale.device.backend.cuda.interpreter;

/** IEEE 754 binary16. A double holds any sum or product of halves exactly, so one rounding gives the exact result. */
final class Half {
    static final int CANONICAL_NAN = 0x7fff;

    private static final double[] VALUES = new double[1 << 16];

    static {
        for (int bits = 0; bits < 0x8000; bits++) {
            int exponent = bits >> 10;
            int fraction = bits & 0x3ff;
            double value = Math.scalb((double) (exponent == 0 ? 2 * fraction : 1024 + fraction), exponent - 25);
            if (exponent == 31) {
                value = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
            }
            VALUES[bits] = value;
            VALUES[bits | 0x8000] = -value;
        }
    }

    private Half() {}

    static double value(int bits) {
        return VALUES[bits & 0xffff];
    }

    /** Rounds to the nearest, ties to even. */
    static int bits(double value) {
        if (Double.isNaN(value)) {
            return CANONICAL_NAN;
        }
        int sign = (int) (Double.doubleToRawLongBits(value) >>> 48) & 0x8000;
        int exponent = Math.min(Math.max(Math.getExponent(value), -14), 16);
        double unit = Double.longBitsToDouble((long) (1023 + 10 - exponent) << 52);
        // A fraction that rounds up to 2,048 carries into the exponent, and from the last exponent into infinity.
        return sign | (int) Math.min(((exponent + 14) << 10) + Math.rint(Math.abs(value) * unit), 0x7c00);
    }
}
