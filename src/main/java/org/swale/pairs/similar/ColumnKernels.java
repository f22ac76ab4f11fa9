package org.swale.pairs.similar;

import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.swale.device.column.ColumnKernel;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.SavedColumn;
import org.swale.device.column.ScalarColumns;
import org.swale.device.column.StripKernel;
import org.swale.device.column.VectorKernels;

/** One thread's column kernels. It picks the fastest that a column fits in. */
final class ColumnKernels {
    /** Scalar code fills fewer rows than this sooner than vectors do. */
    private static final int FEW_ROWS = 20;

    /** The source of vector kernels is asked again after this many cells. */
    private static final long ASKING_CELLS = 1 << 20;

    private final ColumnKernel scalar;
    private final LongFunction<VectorKernels> source;
    private VectorKernels vectors;
    private byte[] query = new byte[0];
    private long cells;
    private long cellsTold;

    /**
     * Kernels for a scoring.
     *
     * @param source given the cells filled since it was last asked, the vector kernels; none while
     *     the work is too little to pay for their warm-up
     */
    ColumnKernels(ColumnScoring rules, LongFunction<VectorKernels> source) {
        this.source = source;
        scalar = new ScalarColumns(rules);
        vectors = source.apply(0);
    }

    void begin(byte[] queryCodes) {
        query = queryCodes;
        scalar.begin(query);
        for (ColumnKernel kernel : vectors.columns()) {
            kernel.begin(query);
        }
    }

    ColumnKernel scalar() {
        return scalar;
    }

    @Nullable
    StripKernel strips() {
        return vectors.strips();
    }

    /** Notes that some cells were filled. */
    void count(long more) {
        cells += more;
        if (vectors.isEmpty() && cells >= ASKING_CELLS) {
            vectors = source.apply(cells);
            cellsTold += cells;
            cells = 0;
            begin(query);
        }
    }

    boolean hasVectors() {
        return !vectors.isEmpty();
    }

    /** Whether vector kernels are at hand, or may be once there has been enough work. */
    boolean mayHaveVectors() {
        return !vectors.isEmpty() || cellsTold < VectorKernels.WARM_UP_CELLS;
    }

    /** Whether no other kernel is likely to be much faster on so many rows. */
    @SuppressWarnings("ReferenceEquality")
    boolean suits(ColumnKernel kernel, int rows) {
        return vectors.isEmpty()
                || (kernel == scalar
                        ? rows < 2 * FEW_ROWS
                        : kernel == vectors.columns().get(0));
    }

    /** A kernel that holds the column, and has room for a next one that ends at {@code lastRow}. */
    ColumnKernel load(SavedColumn column, int lastRow) {
        if (lastRow - column.first() >= FEW_ROWS) {
            for (ColumnKernel kernel : vectors.columns()) {
                if (kernel.load(column, lastRow)) {
                    return kernel;
                }
            }
        }
        scalar.load(column, lastRow);
        return scalar;
    }
}
