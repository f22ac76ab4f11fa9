package org.swale.device.backend.java.frameshift;

import java.util.List;
import org.swale.alignment.FrameshiftAligner;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.Scoring;

/** Scan with frameshifts: 8-bit cells in vector lanes where the scoring allows, and the scalar aligner for the rest. */
public final class FrameshiftScan implements ScanKernel {
    /** Until this many cells have come, scalar code is done before the JIT compiler would be with the vector code. */
    private static final long WARM_UP_CELLS = 1 << 26;

    private final int shiftCost;
    private long cellsSoFar;

    public FrameshiftScan(int shiftCost) {
        this.shiftCost = shiftCost;
    }

    @Override
    public List<CellType> cellTypes(ScanWork work) {
        boolean worthIt = cellsSoFar + work.cells() >= WARM_UP_CELLS;
        return worthIt && fitsBytes(work) && JavaDevice.vectorObstacle().isEmpty()
                ? List.of(CellType.S8, CellType.S32)
                : List.of(CellType.S32);
    }

    /** Bytes wrap round, so they need room for a substitution above the highest score and for two gap steps below 0. */
    static boolean fitsBytes(ScanWork work) {
        Scoring scoring = work.scoring();
        return work.maxScore() <= Byte.MAX_VALUE / 2
                && work.minScore() >= Byte.MIN_VALUE
                && -scoring.gapCost(2) >= Byte.MIN_VALUE;
    }

    @Override
    public int[][] scores(ScanWork work, CellType cell) {
        cellsSoFar += work.cells();
        if (cell == CellType.S8) {
            return new FrameshiftLanes(work, shiftCost).scores();
        }
        int[][] scores = new int[work.queries().size()][work.targets().count()];
        for (int target = 0; target < work.targets().count(); target++) {
            byte[] codes = work.targets().get(target);
            for (int query = 0; query < scores.length; query++) {
                scores[query][target] = new FrameshiftAligner(
                                work.queries().get(query).codes(), codes, work.scoring(), shiftCost)
                        .end()
                        .score();
            }
        }
        return scores;
    }
}
