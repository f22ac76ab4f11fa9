package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.team.CellFormat;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.scan.Gapless;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.sequence.Alphabet;

/**
 * A scoring as a Scan kernel of one cell type gets it. Costs beyond the cells' range are cut down to it: no score in
 * range can pay them either way.
 *
 * @param extend the cost of each further residue of a gap; in the bounding pass, of crossing a square
 * @param lowest the lowest substitution score
 * @param safe the highest result that no overflow can have come before
 */
record WavefrontScanCosts(
        CellFormat format,
        KernelVariant.Function function,
        Alphabet alphabet,
        int firstGap,
        int extend,
        int lowest,
        int safe) {
    private static final TeamShape ANY_BIN = new TeamShape(4, 4);

    static WavefrontScanCosts exact(ScanWork work, CellType cell) {
        CellFormat format = CellFormat.of(cell);
        if (Gapless.describes(work)) {
            int limit = format.limit();
            return new WavefrontScanCosts(
                    format,
                    KernelVariant.Function.GAPLESS,
                    work.scoring().alphabet(),
                    0,
                    0,
                    -limit,
                    limit - work.maxScore());
        }
        int extend = work.scoring().gapExtend();
        int first = work.scoring().gapOpen() + extend;
        // A gap's score falls to -first before it is extended once more.
        int limit = first + extend <= format.limit() ? format.limit() : format.limit() / 2;
        return new WavefrontScanCosts(
                format,
                KernelVariant.Function.SCAN,
                work.scoring().alphabet(),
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
        if (Gapless.describes(work) || open + extend - work.minScore() > format.limit() / 2) {
            return Optional.empty();
        }
        int carry = extend + Math.min(open, extend);
        return Optional.of(new WavefrontScanCosts(
                format,
                KernelVariant.Function.BOUND,
                work.scoring().alphabet(),
                open + extend,
                carry,
                work.minScore(),
                format.limit() - work.maxScore()));
    }

    /**
     * Whether the cells take the work's costs and hold a few of its best substitutions, without which nearly every target
     * would overflow.
     */
    boolean suit(ScanWork work) {
        boolean gapless = function == KernelVariant.Function.GAPLESS;
        long dearest = Math.max(gapless ? 0 : work.scoring().gapCost(1), -work.minScore());
        return (!gapless || safe > Gapless.ALWAYS_HELD)
                && format.takes(dearest)
                && safe >= format.limit() / 4
                && safe >= -lowest / 4 * 3;
    }

    KernelVariant variant(TeamShape bin) {
        return new KernelVariant(function, format.cell(), bin);
    }

    /** One of the kernels around the scan, for these cells. */
    KernelVariant withoutTeams(KernelVariant.Function support) {
        return new KernelVariant(support, format.cell(), ANY_BIN);
    }

    /** The code that fills up a pack. It scores 0 against every row. */
    int padding() {
        return alphabet.size();
    }

    /** The codes in a profile, with the padding. */
    int codes() {
        return alphabet.size() + 1;
    }

    /** The size of one query row's scores. */
    int rowBytes() {
        return codes() * format.bytes();
    }

    /** The cells that a warp steps through when its longest pack has so many columns. */
    long warpCells(TeamShape bin, int columns) {
        int columnsAStep = function == KernelVariant.Function.SCAN ? 1 : 2;
        return (columns + (bin.p() - 1L) * columnsAStep) * bin.k() * format.pack() * LaunchGrid.WARP;
    }

    int substitution(int score) {
        return Math.max(score, lowest);
    }

    int result(ByteBuffer best, int index) {
        int score = format.get(best, index);
        return score > safe ? ScanKernel.OVERFLOW : score;
    }
}
