package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.team.CellFormat;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;

/**
 * A scoring as a Scan kernel of one cell type gets it. Costs beyond the cells' range are cut down to it: no score in
 * range can pay them either way.
 *
 * @param lowest the lowest substitution score
 * @param safe the highest result that no overflow can have come before
 */
record WavefrontScanCosts(
        CellFormat format, KernelVariant.Function function, int open, int extend, int lowest, int safe) {
    static WavefrontScanCosts exact(ScanWork work, CellType cell) {
        CellFormat format = CellFormat.of(cell);
        int extend = work.scoring().gapExtend();
        int first = work.scoring().gapOpen() + extend;
        // A gap's score falls to -first before it is extended once more.
        int limit = first + extend <= format.limit() ? format.limit() : format.limit() / 2;
        return new WavefrontScanCosts(
                format,
                KernelVariant.Function.SCAN,
                Math.min(first, limit),
                Math.min(extend, limit),
                -limit,
                limit - work.maxScore());
    }

    /** For the bound that {@code device.family.lanes.scan.ScanCosts} proves. Empty unless the costs leave most of the range. */
    static Optional<WavefrontScanCosts> bounding(ScanWork work, CellType cell) {
        CellFormat format = CellFormat.of(cell);
        int open = work.scoring().gapOpen();
        int extend = work.scoring().gapExtend();
        if (open + extend - work.minScore() > format.limit() / 2) {
            return Optional.empty();
        }
        int carry = extend + Math.min(open, extend);
        return Optional.of(new WavefrontScanCosts(
                format,
                KernelVariant.Function.BOUND,
                open + extend,
                carry,
                work.minScore(),
                format.limit() - work.maxScore()));
    }

    /** Whether the cells hold a few of the best substitutions, without which nearly every target would overflow. */
    boolean isUseful() {
        return safe >= format.limit() / 4 && safe >= -lowest / 4 * 3;
    }

    int substitution(int score) {
        return Math.max(score, lowest);
    }

    int result(ByteBuffer best, int index) {
        int score = format.get(best, index);
        return score > safe ? ScanKernel.OVERFLOW : score;
    }
}
