package org.swale.device.shape.scan;

import java.util.List;
import java.util.Optional;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Kernel;

/** Scores queries against a block of targets. Results are indexed {@code [query][target]}. */
public interface ScanKernel extends Kernel {
    /** Stands for a score that the cells may not have held. */
    int OVERFLOW = Integer.MAX_VALUE;

    /** The cell types that suit the work's scoring, narrowest first. The last never overflows. */
    List<CellType> cellTypes(ScanWork work);

    /** Exact scores, or {@link #OVERFLOW}. */
    int[][] scores(ScanWork work, CellType cell);

    /**
     * Upper bounds on the scores, or {@link #OVERFLOW}, by a pass that is cheaper than {@link #scores}. Empty where
     * this kernel has no such pass for the work's scoring.
     */
    default Optional<int[][]> bounds(ScanWork work) {
        return Optional.empty();
    }
}
