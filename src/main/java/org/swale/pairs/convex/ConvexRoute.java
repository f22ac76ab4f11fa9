package org.swale.pairs.convex;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Recurrence;
import org.swale.device.GapModelLimits;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.GapModel;

/** Aligns pairs under a convex gap model, on the calling thread. Thread-safe. */
public final class ConvexRoute {
    private final long bytesAThread;
    private volatile @Nullable GapCosts costs;

    /** A route for one gap model. Its threads may each keep a matrix of {@code bytesAThread}; larger ones take turns. */
    public ConvexRoute(long bytesAThread) {
        this.bytesAThread = bytesAThread;
    }

    /** A pair's alignment. It may be empty, and must have passed {@link GapModelLimits#requireFit}. */
    public Alignment align(BatchWork work, int pair) {
        int rows = work.queries().get(pair).length;
        int columns = work.targets().get(pair).length;
        GapCosts enough = costs;
        if (enough == null || enough.rounded().length <= Math.max(rows, columns)) {
            GapModel model = ((Recurrence.GapTable) work.recurrence()).model();
            enough = GapCosts.of(model, Objects.requireNonNull(model.convex()), Math.max(rows, columns));
            costs = enough;
        }
        if (work.needsPath() && GapModelLimits.cells(rows, columns) * GapModelLimits.BYTES_A_CELL > bytesAThread) {
            synchronized (this) {
                return new ConvexMatrix(work, pair, enough).align();
            }
        }
        return new ConvexMatrix(work, pair, enough).align();
    }
}
