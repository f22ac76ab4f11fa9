package org.swale.bench;

import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.swale.support.TextTable;

/** Repeated measurements of one figure. */
public record Spread(double median, double min, double max, int count) {
    static Spread of(List<Double> values) {
        double[] all = values.stream().mapToDouble(Double::doubleValue).toArray();
        return new Spread(StatUtils.percentile(all, 50), StatUtils.min(all), StatUtils.max(all), all.length);
    }

    /** The rate of an amount of work that took these times. */
    Spread into(double amount) {
        return new Spread(amount / median, amount / max, amount / min, count);
    }

    /** The median, and half the range as a share of it. */
    @Override
    public String toString() {
        String range = count < 2 || median == 0 ? "" : " +-" + Math.round(50 * (max - min) / median) + "%";
        return TextTable.decimal(median) + range;
    }
}
