package org.swale.pairs;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.device.BatchKernel;
import org.swale.device.BatchWork;
import org.swale.device.CellType;
import org.swale.device.DeviceException;
import org.swale.schedule.Task;

/** One bin of pairs on one kernel: narrow cells first, then wider ones for only the pairs that overflowed. */
final class BatchTask implements Task<BatchKernel, Alignment[]> {
    private final BatchWork work;
    private final int @Nullable [] scores;

    /** The scores, if they are known, spare a pair the cells that are too narrow for it. */
    BatchTask(BatchWork work, int @Nullable [] scores) {
        this.work = work;
        this.scores = scores;
    }

    @Override
    public Alignment[] run(BatchKernel kernel) {
        Alignment[] found = new Alignment[work.count()];
        List<CellType> cells = kernel.cellTypes(work);
        int[] open = new int[found.length];
        for (int width = 0; width < cells.size(); width++) {
            int limit = width == cells.size() - 1 ? Integer.MAX_VALUE : capacity(cells.get(width));
            int count = 0;
            for (int pair = 0; pair < found.length; pair++) {
                if (found[pair] == null && (scores == null || scores[pair] < limit)) {
                    open[count++] = pair;
                }
            }
            if (count > 0) {
                align(kernel, cells.get(width), Arrays.copyOf(open, count), found);
            }
        }
        if (Arrays.asList(found).contains(null)) {
            throw new DeviceException("its batch kernel overflowed its widest cells");
        }
        return found;
    }

    private void align(BatchKernel kernel, CellType cell, int[] pairs, Alignment[] found) {
        @Nullable Alignment[] some = kernel.align(pairs.length == found.length ? work : work.select(pairs), cell);
        for (int i = 0; i < pairs.length; i++) {
            Alignment one = some[i];
            if (one != null) {
                found[pairs[i]] = one;
            }
        }
    }

    /** No kernel holds this score in such cells. */
    private static int capacity(CellType cell) {
        return switch (cell) {
            case S8, S8X4 -> 255;
            case HALF2 -> 2049;
            case S16, S16X2 -> 65_535;
            case S32, F32 -> Integer.MAX_VALUE;
        };
    }
}
