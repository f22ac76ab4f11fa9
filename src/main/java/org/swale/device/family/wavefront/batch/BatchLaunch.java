package org.swale.device.family.wavefront.batch;

import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.shape.batch.BatchWork;

/**
 * The pairs of one launch.
 *
 * @param pairs their numbers in the work, by falling steps, so that the teams of a group finish together
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record BatchLaunch(KernelVariant variant, int[] pairs, LaunchLoad load) {
    static BatchLaunch of(BatchWork work, KernelVariant variant, int[] pairs) {
        long cells = 0;
        for (int pair : pairs) {
            cells += work.cells(pair);
        }
        int steps = sizes(work, pairs[0], variant).steps();
        return new BatchLaunch(variant, pairs, new LaunchLoad(cells, variant.warpCells(steps)));
    }

    static PairSizes sizes(BatchWork work, int pair, KernelVariant variant) {
        return new PairSizes(work.queries().get(pair).length, work.targets().get(pair).length, variant.bin());
    }
}
