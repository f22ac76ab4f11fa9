package org.swale.longpair.spread;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.bound.RemainingScoreBound;
import org.swale.device.shape.tile.Border;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.spread.Machines.Done;
import org.swale.longpair.spread.Machines.Machine;
import org.swale.longpair.spread.Machines.Shared;
import org.swale.longpair.stages.Stages;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepState;
import org.swale.schedule.Scheduler;
import org.swale.support.Progress;

/**
 * The driver's side of a sweep on a cluster. A range takes its next step as soon as the range before has taken the
 * same one, so the machines form a pipeline with no barrier. Each task carries the best score so far as its bound.
 * One thread runs it.
 */
final class SpreadSweep {
    private record Ended(Range range, CompletableFuture<Done<PatchTask.Result>> task) {}

    private final PairMachines machines;
    private final Shared<SharedMatrix> shared;
    private final PairMatrix matrix;
    private final PatchGrid grid;
    private final Sweep.Purpose purpose;
    private final SavedBlocks blocks;
    private final RemainingScoreBound remaining;
    private final List<Range> ranges = new ArrayList<>();
    private final BlockingQueue<Ended> ended = new LinkedBlockingQueue<>();
    private int bound;
    private long doneCells;
    private long prunedCells;

    /** A sweep that goes on from a state, which a run on one machine may have left. */
    SpreadSweep(
            PairMachines machines,
            Shared<SharedMatrix> shared,
            PatchGrid grid,
            SweepState start,
            Sweep.Purpose purpose,
            int bound) {
        this.machines = machines;
        this.shared = shared;
        this.grid = grid;
        this.purpose = purpose;
        matrix = shared.value().matrix();
        blocks = start.blocks();
        remaining = RemainingScoreBound.of(
                matrix.rows(), matrix.columns(), matrix.ends().end(), matrix.scoring());
        this.bound = bound;
        raiseBound(blocks.best(new Cell(bound, 0, 0)));
        doneCells = start.cellsDone();
        for (int range = 0; range < grid.ranges(); range++) {
            ranges.add(new Range(grid, machines, range, start));
        }
        // A patch hands on unchanged the borders of rows that an earlier run had finished, so all enter on the left.
        for (int step = 0; step < grid.steps(); step++) {
            ranges.get(0).addLeft(Borders.of(start.rights(), grid.firstDown(step), grid.firstDown(step + 1)));
        }
    }

    /** Returns the number of cells pruned. */
    long run(String name, Stages.Watcher watcher) {
        while (true) {
            ranges.forEach(this::skipNeedlessSteps);
            startReadySteps();
            watcher.accept(new Progress(name, doneCells, prunedCells, matrix.cells()), this::snapshot);
            if (ranges.stream().noneMatch(Range::isRunning)) {
                return prunedCells;
            }
            for (Ended next = awaitEnd(); next != null; next = ended.poll()) {
                finish(next.range, Scheduler.await(next.task));
            }
        }
    }

    private Ended awaitEnd() {
        try {
            return ended.take();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the job was interrupted");
        }
    }

    /** Takes without a task the steps that are pruned whole, or that an earlier run finished. */
    private void skipNeedlessSteps(Range range) {
        while (range.isReady() && range.canMove()) {
            long cells = range.cellsToDo(matrix.rows(), matrix.columns());
            if (cells > 0 && !isPruned(range)) {
                return;
            }
            prunedCells += cells;
            advance(range, range.owner(), range.top(), range.left());
        }
    }

    private boolean isPruned(Range range) {
        Region patch = grid.patch(matrix, range.stepsDone(), range.number());
        int row = patch.row();
        int column = patch.column();
        return purpose == Sweep.Purpose.BEST_END
                && range.top().allPruned()
                && range.left().allPruned()
                && !(matrix.floored() && remaining.within(row, column, patch.endRow(), patch.endColumn()) >= bound)
                && !(row == 0 && isLive(patch.top().slice(column, patch.endColumn()), patch, false))
                && !(column == 0 && isLive(patch.left().slice(row, patch.endRow()), patch, true));
    }

    private boolean isLive(@Nullable Border edge, Region patch, boolean down) {
        return remaining.ifLive(edge, patch.row(), patch.column(), down, bound) != null;
    }

    /** Gives out the ready steps, those nearest to the first corner first, since most of the others wait for them. */
    @SuppressWarnings("FutureReturnValueIgnored") // failures reach the queue
    private void startReadySteps() {
        List<Machine> alive = machines.alive();
        Map<@Nullable String, Integer> load = new HashMap<>();
        ranges.stream().filter(Range::isRunning).forEach(range -> load.merge(range.owner(), 1, Integer::sum));
        List<Range> ready = ranges.stream()
                .filter(Range::isReady)
                .sorted(Comparator.comparingInt(range -> range.number() + range.stepsDone()))
                .toList();
        for (Range range : ready) {
            String machine = choose(range, alive, load);
            // With no machine alive, one task waits in the cluster's queue for the next to join.
            if (machine != null || load.isEmpty()) {
                load.merge(machine, 1, Integer::sum);
                CompletableFuture<Done<PatchTask.Result>> task =
                        machines.submit(machine, range.start(machine, shared, purpose, bound));
                task.whenComplete((result, failure) -> ended.add(new Ended(range, task)));
            }
        }
    }

    /**
     * The machine for a range's next step, or null if it must wait. A range stays with a living owner unless it can move
     * at no cost to a less busy machine. A machine of several cores takes two patches, so that one fills the cores that
     * the other's first and last tiles leave idle.
     */
    private static @Nullable String choose(Range range, List<Machine> alive, Map<@Nullable String, Integer> load) {
        boolean stays = !range.canMove()
                && alive.stream().anyMatch(machine -> machine.name().equals(range.owner()));
        return alive.stream()
                .filter(machine -> load.getOrDefault(machine.name(), 0) < Math.min(2, machine.cores()))
                .map(Machine::name)
                .filter(name -> !stays || name.equals(range.owner()))
                .min(Comparator.<String>comparingInt(name -> load.getOrDefault(name, 0))
                        .thenComparing(name -> !name.equals(range.owner())))
                .orElse(null);
    }

    private void finish(Range range, Done<PatchTask.Result> done) {
        PatchTask.Result result = done.result();
        result.saved().forEach(border -> border.addTo(blocks));
        for (Cell best : result.bests()) {
            int block = blocks.holding(best.row(), best.column());
            blocks.bests()[block] = PairMatrix.better(blocks.bests()[block], best);
            raiseBound(best);
        }
        prunedCells += result.pruned();
        advance(range, done.machine(), result.bottoms(), result.rights());
    }

    private void raiseBound(Cell best) {
        bound = purpose == Sweep.Purpose.EACH_BLOCK ? bound : Math.max(bound, best.score());
    }

    private void advance(Range range, @Nullable String machine, @Nullable Borders bottoms, Borders rights) {
        doneCells += range.cellsToDo(matrix.rows(), matrix.columns());
        range.finish(machine, bottoms);
        if (range.number() + 1 < ranges.size()) {
            ranges.get(range.number() + 1).addLeft(rights);
        }
    }

    /** The sweep as far as every range has saved it, in the form that one machine can go on from too. */
    private SweepState snapshot() {
        int across = grid.tilesAcross();
        SweepState state = new SweepState(
                new SavedBlocks(blocks), new int[across], new Border[across], new Border[grid.tilesDown()]);
        // Where several ranges hold left borders for a row, the first of them is the one that the row has come to.
        for (int range = ranges.size() - 1; range >= 0; range--) {
            ranges.get(range).copySavedInto(state);
        }
        return state;
    }
}
