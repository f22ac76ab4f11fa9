package org.swale.report.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Fractions, E-values and bit scores, as BLAST prints them. */
public final class Numbers {
    /** A lower E-value is printed as 0. */
    public static final double LEAST_EVALUE = 1e-180;

    private static final MathContext SIX_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);
    private static final int[] POWERS = {1, 10, 100, 1000};

    private Numbers() {}

    /** A share in percent; 0 of 0 is 0. */
    public static TextBuffer percent(TextBuffer text, int part, int whole, int decimals) {
        fixed(text, whole == 0 ? 0 : (double) part / whole * 100, decimals);
        return text;
    }

    public static void evalue(TextBuffer text, double evalue) {
        if (evalue < LEAST_EVALUE) {
            text.put("0.0");
        } else if (evalue < 0.0009) {
            scientific(text, evalue, 2);
        } else if (evalue < 0.1) {
            fixed(text, evalue, 3);
        } else if (evalue < 1) {
            fixed(text, evalue, 2);
        } else {
            fixed(text, evalue, evalue < 10 ? 1 : 0);
        }
    }

    /** An E-value as in BLAST's format 0, where a small one has a single digit. */
    public static void shortEvalue(TextBuffer text, double evalue) {
        if (evalue >= LEAST_EVALUE && evalue < 0.0009) {
            scientific(text, evalue, 0);
        } else {
            evalue(text, evalue);
        }
    }

    /** C's {@code %g}. */
    public static String general(double value) {
        BigDecimal rounded = BigDecimal.valueOf(value).round(SIX_DIGITS).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent >= -4 && exponent < SIX_DIGITS.getPrecision()) {
            return rounded.toPlainString();
        }
        return rounded.scaleByPowerOfTen(-exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }

    public static void bitScore(TextBuffer text, double bits) {
        if (bits > 99_999) {
            scientific(text, bits, 3);
        } else if (bits > 99.9) {
            text.number((int) bits);
        } else {
            fixed(text, bits, 1);
        }
    }

    /** C's {@code %.Nf}, for up to three decimals. */
    static void fixed(TextBuffer text, double value, int decimals) {
        int power = POWERS[decimals];
        double scaled = value * power;
        double rounded = Math.rint(scaled);
        // The product's own rounding can make or hide a tie, so the exact value decides those.
        if (value < 0 || scaled >= Integer.MAX_VALUE || Math.abs(scaled - rounded) == 0.5) {
            text.put(new BigDecimal(value)
                    .setScale(decimals, RoundingMode.HALF_EVEN)
                    .toPlainString());
            return;
        }
        text.number((int) rounded / power);
        if (decimals > 0) {
            text.put('.').digits((int) rounded % power, decimals);
        }
    }

    /** C's {@code %.Ne}, for a positive value and up to three decimals. */
    static void scientific(TextBuffer text, double value, int decimals) {
        int power = POWERS[decimals];
        int exponent = (int) Math.floor(StrictMath.log10(value));
        int mantissa = (int) Math.rint(value / StrictMath.pow(10, exponent - decimals));
        if (mantissa >= 10 * power) {
            mantissa /= 10;
            exponent++;
        }
        text.number(mantissa / power).put(decimals > 0 ? "." : "").digits(mantissa % power, decimals);
        text.put('e').put(exponent < 0 ? '-' : '+').digits(Math.abs(exponent), Math.abs(exponent) < 100 ? 2 : 3);
    }
}
