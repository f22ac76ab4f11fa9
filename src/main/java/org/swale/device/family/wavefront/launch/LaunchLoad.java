package org.swale.device.family.wavefront.launch;

/**
 * The work in one launch.
 *
 * @param cells the matrix cells that it computes, without padding
 * @param busiestWarp the cells that its slowest warp steps through, with padding and those of its idle threads
 */
public record LaunchLoad(long cells, long busiestWarp) {
    /** For a kernel that computes no cells. */
    public static final LaunchLoad NONE = new LaunchLoad(0, 0);

    /** How long the launch takes alone on a card that runs so many warps at once, in cells of one warp. */
    public double time(int warps) {
        return Math.max((double) cells / warps, (double) busiestWarp);
    }
}
