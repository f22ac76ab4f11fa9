package org.swale.device.shape.scan;

import java.util.Arrays;
import java.util.List;

/**
 * The targets with one query's highest values, in no particular order. A value is a score or an upper bound, or else
 * {@link ScanKernel#OVERFLOW}.
 *
 * @param highestLeftOut no target that is missing from the list has a higher value
 * @param exact whether the values that have not overflowed are scores
 */
public record TopValues(int[] targets, int[] values, int highestLeftOut, boolean exact) {
    /** Values are selected by a histogram, in whose last bin all the highest fall. */
    public static final int BINS = 1024;

    /** Every target's value, where the targets have the numbers from 0. */
    public static TopValues ofAll(int[] values, boolean exact) {
        int[] targets = new int[values.length];
        Arrays.setAll(targets, target -> target);
        return new TopValues(targets, values, -1, exact);
    }

    /** The lists of different targets as one. */
    public static TopValues join(List<TopValues> lists) {
        int count = lists.stream().mapToInt(list -> list.targets.length).sum();
        int[] targets = new int[count];
        int[] values = new int[count];
        int highestLeftOut = -1;
        boolean exact = true;
        int at = 0;
        for (TopValues list : lists) {
            System.arraycopy(list.targets, 0, targets, at, list.targets.length);
            System.arraycopy(list.values, 0, values, at, list.values.length);
            at += list.targets.length;
            highestLeftOut = Math.max(highestLeftOut, list.highestLeftOut);
            exact &= list.exact;
        }
        return new TopValues(targets, values, highestLeftOut, exact);
    }

    /** The highest value that is left out when all bins below a cut are. */
    public static int highestBelow(int cut) {
        return cut == BINS ? ScanKernel.OVERFLOW : cut - 1;
    }

    /** Adds each value to its bin of a histogram. */
    public static void count(int[] values, int[] bins) {
        for (int value : values) {
            bins[Math.min(value, BINS - 1)]++;
        }
    }

    /** The same targets in a numbering that has so many others before them. */
    public TopValues shifted(int others) {
        int[] numbers = new int[targets.length];
        Arrays.setAll(numbers, pick -> targets[pick] + others);
        return new TopValues(numbers, values, highestLeftOut, exact);
    }

    /** At most so many targets, by whole bins from the highest down to that of the floor. */
    public TopValues best(int wanted, int floor) {
        int[] bins = new int[BINS];
        count(values, bins);
        int cut = BINS;
        int taken = 0;
        while (cut > Math.max(0, Math.min(floor, BINS - 1)) && bins[cut - 1] <= wanted - taken) {
            taken += bins[--cut];
        }
        int[] keptTargets = new int[taken];
        int[] keptValues = new int[taken];
        for (int pick = 0, kept = 0; kept < taken; pick++) {
            if (Math.min(values[pick], BINS - 1) >= cut) {
                keptTargets[kept] = targets[pick];
                keptValues[kept++] = values[pick];
            }
        }
        return new TopValues(keptTargets, keptValues, Math.max(highestLeftOut, highestBelow(cut)), exact);
    }
}
