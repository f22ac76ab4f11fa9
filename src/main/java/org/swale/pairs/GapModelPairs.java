package org.swale.pairs;

import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.device.GapKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.schedule.Engine;
import org.swale.scoring.GapModel;

/** Aligns pairs under gap costs that are not affine. */
record GapModelPairs(Engine engine, GapModel model) {
    List<Alignment> align(BatchWork work) {
        double steps = 0;
        for (int pair = 0; pair < work.count(); pair++) {
            steps += GapKernel.steps(
                    work.queries().get(pair).length, work.targets().get(pair).length, model);
        }
        return engine.gapKernel(steps).align(work, model);
    }
}
