package org.swale.longpair.spread;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.device.shape.tile.Border;
import org.swale.longpair.matrix.PackedBorder;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.spread.Machines.Shared;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepRunner;
import org.swale.longpair.sweep.SweepState;
import org.swale.schedule.Engine;

/**
 * Computes one patch. The range's owner has the bottom borders of the step before, and fetches only the last of
 * {@code lefts}. Any other machine first computes again the steps since {@code tops}, so the task can run anywhere.
 *
 * @param resumed for each of the range's columns of tiles, how many an earlier run had finished
 * @param tops the range's bottom borders before the first step that {@code lefts} covers
 * @param lefts the right borders of the range before, for each step up to and including this one
 */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the counts
record PatchTask(
        Shared<SharedMatrix> shared,
        PatchGrid grid,
        Sweep.Purpose purpose,
        int bound,
        int range,
        int step,
        int[] resumed,
        Shared<Borders> tops,
        List<Shared<Borders>> lefts)
        implements Machines.Task<PatchTask.Result> {
    /**
     * What the driver gets of a patch.
     *
     * @param bottoms null if they stay on the machine
     * @param bests the best ends of the blocks that the patch touches
     */
    record Result(Borders rights, @Nullable Borders bottoms, List<SavedBorder> saved, List<Cell> bests, long pruned)
            implements Serializable {}

    /** A tile's border on the saved row above a row of blocks, or on the saved column before a column of blocks. */
    record SavedBorder(boolean onRow, int block, int tile, PackedBorder border) implements Serializable {
        void addTo(SavedBlocks blocks) {
            (onRow ? blocks.above(block) : blocks.before(block)).borders()[tile] = border;
        }
    }

    @Override
    public Result on(Engine engine) {
        SharedMatrix own = shared.value();
        int first = grid.firstAcross(range);
        int firstStep = step + 1 - lefts.size();
        SharedMatrix.Kept kept = own.take(range);
        if (kept == null || kept.stepsDone() < firstStep || kept.stepsDone() > step) {
            kept = new SharedMatrix.Kept(firstStep, new Border[resumed.length]);
            tops.value().unpackInto(kept.bottoms(), 0);
        }
        while (true) {
            int next = kept.stepsDone();
            SweepState state =
                    stateBefore(own.matrix(), kept, lefts.get(next - firstStep).value());
            Sweep sweep = new Sweep(own.matrix(), state, purpose, bound);
            SweepRunner.run(own.stages(engine).scheduler(), sweep, () -> {});
            kept = new SharedMatrix.Kept(next + 1, Arrays.copyOfRange(state.bottoms(), first, first + resumed.length));
            if (next == step) {
                own.keep(range, kept);
                return result(own.matrix(), state, kept, sweep.prunedCells());
            }
        }
    }

    /** A sweep of the matrix up to a patch's last cell, in which every tile outside that patch counts as finished. */
    private SweepState stateBefore(PairMatrix matrix, SharedMatrix.Kept kept, Borders left) {
        Region patch = grid.patch(matrix, kept.stepsDone(), range);
        SweepState state =
                SweepState.start(matrix, matrix.whole().endingAt(patch.endRow(), patch.endColumn()), grid.tiles());
        int first = grid.firstAcross(range);
        int firstDown = grid.firstDown(kept.stepsDone());
        int endDown = state.rights().length;
        Arrays.fill(state.finished(), endDown);
        for (int column = 0; column < resumed.length; column++) {
            state.finished()[first + column] = Math.min(endDown, Math.max(firstDown, resumed[column]));
        }
        System.arraycopy(kept.bottoms(), 0, state.bottoms(), first, resumed.length);
        left.unpackInto(state.rights(), firstDown);
        return state;
    }

    private Result result(PairMatrix matrix, SweepState state, SharedMatrix.Kept kept, long pruned) {
        SavedBlocks blocks = state.blocks();
        Region swept = blocks.region();
        int first = grid.firstAcross(range);
        int firstDown = grid.firstDown(step);
        int endDown = grid.firstDown(step + 1);
        Borders rights = Borders.of(state.rights(), firstDown, endDown);
        // The sweep's region ends with the patch, so it has not saved the patch's own last row and column.
        boolean endsBlockRow = swept.endRow() % grid.tiles().blockRows() == 0 && swept.endRow() < matrix.rows();
        boolean endsBlockColumn =
                swept.endColumn() % grid.tiles().blockColumns() == 0 && swept.endColumn() < matrix.columns();
        Borders bottoms = endsBlockRow
                        || grid.savesAfter(step + 1)
                        || Arrays.stream(kept.bottoms()).allMatch(Objects::isNull)
                ? Borders.of(kept.bottoms(), 0, resumed.length)
                : null;
        List<SavedBorder> saved = new ArrayList<>();
        for (int column = 0; column < resumed.length; column++) {
            for (int block = 1; block < blocks.down(); block++) {
                add(saved, true, block, first + column, blocks.above(block).borders()[first + column]);
            }
            if (endsBlockRow && bottoms != null && resumed[column] < endDown) {
                add(saved, true, blocks.down(), first + column, bottoms.packed()[column]);
            }
        }
        for (int down = firstDown; down < endDown; down++) {
            for (int block = 1; block < blocks.across(); block++) {
                add(saved, false, block, down, blocks.before(block).borders()[down]);
            }
            if (endsBlockColumn && resumed[resumed.length - 1] <= down) {
                add(saved, false, blocks.across(), down, rights.packed()[down - firstDown]);
            }
        }
        List<Cell> bests =
                Arrays.stream(blocks.bests()).filter(Objects::nonNull).toList();
        return new Result(rights, bottoms, saved, bests, pruned);
    }

    private static void add(
            List<SavedBorder> saved, boolean onRow, int block, int tile, @Nullable PackedBorder border) {
        if (border != null) {
            saved.add(new SavedBorder(onRow, block, tile, border));
        }
    }
}
