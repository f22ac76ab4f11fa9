package org.swale.device.java;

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
import org.swale.scoring.QueryProfile;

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
