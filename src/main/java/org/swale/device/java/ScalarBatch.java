package org.swale.device.java;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.ScalarAligner;
import org.swale.device.BatchKernel;
import org.swale.device.BatchWork;
import org.swale.device.CellType;
import org.swale.device.Family;
import org.swale.device.KernelFactory;
import org.swale.device.ParameterSpace;

/** Batch with one lane: the scalar aligner itself. */
final class ScalarBatch implements BatchKernel {
    static List<KernelFactory<BatchKernel>> factories() {
        return List.of(new KernelFactory<>(Family.LANES, ParameterSpace.of(), parameters -> new ScalarBatch()));
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return List.of(CellType.S32);
    }

    @Override
    public @Nullable Alignment[] align(BatchWork work, CellType cell) {
        Alignment[] alignments = new Alignment[work.queries().size()];
        Arrays.setAll(
                alignments,
                pair -> ScalarAligner.align(
                        work.queries().get(pair), work.targets().get(pair), work.scoring(), work.ends()));
        return alignments;
    }
}
