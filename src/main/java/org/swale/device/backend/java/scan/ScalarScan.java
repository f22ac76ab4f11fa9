package org.swale.device.backend.java.scan;

import java.util.List;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;

/** Scan with one lane: the scalar aligner itself. */
public final class ScalarScan implements ScanKernel {
    public static List<KernelFactory<ScanKernel>> factories() {
        return List.of(new KernelFactory<>(Family.LANES, ParameterSpace.of(), parameters -> new ScalarScan()));
    }

    @Override
    public List<CellType> cellTypes(ScanWork work) {
        return List.of(CellType.S32);
    }

    @Override
    public int[][] scores(ScanWork work, CellType cell) {
        int[][] scores = new int[work.queries().size()][work.targets().count()];
        for (int target = 0; target < work.targets().count(); target++) {
            byte[] codes = work.targets().get(target);
            for (int query = 0; query < scores.length; query++) {
                scores[query][target] = ScalarAligner.end(
                                work.queries().get(query), codes, work.scoring(), Mode.LOCAL.ends())
                        .score();
            }
        }
        return scores;
    }
}
