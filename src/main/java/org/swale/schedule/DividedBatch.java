package org.swale.schedule;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;

/** The Batch kernel that one task sees: its slot's own, with the work cut by pairs where that is needed. */
final class DividedBatch implements BatchKernel {
    private final Slot slot;
    private int length = -1;

    DividedBatch(Slot slot) {
        this.slot = slot;
    }

    @Override
    public boolean takes(BatchWork work) {
        return own(work).takes(work);
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return cellTypes(own(work), work);
    }

    @Override
    public @Nullable Alignment[] align(BatchWork work, CellType cell) {
        BatchKernel own = own(work);
        return slot.whole(
                Shape.BATCH,
                work.cells(),
                () -> align(own, work, cell),
                () -> divided(work, CellChoice.of(cell, cellTypes(own, work))));
    }

    private static List<CellType> cellTypes(BatchKernel kernel, BatchWork work) {
        return kernel.takes(work) ? kernel.cellTypes(work) : List.of(CellType.S32);
    }

    /** Work that was begun on one device may be finished on another, whose kernel does not take it. */
    private static @Nullable Alignment[] align(BatchKernel kernel, BatchWork work, CellType cell) {
        if (kernel.takes(work)) {
            return kernel.align(work, cell);
        }
        Alignment[] alignments = new Alignment[work.count()];
        Arrays.setAll(alignments, work::alignByScalar);
        return alignments;
    }

    /** The slot's kernel. The lengths in a task's first call choose the tuning for all its calls. */
    private BatchKernel own(BatchWork work) {
        if (length < 0) {
            long residues = 0;
            for (byte[] target : work.targets()) {
                residues += target.length;
            }
            length = (int) (residues / Math.max(1, work.targets().size()));
        }
        return slot.kernel(Shape.BATCH, work.recurrence(), length);
    }

    private @Nullable Alignment[] divided(BatchWork work, CellChoice choice) {
        @Nullable Alignment[] alignments = new Alignment[work.queries().size()];
        SplittableCall.Part<BatchKernel> part = (kernel, from, to) -> {
            BatchWork some = work.slice(from, to);
            System.arraycopy(
                    align(kernel, some, choice.among(cellTypes(kernel, some))), 0, alignments, from, to - from);
        };
        slot.complete(new SplittableCall<>(slot, Shape.BATCH, length, alignments.length, work::cells, part)
                .under(work.recurrence()));
        return alignments;
    }
}
