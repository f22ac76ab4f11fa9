package org.swale.longpair.trace;

import org.jspecify.annotations.Nullable;
import org.swale.device.Shape;
import org.swale.device.shape.tile.TileKernel;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepRunner;
import org.swale.longpair.sweep.SweepState;
import org.swale.schedule.Scheduler;

/**
 * Finds the path in little memory. It steps back from block to block; each block that the path crosses is computed
 * again from its saved borders, in smaller blocks, until a {@link BlockTraceback} is reached. Every choice is made from exact
 * scores, so the path is the scalar aligner's however the matrix was cut.
 */
public final class Tracer implements BlockTracer {
    private final PairMatrix matrix;
    private final Scheduler scheduler;
    private final TileSizes sizes;
    private final long memory;
    /** Without a kernel the work goes to the scheduler; with one it is all done on the calling thread. */
    private final @Nullable TileKernel kernel;

    /** A tracer that takes at most {@code memory} bytes for each block. */
    public Tracer(PairMatrix matrix, Scheduler scheduler, TileSizes sizes, long memory) {
        this(matrix, scheduler, sizes, memory, null);
    }

    private Tracer(PairMatrix matrix, Scheduler scheduler, TileSizes sizes, long memory, @Nullable TileKernel kernel) {
        this.matrix = matrix;
        this.scheduler = scheduler;
        this.sizes = sizes;
        this.memory = memory;
        this.kernel = kernel;
    }

    @Override
    public PathSegment through(Region region, TileGrid coarse, TracePosition end) {
        int longer = Math.max(region.rows(), region.columns());
        if (longer <= sizes.longestOnOneKernel()) {
            if (kernel == null) {
                return Scheduler.await(scheduler.submit(
                        Shape.TILE,
                        own -> new Tracer(matrix, scheduler, sizes, memory, own).through(region, coarse, end)));
            }
            BlockTraceback block = new BlockTraceback(matrix, region, end);
            if (longer <= sizes.smallestTile()
                    || block.bytes() <= Math.min((long) Integer.BYTES * sizes.tracebackCells(), memory)) {
                return block.trace();
            }
        }
        TileGrid grid = coarse.finer(region, sizes).saving(region, matrix.scoring(), memory / 2);
        Sweep sweep = new Sweep(matrix, SweepState.start(matrix, region, grid), Sweep.Purpose.PATH, end.score());
        if (kernel == null) {
            SweepRunner.run(scheduler, sweep, () -> {});
        } else {
            sweep.runOn(kernel);
        }
        PathSegment inner = new Tracer(matrix, scheduler, sizes, memory / 2, kernel)
                .across(sweep.blocks(), end, region.column(), matrix.floored());
        return new PathSegment(
                inner.backwards(), inner.start(), inner.computedCells() + region.cells() - sweep.prunedCells());
    }
}
