package org.swale.device.backend.java.frameshift;

import java.util.List;
import org.swale.alignment.FrameshiftAligner;
import org.swale.alignment.Recurrence;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.Scoring;

/** Scan with frameshifts: 8-bit cells in vector lanes where the scoring allows, and one pair at a time for the rest. */
public final class FrameshiftScan implements ScanKernel {
    private final boolean vector;

    /** A kernel that uses the Vector API only if {@code vector} is set. */
    public FrameshiftScan(boolean vector) {
        this.vector = vector;
    }

    @Override
    public List<CellType> cellTypes(ScanWork work) {
        return vector && fitsBytes(work) ? List.of(CellType.S8, CellType.S32) : List.of(CellType.S32);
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
        int shiftCost = ((Recurrence.Frameshifts) work.recurrence()).cost();
        if (cell == CellType.S8) {
            return new FrameshiftLanes(work, shiftCost).scores();
        }
        int[][] scores = new int[work.queries().size()][work.targets().count()];
        for (int target = 0; target < work.targets().count(); target++) {
            byte[] codes = work.targets().get(target);
            for (int query = 0; query < scores.length; query++) {
                byte[] codons = work.queries().get(query).codes();
                FrameshiftAligner aligner = vector
                        ? FrameshiftColumns.aligner(codons, codes, work.scoring(), shiftCost)
                        : new FrameshiftAligner(codons, codes, work.scoring(), shiftCost);
                scores[query][target] = aligner.end().score();
            }
        }
        return scores;
    }
}
