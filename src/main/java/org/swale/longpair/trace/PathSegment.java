package org.swale.longpair.trace;

import java.io.Serializable;
import org.swale.alignment.Cigar;

/**
 * A stretch of path as a traceback finds it: its operations from last to first, and where they lead back to.
 *
 * @param computedCells the cells that kernels computed again to find it
 */
public record PathSegment(Cigar backwards, TracePosition start, long computedCells) implements Serializable {
    /** Adds the operations to a path that is being traced, and returns where it then stands. */
    TracePosition addTo(Cigar.Builder path) {
        for (int run = 0; run < backwards.runs(); run++) {
            path.add(backwards.operation(run), backwards.length(run));
        }
        return start;
    }
}
