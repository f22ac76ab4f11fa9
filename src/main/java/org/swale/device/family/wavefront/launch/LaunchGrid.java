package org.swale.device.family.wavefront.launch;

import org.swale.device.kernel.Parameters;

/** The shape of a launch. */
public record LaunchGrid(int groups, int groupSize) {
    private static final int WARP = 32;

    /** Room for some teams, in groups of the tuned size or one smaller group. */
    public static LaunchGrid of(int teams, int teamSize, Parameters parameters) {
        long threads = (long) teams * teamSize;
        int size = (int) Math.min(parameters.number("group"), (threads + WARP - 1) & -WARP);
        return new LaunchGrid((int) ((threads + size - 1) / size), size);
    }
}
