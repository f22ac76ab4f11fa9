package org.swale.cli.option;

import java.math.BigDecimal;
import org.swale.support.UsageException;

/** Reads the values of limits that may also be a word for no limit. */
final class LimitValues {
    private LimitValues() {}

    /** A whole number, or {@link Integer#MAX_VALUE} for {@code all}. */
    static int cap(String option, String text) {
        try {
            return text.equalsIgnoreCase("all") ? Integer.MAX_VALUE : Integer.parseInt(text);
        } catch (NumberFormatException notANumber) {
            throw new UsageException(option + " takes a whole number, or all, not '" + text + "'");
        }
    }

    static double evalue(String text) {
        return evalue("--evalue", text);
    }

    static double evalue(String flag, String text) {
        if (text.equalsIgnoreCase("inf") || text.equalsIgnoreCase("infinity")) {
            return Double.POSITIVE_INFINITY;
        }
        try {
            return new BigDecimal(text).doubleValue();
        } catch (NumberFormatException notANumber) {
            throw new UsageException(flag + " takes a number such as 1e-5, or inf, not '" + text + "'");
        }
    }
}
