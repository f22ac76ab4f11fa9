package org.swale.report.text;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Fractions, E-values and bit scores, as BLAST prints them. */
public final class Numbers {
    private static final int[] POWERS = {1, 10, 100, 1000};

    private Numbers() {}

    /** A share in percent; 0 of 0 is 0. */
    public static TextBuffer percent(TextBuffer text, int part, int whole, int decimals) {
        fixed(text, whole == 0 ? 0 : (double) part / whole * 100, decimals);
        return text;
    }

    public static void evalue(TextBuffer text, double evalue) {
        if (evalue < 1e-180) {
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

    /** C's {@code %.Ne}, for a positive value and one to three decimals. */
    static void scientific(TextBuffer text, double value, int decimals) {
        int power = POWERS[decimals];
        int exponent = (int) Math.floor(StrictMath.log10(value));
        int mantissa = (int) Math.rint(value / StrictMath.pow(10, exponent - decimals));
        if (mantissa >= 10 * power) {
            mantissa /= 10;
            exponent++;
        }
        text.number(mantissa / power).put('.').digits(mantissa % power, decimals);
        text.put('e').put(exponent < 0 ? '-' : '+').digits(Math.abs(exponent), Math.abs(exponent) < 100 ? 2 : 3);
    }
}
