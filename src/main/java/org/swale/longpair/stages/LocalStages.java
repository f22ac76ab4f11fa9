package org.swale.longpair.stages;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.ScalarAligner;
import org.swale.bound.Anchor;
import org.swale.bound.AnchorChain;
import org.swale.device.Shape;
import org.swale.device.column.ColumnScoring;
import org.swale.device.shape.tile.TileKernel;
import org.swale.longpair.bound.BandedLowerBound;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepRunner;
import org.swale.longpair.sweep.SweepState;
import org.swale.longpair.trace.SpeculativeTrace;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;

/** The stages on this machine's devices. */
public final class LocalStages implements Stages {
    private static final long DEFAULT_MEMORY = 512L << 20;
    /** The most rows, and columns, that a square matrix saves. Tracing then recomputes a few percent of its cells. */
    private static final long MOST_LINES = 64;

    private static final long WIDE_BAND_TILES = 32;

    private final Engine engine;
    private final TileSizes sizes;
    private final long cells;
    private final long memory;

    /** The stages of a pair whose matrices have this many cells together. */
    public LocalStages(Engine engine, TileSizes sizes, long cells) {
        this.engine = engine;
        this.sizes = sizes;
        this.cells = cells;
        memory = Math.min(engine.memory(DEFAULT_MEMORY), Runtime.getRuntime().maxMemory() / 2);
    }

    public Scheduler scheduler() {
        return engine.scheduler(Shape.TILE, cells);
    }

    /** The memory for the blocks that a traceback computes again. The rest is for the borders of the first sweep. */
    public long tracingBytes() {
        return memory / 4;
    }

    @Override
    public long savedBytes(PairMatrix matrix) {
        return Math.max(1, Math.min(3 * tracingBytes(), MOST_LINES * matrix.rowAndColumnBytes()));
    }

    /** How many tiles a kernel takes at once. Asking starts the devices. */
    public int tilesPerCall() {
        return Scheduler.await(scheduler().submit(Shape.TILE, TileKernel::tilesPerCall));
    }

    @Override
    public int seededBound(Collection<PairMatrix> matrices) {
        FutureTask<List<List<Anchor>>> chains =
                new FutureTask<>(() -> matrices.stream().map(LocalStages::chain).toList());
        if (engine.threads() > 1) {
            SpeculativeTrace.daemon(chains).start();
            tilesPerCall(); // starts the devices meanwhile
        }
        chains.run();
        Iterator<List<Anchor>> each = Scheduler.await(chains).iterator();
        int bound = ScalarAligner.UNREACHABLE;
        for (PairMatrix matrix : matrices) {
            bound = Math.max(bound, boundAlong(matrix, each.next()));
        }
        return bound;
    }

    private static List<Anchor> chain(PairMatrix matrix) {
        AnchorChain chain = new AnchorChain(ColumnScoring.affine(matrix.scoring(), matrix.ends()));
        chain.find(matrix.query(), matrix.target());
        return chain.anchors();
    }

    @Override
    public int boundAlong(PairMatrix matrix, List<Anchor> chain) {
        return BandedLowerBound.bound(matrix, chain, scheduler(), sizes);
    }

    @Override
    public TileGrid tiles(PairMatrix matrix, Sweep.Purpose purpose, int bound) {
        return tiles(matrix, matrix.whole(), bound);
    }

    /** Tiles that keep this machine's devices busy on a part of a matrix. */
    public TileGrid tiles(PairMatrix matrix, Region part, int bound) {
        int perCall = tilesPerCall();
        // A card that takes chains is filled by the stripes of large tiles, and needs no small ones.
        boolean chains = Scheduler.await(scheduler().submit(Shape.TILE, TileKernel::wavefrontRows)) > 0;
        int workers = scheduler().slots() * (chains ? 1 : perCall);
        // Larger tiles halve the cost of borders and calls on a CPU, but prune a narrow band too coarsely.
        long band = (long) Math.min(matrix.rows(), matrix.columns()) - matrix.matchesFor(bound);
        boolean larger = perCall == 1 && band > WIDE_BAND_TILES * sizes.largestTile();
        return TileGrid.forWorkers(part, workers, larger ? sizes.withLargerTiles() : sizes);
    }

    @Override
    public long sweep(
            PairMatrix matrix, SweepState state, Sweep.Purpose purpose, int bound, String name, Watcher watcher) {
        Sweep sweep = new Sweep(matrix, state, purpose, bound);
        Runnable tick = () -> watcher.accept(sweep.progress(name), sweep::snapshot);
        tick.run();
        SweepRunner.run(scheduler(), sweep, tick);
        tick.run();
        return sweep.prunedCells();
    }

    @Override
    public Alignment trace(PairMatrix matrix, SavedBlocks blocks, Cell end) {
        return new SpeculativeTrace(matrix, blocks, scheduler(), sizes, tracingBytes()).from(end, engine.listener());
    }
}
