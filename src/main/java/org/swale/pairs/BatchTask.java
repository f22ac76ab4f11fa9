package org.swale.pairs;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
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
        List<CellType> cells = kernel.cellTypes(work);
        @Nullable Alignment[] found = scores == null ? kernel.align(work, cells.get(0)) : new Alignment[work.count()];
        int[] open = open(found, Integer.MAX_VALUE);
        for (int width = scores == null ? 1 : 0; width < cells.size() && open.length > 0; width++) {
            int[] pairs = width == cells.size() - 1 ? open : open(found, capacity(cells.get(width)));
            if (pairs.length > 0) {
                @Nullable Alignment[] some = kernel.align(work.select(pairs), cells.get(width));
                for (int i = 0; i < pairs.length; i++) {
                    found[pairs[i]] = some[i];
                }
                open = open(found, Integer.MAX_VALUE);
            }
        }
        if (open.length > 0) {
            throw new DeviceException("its batch kernel overflowed its widest cells");
        }
        return found;
    }

    /** The pairs that have no result yet, and are not known to score above a limit. */
    private int[] open(@Nullable Alignment[] found, int limit) {
        int[] pairs = new int[found.length];
        int count = 0;
        for (int pair = 0; pair < found.length; pair++) {
            if (found[pair] == null && (scores == null || scores[pair] <= limit)) {
                pairs[count++] = pair;
            }
        }
        return Arrays.copyOf(pairs, count);
    }

    /** No kernel holds a higher score in such cells. */
    private static int capacity(CellType cell) {
        return switch (cell) {
            case S8, S8X4 -> 254;
            case HALF2 -> 2048;
            case S16, S16X2 -> 65_534;
            case S32, F32 -> Integer.MAX_VALUE;
        };
    }
}
