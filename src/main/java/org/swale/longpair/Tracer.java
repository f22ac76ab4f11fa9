package org.swale.longpair;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cigar;
import org.swale.device.Shape;
import org.swale.device.TileKernel;
import org.swale.schedule.Scheduler;

/**
 * Finds the path in little memory. It steps back from block to block; each block that the path crosses is computed
 * again from its saved borders, in smaller blocks, until a {@link Leaf} is reached. Every choice is made from exact
 * scores, so the path is the scalar aligner's however the matrix was cut.
 */
final class Tracer {
    private final Problem problem;
    private final Scheduler scheduler;
    private final Sizes sizes;
    private final LongAdder computed = new LongAdder();

    Tracer(Problem problem, Scheduler scheduler, Sizes sizes) {
        this.problem = problem;
        this.scheduler = scheduler;
        this.sizes = sizes;
    }

    /** The cells that kernels have computed again so far. */
    long computedCells() {
        return computed.sum();
    }

    /** The path from a position back to a column, or to where it leaves the blocks or starts. */
    Piece across(Blocks blocks, Position from, int column, long memory) {
        return walk(blocks, from, column, memory, null);
    }

    /** Without a kernel the work goes to the scheduler; with one it is all done on this thread. */
    private Piece walk(Blocks blocks, Position from, int column, long memory, @Nullable TileKernel kernel) {
        Cigar.Builder path = new Cigar.Builder();
        Position at = from;
        while (at.column() > column && at.isInside(blocks.region(), problem.floored())) {
            Region part = blocks.block(blocks.holding(at.row(), at.column())).endingAt(at.row(), at.column());
            at = through(part, blocks.grid(), at, memory, kernel).addTo(path);
        }
        return new Piece(path.build(), at);
    }

    private Piece through(Region region, Grid coarse, Position end, long memory, @Nullable TileKernel kernel) {
        int longer = Math.max(region.rows(), region.columns());
        if (longer <= sizes.longestInline()) {
            if (kernel == null) {
                return Scheduler.await(scheduler.submit(Shape.TILE, own -> through(region, coarse, end, memory, own)));
            }
            Leaf leaf = new Leaf(problem, region, end);
            if (longer <= sizes.smallestTile()
                    || leaf.bytes() <= Math.min((long) Integer.BYTES * sizes.leafCells(), memory)) {
                return leaf.trace();
            }
        }
        Grid grid = coarse.finer(region, sizes).saving(region, problem.scoring(), memory / 2);
        Sweep sweep = new Sweep(problem, Front.start(problem, region, grid), Sweep.Purpose.PATH, end.score());
        if (kernel == null) {
            SweepRunner.run(scheduler, sweep, () -> {});
        } else {
            sweep.runOn(kernel);
        }
        computed.add(region.cells() - sweep.prunedCells());
        return walk(sweep.blocks(), end, region.column(), memory / 2, kernel);
    }
}
