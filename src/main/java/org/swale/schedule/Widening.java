package org.swale.schedule;

import java.util.List;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;

/** Exact Scan scores at the least cost: narrow cells first, and wider ones for only the pairs that overflow. */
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
            for (CellType cell : cells.subList(first + 1, cells.size())) {
                int[] overflowed = overflowed(scores[query]);
                if (overflowed.length == 0) {
                    break;
                }
                ScanWork again = new ScanWork(
                        List.of(work.queries().get(query)), work.targets().select(overflowed), work.scoring());
                int[] wider = kernel.scores(again, cell)[0];
                for (int i = 0; i < wider.length; i++) {
                    scores[query][overflowed[i]] = wider[i];
                }
            }
        }
        return scores;
    }

    private static int[] overflowed(int[] scores) {
        int count = 0;
        for (int score : scores) {
            count += score == ScanKernel.OVERFLOW ? 1 : 0;
        }
        int[] targets = new int[count];
        for (int target = 0, found = 0; found < count; target++) {
            if (scores[target] == ScanKernel.OVERFLOW) {
                targets[found++] = target;
            }
        }
        return targets;
    }
}
