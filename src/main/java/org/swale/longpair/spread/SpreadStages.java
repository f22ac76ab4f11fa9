package org.swale.longpair.spread;

import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.bound.Anchor;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.spread.Machines.Done;
import org.swale.longpair.spread.Machines.Shared;
import org.swale.longpair.stages.LocalStages;
import org.swale.longpair.stages.Stages;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepState;
import org.swale.longpair.trace.BlockTracer;
import org.swale.longpair.trace.SpeculativeTrace;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;

/** The stages on a cluster. This machine, the driver, computes no cell: it hands out tasks and holds the saved borders. */
public final class SpreadStages implements Stages {
    /**
     * The rows, and columns, that a square matrix saves, unless there are more machines. It is fewer than on one machine,
     * since each has to travel to the driver.
     */
    private static final long LINES = 24;

    private final PairMachines machines;
    private final Engine driver;
    private final TileSizes sizes;
    private final Map<PairMatrix, Shared<SharedMatrix>> matrices = new IdentityHashMap<>();

    /** The stages of one pair. Closing them frees what the machines keep of it. */
    public SpreadStages(Machines cluster, Engine driver, TileSizes sizes) {
        machines = new PairMachines(cluster);
        this.driver = driver;
        this.sizes = sizes;
    }

    /** On first use every machine fetches the matrix and starts its devices, or each would hold up the pipeline in turn. */
    @SuppressWarnings("FutureReturnValueIgnored") // a later task fails in the same way
    private Shared<SharedMatrix> shared(PairMatrix matrix) {
        return matrices.computeIfAbsent(matrix, fresh -> {
            Shared<SharedMatrix> shared = machines.share(new SharedMatrix(fresh, sizes));
            for (Machines.Machine machine : machines.alive()) {
                machines.submit(
                        machine.name(), engine -> shared.value().stages(engine).tilesPerCall());
            }
            return shared;
        });
    }

    private <R> R onAnyMachine(Machines.Task<R> task) {
        return Scheduler.await(machines.submit(null, task)).result();
    }

    @Override
    public int seededBound(Collection<PairMatrix> strands) {
        List<CompletableFuture<Done<Integer>>> bounds = strands.stream()
                .map(this::shared)
                .map(shared -> machines.<Integer>submit(null, engine -> {
                    SharedMatrix own = shared.value();
                    return own.stages(engine).seededBound(List.of(own.matrix()));
                }))
                .toList();
        return bounds.stream()
                .mapToInt(bound -> Scheduler.await(bound).result())
                .max()
                .orElseThrow();
    }

    @Override
    public int boundAlong(PairMatrix matrix, List<Anchor> chain) {
        Shared<SharedMatrix> shared = shared(matrix);
        Shared<Anchor[]> anchors = machines.share(chain.toArray(new Anchor[0]));
        return onAnyMachine(engine ->
                shared.value().stages(engine).boundAlong(shared.value().matrix(), List.of(anchors.value())));
    }

    @Override
    public TileGrid tiles(PairMatrix matrix, Sweep.Purpose purpose, int bound) {
        Shared<SharedMatrix> shared = shared(matrix);
        Region patch = PatchGrid.wish(matrix, purpose, bound, Capacity.of(machines));
        int rows = patch.rows();
        int columns = patch.columns();
        TileGrid tiles = onAnyMachine(engine -> {
            LocalStages stages = shared.value().stages(engine);
            PairMatrix own = shared.value().matrix();
            return stages.tiles(own, own.whole().endingAt(rows, columns), bound);
        });
        return tiles.over(matrix.whole());
    }

    @Override
    public long savedBytes(PairMatrix matrix) {
        long memory = Math.min(driver.memory(), Runtime.getRuntime().maxMemory() / 2);
        long lines = Math.max(LINES, Capacity.of(machines).machines());
        return Math.max(1, Math.min(memory / 4 * 3, lines * matrix.rowAndColumnBytes()));
    }

    @Override
    public long sweep(
            PairMatrix matrix, SweepState state, Sweep.Purpose purpose, int bound, String name, Watcher watcher) {
        Capacity cluster = Capacity.of(machines);
        PatchGrid grid = PatchGrid.of(state.blocks(), PatchGrid.wish(matrix, purpose, bound, cluster), cluster);
        return new SpreadSweep(machines, shared(matrix), grid, state, purpose, bound).run(name, watcher);
    }

    @Override
    public Alignment trace(PairMatrix matrix, SavedBlocks blocks, Cell end) {
        Shared<SharedMatrix> shared = shared(matrix);
        BlockTracer remote = (part, grid, from) -> {
            Shared<BlockTask.Edges> edges = machines.share(BlockTask.Edges.of(part, grid, matrix.lowest()));
            return onAnyMachine(new BlockTask(shared, edges, grid, from));
        };
        return new SpeculativeTrace(
                        matrix, blocks, remote, Capacity.of(machines).cores())
                .from(end, driver.listener());
    }

    @Override
    public void close() {
        machines.close();
    }
}
