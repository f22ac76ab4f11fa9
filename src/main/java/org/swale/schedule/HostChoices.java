package org.swale.schedule;

/**
 * The host's own tunables, which choose between routes that give the same result. {@code swale autotune} sets them.
 *
 * @param mostRescored a search stops bounding once this share of its cells has to be computed again
 * @param batchCellNanos what a cell is taken to cost a Batch kernel; the more it costs, the more pairs go to the route of similar pairs
 */
public record HostChoices(double mostRescored, double batchCellNanos) {
    public static final HostChoices DEFAULTS = new HostChoices(0.4, 0.08);
}
