package org.swale.device.backend.opencl.systolic;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Traceback;
import org.swale.device.family.systolic.SystolicLayout;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Matrix;

/** Batch on the systolic array: the device finds each end and writes the moves, and the host walks them. */
record SystolicBatch(SystolicArray array) implements BatchKernel {
    /** The moves of the pairs that go to the device together, unless one pair alone has more. */
    private static final long MOST_WORDS = 1 << 22;

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        Matrix matrix = work.scoring().substitutions();
        return array.cellTypes(work.ends(), work.scoring(), matrix.min(), matrix.max());
    }

    @Override
    public @Nullable Alignment[] align(BatchWork work, CellType cell) {
        @Nullable Alignment[] alignments = new Alignment[work.count()];
        for (int from = 0; from < alignments.length; ) {
            from = alignSome(work, cell, from, alignments);
        }
        return alignments;
    }

    /** Aligns as many pairs from index {@code from} on as have room for their moves, and returns the next pair's index. */
    private int alignSome(BatchWork work, CellType cell, int from, @Nullable Alignment[] alignments) {
        SystolicLayout layout = array.layout(cell);
        boolean path = work.needsPath();
        List<SystolicArray.Placement> matrices = new ArrayList<>();
        int to = from;
        int mostRows = 0;
        long words = 0;
        for (int queryAt = 0, targetAt = 0; to < work.count() && words < MOST_WORDS; to++) {
            int rows = work.queries().get(to).length;
            int columns = work.targets().get(to).length;
            matrices.add(new SystolicArray.Placement(queryAt, rows, targetAt, columns, 0, 0, (int) words));
            queryAt += rows;
            targetAt += columns;
            words += layout.words(rows, columns);
            mostRows = Math.max(mostRows, rows);
        }
        array.upload(
                work.scoring(), work.queries().subList(from, to), work.targets().subList(from, to));
        array.leftRight.reserve((mostRows + 1L) * SystolicArray.ENTRY_BYTES);
        array.moves.host(path ? words * Integer.BYTES : 1);
        int flags = work.ends().flags() | (path ? SystolicArray.KEEPS_MOVES : 0);
        Cell[] ends = array.run(matrices, cell, work.scoring(), flags);
        IntBuffer bits = path ? array.moves.download(words * Integer.BYTES).asIntBuffer() : IntBuffer.allocate(0);
        for (int pair = from; pair < to; pair++) {
            SystolicArray.Placement matrix = matrices.get(pair - from);
            Cell onEdges = work.ends().bestOnEdges(matrix.rows(), matrix.columns(), work.scoring());
            Cell end = onEdges.beats(ends[pair - from]) ? onEdges : ends[pair - from];
            if (!SystolicArray.overflows(
                    cell, end.score(), work.scoring().substitutions().max())) {
                alignments[pair] = path
                        ? Traceback.walk(
                                layout.moves(bits, matrix.movesAt(), matrix.rows(), matrix.columns()),
                                work.queries().get(pair),
                                work.targets().get(pair),
                                work.scoring().alphabet(),
                                work.ends(),
                                end)
                        : work.ending(end);
            }
        }
        return to;
    }

    @Override
    public void close() {
        array.close();
    }
}
