package org.swale.device.column;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's vector kernels for a {@link ColumnScoring}.
 *
 * @param columns the column kernels, narrowest cells first
 * @param strips the strip kernel, if the scores suit one
 */
public record VectorKernels(
        List<ColumnKernel> columns, @Nullable StripKernel strips) {
    public static final VectorKernels NONE = new VectorKernels(List.of(), null);

    /** Scalar code fills this many cells in about the time that vector code needs to be loaded and compiled. */
    public static final long WARM_UP_CELLS = 1 << 26;

    public boolean isEmpty() {
        return columns.isEmpty();
    }
}
