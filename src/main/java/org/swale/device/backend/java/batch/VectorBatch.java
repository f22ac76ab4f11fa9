package org.swale.device.backend.java.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.device.family.lanes.batch.BatchLimits;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;

/** Batch on the Vector API: short DNA side by side, and everything else striped. */
public final class VectorBatch implements BatchKernel {
    private final Scratch scratch = new Scratch();
    private final int blockBytes;

    private VectorBatch(Parameters parameters) {
        blockBytes = parameters.number("block") << 10;
    }

    public static List<KernelFactory<BatchKernel>> factories() {
        ParameterSpace space = ParameterSpace.of(
                        Parameter.of("block", "KiB of a matrix that are kept whole", 1024, 256, 1024, 4096))
                .where(chosen -> chosen.number("block") <= 1 << 16);
        return List.of(new KernelFactory<BatchKernel>(Family.LANES, space, VectorBatch::new)
                .builtFrom(
                        "alignment/ScoreWalk.class",
                        "device/family/lanes/batch/ScoreTraceback.class",
                        "device/backend/java/batch/SideBySidePairs.class",
                        "device/backend/java/batch/StripedPairs.class",
                        "device/backend/java/batch/StripedShorts.class",
                        "device/backend/java/batch/StripedInts.class")
                .spending(13));
    }

    @Override
    public boolean takes(BatchWork work) {
        return true;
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
                found[pair] = striped.align(pair);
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
