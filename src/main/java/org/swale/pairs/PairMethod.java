package org.swale.pairs;

import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.device.shape.batch.BatchWork;
import org.swale.support.Internal;

/** A way of aligning encoded pairs on the plus strand, in place of the exact affine one. Thread-safe. */
@Internal
public interface PairMethod {
    /** Each pair's alignment, with gaps placed left. Pairs of any size may come, empty ones too. */
    List<Alignment> align(BatchWork work);
}
