package org.swale.device.backend.java.frameshift;

import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.FrameshiftAligner;
import org.swale.alignment.Recurrence;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;

/** Batch with frameshifts: one pair at a time, in {@link FrameshiftColumns}. */
public final class FrameshiftBatch implements BatchKernel {
    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return List.of(CellType.S32);
    }

    @Override
    public Alignment[] align(BatchWork work, CellType cell) {
        int shiftCost = ((Recurrence.Frameshifts) work.recurrence()).cost();
        Alignment[] found = new Alignment[work.count()];
        for (int pair = 0; pair < found.length; pair++) {
            FrameshiftAligner aligner = FrameshiftColumns.aligner(
                    work.queries().get(pair), work.targets().get(pair), work.scoring(), shiftCost);
            found[pair] = work.needsPath() ? aligner.align() : work.ending(aligner.end());
        }
        return found;
    }
}
