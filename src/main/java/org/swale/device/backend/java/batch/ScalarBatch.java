package org.swale.device.backend.java.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.ScalarAligner;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.QueryProfile;

/** Batch with one lane: the scalar aligner itself. */
public final class ScalarBatch implements BatchKernel {
    public static List<KernelFactory<BatchKernel>> factories() {
        return List.of(new KernelFactory<>(Family.LANES, ParameterSpace.of(), parameters -> new ScalarBatch()));
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return List.of(CellType.S32);
    }

    @Override
    public @Nullable Alignment[] align(BatchWork work, CellType cell) {
        Alignment[] alignments = new Alignment[work.count()];
        for (int pair = 0; pair < alignments.length; pair++) {
            QueryProfile query =
                    new QueryProfile(work.queries().get(pair), work.scoring().substitutions());
            byte[] target = work.targets().get(pair);
            alignments[pair] = work.needsPath()
                    ? ScalarAligner.align(query, target, work.scoring(), work.ends())
                    : work.ending(ScalarAligner.end(query, target, work.scoring(), work.ends()));
        }
        return alignments;
    }
}
