package org.swale.pairs.convex;

import java.util.Objects;
import org.swale.alignment.Alignment;
import org.swale.device.GapKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.GapModel;

/** Aligns pairs under a convex gap model, on the calling thread. Thread-safe. */
public final class ConvexRoute {
    private final GapModel model;
    private final long bytesAThread;
    private volatile GapCosts costs;

    /** A route whose threads may each keep a matrix of {@code bytesAThread}. Larger ones take turns. */
    public ConvexRoute(GapModel model, long bytesAThread) {
        this.model = model;
        this.bytesAThread = bytesAThread;
        costs = costsUpTo(0);
    }

    /** Each pair's alignment. The pairs may be empty, and must have passed {@link GapKernel#requireFit}. */
    public Alignment[] align(BatchWork work) {
        Alignment[] found = new Alignment[work.count()];
        for (int pair = 0; pair < found.length; pair++) {
            int rows = work.queries().get(pair).length;
            int columns = work.targets().get(pair).length;
            GapCosts enough = costs;
            if (enough.rounded().length <= Math.max(rows, columns)) {
                enough = costsUpTo(Math.max(rows, columns));
                costs = enough;
            }
            if (work.needsPath() && GapKernel.cells(rows, columns) * GapKernel.BYTES_A_CELL > bytesAThread) {
                synchronized (this) {
                    found[pair] = new ConvexMatrix(work, pair, enough).align();
                }
            } else {
                found[pair] = new ConvexMatrix(work, pair, enough).align();
            }
        }
        return found;
    }

    private GapCosts costsUpTo(int longest) {
        return GapCosts.of(model, Objects.requireNonNull(model.convex()), longest);
    }
}
