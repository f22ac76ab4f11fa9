package org.swale.schedule;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.KeepingScanKernel;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;

/** Exact results at the least cost: narrow cells first, and wider ones for only the pairs that overflow. */
public final class Widening {
    private Widening() {}

    /** The exact scores, indexed {@code [query][target]}. */
    public static int[][] scores(ScanKernel kernel, ScanWork work) {
        return scores(kernel, work, 0);
    }

    /** The same, without trying so many of the narrowest cell types. */
    public static int[][] scores(ScanKernel kernel, ScanWork work, int skipped) {
        List<CellType> cells = kernel.cellTypes(work);
        int first = Math.min(skipped, cells.size() - 1);
        int[][] scores = kernel.scores(work, cells.get(first));
        for (int query = 0; query < scores.length; query++) {
            int[] row = scores[query];
            for (CellType cell : cells.subList(first + 1, cells.size())) {
                int[] overflowed = indexes(row.length, target -> row[target] == ScanKernel.OVERFLOW);
                if (overflowed.length == 0) {
                    break;
                }
                ScanWork again = work.with(
                        List.of(work.queries().get(query)), work.targets().select(overflowed));
                int[] wider = kernel.scores(again, cell)[0];
                for (int i = 0; i < wider.length; i++) {
                    row[overflowed[i]] = wider[i];
                }
            }
        }
        return scores;
    }

    /** The exact scores of each query's chosen targets. What overflows runs again for all the queries together. */
    static int[][] scores(KeepingScanKernel kernel, RescoreWork work) {
        List<CellType> cells = kernel.cellTypes(work.withoutTargets());
        int[][] scores = kernel.rescore(work, cells.get(0));
        for (CellType cell : cells.subList(1, cells.size())) {
            int[][] overflowed = new int[scores.length][];
            int[][] chosen = new int[scores.length][];
            for (int query = 0; query < scores.length; query++) {
                int[] row = scores[query];
                int[] targets = work.chosen()[query];
                overflowed[query] = indexes(row.length, pick -> row[pick] == ScanKernel.OVERFLOW);
                chosen[query] = Arrays.stream(overflowed[query])
                        .map(pick -> targets[pick])
                        .toArray();
            }
            RescoreWork again = work.choosing(chosen);
            if (again.pairs() == 0) {
                break;
            }
            int[][] wider = kernel.rescore(again, cell);
            for (int query = 0; query < scores.length; query++) {
                for (int i = 0; i < wider[query].length; i++) {
                    scores[query][overflowed[query][i]] = wider[query][i];
                }
            }
        }
        return scores;
    }

    /**
     * Every pair's alignment.
     *
     * @param scores each pair's score if that is known, which spares it the cells that are too narrow
     */
    public static Alignment[] alignments(BatchKernel kernel, BatchWork work, int @Nullable [] scores) {
        List<CellType> cells = kernel.cellTypes(work);
        @Nullable Alignment[] found = new Alignment[work.count()];
        for (int width = 0; width < cells.size(); width++) {
            int limit = width == cells.size() - 1 ? Integer.MAX_VALUE : capacity(cells.get(width));
            int[] pairs =
                    indexes(found.length, pair -> found[pair] == null && (scores == null || scores[pair] <= limit));
            if (pairs.length > 0) {
                @Nullable
                Alignment[] some =
                        kernel.align(pairs.length == found.length ? work : work.select(pairs), cells.get(width));
                for (int i = 0; i < pairs.length; i++) {
                    found[pairs[i]] = some[i];
                }
            }
        }
        if (Arrays.asList(found).contains(null)) {
            throw new DeviceException("its batch kernel overflowed its widest cells");
        }
        return found;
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

    /** The numbers below {@code count} that pass a test. Few usually do, so the array starts small. */
    private static int[] indexes(int count, IntPredicate wanted) {
        int[] found = new int[16];
        int size = 0;
        for (int index = 0; index < count; index++) {
            if (wanted.test(index)) {
                found = size < found.length ? found : Arrays.copyOf(found, Math.min(count, 8 * size));
                found[size++] = index;
            }
        }
        return Arrays.copyOf(found, size);
    }
}
