package org.swale.device.family.wavefront.launch;

/** A row of groups, each of so many threads, which is a multiple of {@link #WARP}. */
public record LaunchGrid(int groups, int groupSize) {
    /** The threads that a card runs in step. */
    public static final int WARP = 32;
}
