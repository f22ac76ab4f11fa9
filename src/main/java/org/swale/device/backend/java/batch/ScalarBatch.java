package org.swale.device.backend.java.batch;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;

/** Batch with one lane: the scalar aligner itself. */
public final class ScalarBatch implements BatchKernel {
    public static List<KernelFactory<BatchKernel>> factories() {
        return List.of(new KernelFactory<>(Family.LANES, ParameterSpace.of(), parameters -> new ScalarBatch()));
    }

    @Override
    public boolean takes(BatchWork work) {
        return true;
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return List.of(CellType.S32);
    }

    @Override
    public @Nullable Alignment[] align(BatchWork work, CellType cell) {
        Alignment[] alignments = new Alignment[work.count()];
        Arrays.setAll(alignments, work::alignByScalar);
        return alignments;
    }
}
