package org.swale.longpair.trace;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cigar;
import org.swale.device.Shape;
import org.swale.device.shape.tile.TileKernel;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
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
final class Tracer {
    private final PairMatrix matrix;
    private final Scheduler scheduler;
    private final TileSizes sizes;
    private final LongAdder computed = new LongAdder();

    Tracer(PairMatrix matrix, Scheduler scheduler, TileSizes sizes) {
        this.matrix = matrix;
        this.scheduler = scheduler;
        this.sizes = sizes;
    }

    /** The cells that kernels have computed again so far. */
    long computedCells() {
        return computed.sum();
    }

    /** Traces back from a position until the path reaches {@code column}, leaves the blocks' region, or starts. */
    PathSegment across(SavedBlocks blocks, TracePosition from, int column, long memory) {
        return walk(blocks, from, column, memory, null);
    }

    /** Without a kernel the work goes to the scheduler; with one it is all done on this thread. */
    private PathSegment walk(
            SavedBlocks blocks, TracePosition from, int column, long memory, @Nullable TileKernel kernel) {
        Cigar.Builder path = new Cigar.Builder();
        TracePosition at = from;
        while (at.column() > column && at.isInside(blocks.region(), matrix.floored())) {
            Region part = blocks.block(blocks.holding(at.row(), at.column())).endingAt(at.row(), at.column());
            at = through(part, blocks.grid(), at, memory, kernel).addTo(path);
        }
        return new PathSegment(path.build(), at);
    }

    private PathSegment through(
            Region region, TileGrid coarse, TracePosition end, long memory, @Nullable TileKernel kernel) {
        int longer = Math.max(region.rows(), region.columns());
        if (longer <= sizes.longestOnOneKernel()) {
            if (kernel == null) {
                return Scheduler.await(scheduler.submit(Shape.TILE, own -> through(region, coarse, end, memory, own)));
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
        computed.add(region.cells() - sweep.prunedCells());
        return walk(sweep.blocks(), end, region.column(), memory / 2, kernel);
    }
}
