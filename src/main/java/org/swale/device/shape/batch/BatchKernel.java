package org.swale.device.shape.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Kernel;

/**
 * Aligns many independent pairs. A kernel needs two forms: one that finds the best cell, for {@link BatchWork#ending},
 * and one that also keeps what a traceback needs, such as the four bits a cell of {@link Traceback#walk}.
 */
public interface BatchKernel extends Kernel {
    /** The cell types that suit the work's scoring and ends, narrowest first. The last never overflows. */
    List<CellType> cellTypes(BatchWork work);

    /** Whether the kernel takes some work, with its profiles and barred pairs. If not, the host's own kernel gets it. */
    default boolean takes(BatchWork work) {
        return work.isPlain();
    }

    /**
     * The scalar aligner's result for each pair, to the work's depth at least; null where the cells may not have held
     * it. Work of any amount may come, so the kernel splits it into launches that suit its device.
     *
     * @throws DeviceException.OutOfMemory to be given half the pairs at a time
     */
    @Nullable
    Alignment[] align(BatchWork work, CellType cell);
}
