package org.swale.device.java;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.device.BatchKernel;
import org.swale.device.BatchLimits;
import org.swale.device.BatchWork;
import org.swale.device.CellType;
import org.swale.device.Family;
import org.swale.device.KernelFactory;
import org.swale.device.Parameter;
import org.swale.device.ParameterSpace;
import org.swale.device.Parameters;

/** Batch on the Vector API: short DNA side by side, and everything else striped. */
final class VectorBatch implements BatchKernel {
    private final Scratch scratch = new Scratch();
    private final int blockBytes;

    private VectorBatch(Parameters parameters) {
        blockBytes = parameters.number("block") << 10;
    }

    static List<KernelFactory<BatchKernel>> factories() {
        ParameterSpace space = ParameterSpace.of(
                        Parameter.of("block", "KiB of a matrix that are kept whole", 1024, 256, 1024, 4096))
                .where(chosen -> chosen.number("block") <= 1 << 16);
        return List.of(new KernelFactory<BatchKernel>(Family.LANES, space, VectorBatch::new)
                .builtFrom(
                        "device/KeptCells.class",
                        "device/java/SideBySidePairs.class",
                        "device/java/StripedPairs.class",
                        "device/java/StripedShorts.class",
                        "device/java/StripedInts.class")
                .spending(13));
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return BatchLimits.of(work).stepsWithin(StripedShorts.STEP)
                ? List.of(CellType.S16, CellType.S32)
                : List.of(CellType.S32);
    }

    @Override
    public @Nullable Alignment[] align(BatchWork work, CellType cell) {
        @Nullable Alignment[] found = new Alignment[work.count()];
        boolean sideBySide = cell == CellType.S16 && BatchLimits.of(work).allowSideBySide();
        SideBySidePairs lanes = new SideBySidePairs(work, scratch);
        for (int from = 0; sideBySide && from < found.length; from += SideBySidePairs.LANES) {
            lanes.align(from, Math.min(from + SideBySidePairs.LANES, found.length), found);
        }
        StripedPairs striped =
                cell == CellType.S16 ? new StripedShorts(work, scratch, blockBytes) : new StripedInts(work, blockBytes);
        for (int pair = 0; pair < found.length; pair++) {
            if (found[pair] == null) {
                found[pair] =
                        striped.align(work.queries().get(pair), work.targets().get(pair));
            }
        }
        return found;
    }

    /** Cells that outlive a call, so that they stay in the cache. Growing loses the content. */
    static final class Scratch {
        private short[] shorts = new short[0];

        short[] shorts(int count) {
            if (count > shorts.length) {
                shorts = new short[count + count / 4];
            }
            return shorts;
        }
    }
}
