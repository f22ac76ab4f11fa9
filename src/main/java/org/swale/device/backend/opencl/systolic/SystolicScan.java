package org.swale.device.backend.opencl.systolic;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.swale.alignment.Cell;
import org.swale.alignment.Mode;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.SequenceBlock;

/** Scan on the systolic array: the targets stay on the device while the queries pass one by one. */
record SystolicScan(SystolicArray array) implements ScanKernel {
    @Override
    public List<CellType> cellTypes(ScanWork work) {
        return array.cellTypes(Mode.LOCAL.ends(), work.scoring(), work.minScore(), work.maxScore());
    }

    @Override
    public int[][] scores(ScanWork work, CellType cell) {
        SequenceBlock targets = work.targets();
        int[][] scores = new int[work.queries().size()][targets.count()];
        if (work.cells() == 0) {
            return scores;
        }
        ByteBuffer codes = array.targets.host(targets.residues());
        for (int target = 0; target < targets.count(); target++) {
            codes.put(targets.get(target));
        }
        array.targets.upload(targets.residues());
        for (int query = 0; query < scores.length; query++) {
            QueryProfile profile = work.queries().get(query);
            if (profile.length() > 0) {
                Cell[] ends = ends(profile, work, cell);
                Arrays.setAll(scores[query], target -> {
                    int score = Math.max(ends[target].score(), 0);
                    return SystolicArray.overflows(cell, score, profile.max()) ? OVERFLOW : score;
                });
            }
        }
        return scores;
    }

    private Cell[] ends(QueryProfile query, ScanWork work, CellType cell) {
        array.table.upload(query.table());
        array.queries.upload(IntStream.range(0, query.length()).map(query::row).toArray());
        array.leftRight.reserve((query.length() + 1L) * SystolicArray.ENTRY_BYTES);
        List<SystolicArray.Placement> matrices = new ArrayList<>();
        int targetAt = 0;
        for (int columns : work.targets().lengths()) {
            matrices.add(new SystolicArray.Placement(0, query.length(), targetAt, columns, 0, 0, 0));
            targetAt += columns;
        }
        return array.run(matrices, cell, work.scoring(), Mode.LOCAL.ends().flags());
    }

    @Override
    public void close() {
        array.close();
    }
}
