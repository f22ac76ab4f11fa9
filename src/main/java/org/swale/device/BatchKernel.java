package org.swale.device;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;

/** Aligns many independent pairs. */
public interface BatchKernel extends Kernel {
    /** The cell types that suit the work's scoring, narrowest first. The last never overflows. */
    List<CellType> cellTypes(BatchWork work);

    /** The scalar aligner's result for each pair, to the work's depth; null where the cells may not have held it. */
    @Nullable
    Alignment[] align(BatchWork work, CellType cell);
}
