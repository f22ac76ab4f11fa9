package org.swale.longpair.spread;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.longpair.spread.Machines.Shared;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepState;

/** The driver's record of one range of columns: how far it has come, who owns it, and the borders to go on from. */
final class Range {
    /** The range's bottom borders after some steps. */
    private record Bottoms(int stepsDone, Shared<Borders> borders) {}

    /** Borders that were all pruned, which are smaller than a reference to a shared value. */
    private record Inline(Borders value) implements Shared<Borders> {}

    private final PatchGrid grid;
    private final PairMachines machines;
    private final int number;
    private final int[] resumed;
    /** The left borders of each step since {@link #saved}, as far as the range before has come. */
    private final List<Shared<Borders>> lefts = new ArrayList<>();

    /** At the last step after which all ranges save. Checkpoints hold these, so that no range is ahead of its left neighbour. */
    private Bottoms saved;

    /** The last that reached the driver. Another machine would go on from these. */
    private Bottoms latest;

    private int stepsDone;
    private @Nullable String owner;
    private boolean running;

    Range(PatchGrid grid, PairMachines machines, int number, SweepState start) {
        this.grid = grid;
        this.machines = machines;
        this.number = number;
        int first = grid.firstAcross(number);
        int end = grid.firstAcross(number + 1);
        resumed = Arrays.copyOfRange(start.finished(), first, end);
        saved = new Bottoms(0, share(Borders.of(start.bottoms(), first, end)));
        latest = saved;
    }

    private Shared<Borders> share(Borders borders) {
        return borders.allPruned() ? new Inline(borders) : machines.share(borders);
    }

    int number() {
        return number;
    }

    int stepsDone() {
        return stepsDone;
    }

    /** The machine that is computing a step, or that computed the last one. */
    @Nullable
    String owner() {
        return owner;
    }

    boolean isRunning() {
        return running;
    }

    /** Whether the next step has its left borders, and is not under way. */
    boolean isReady() {
        return !running && stepsDone < saved.stepsDone + lefts.size();
    }

    /** Whether the driver has the bottom borders of the last step, so that any machine can go on at no cost. */
    boolean canMove() {
        return latest.stepsDone == stepsDone;
    }

    void addLeft(Borders borders) {
        lefts.add(share(borders));
    }

    /** The next step's left borders. */
    Borders left() {
        return lefts.get(stepsDone - saved.stepsDone).value();
    }

    /** The next step's top borders, if {@link #canMove}. */
    Borders top() {
        return latest.borders.value();
    }

    /** The cells of the next step that an earlier run had not finished. */
    long cellsToDo(int rows, int columns) {
        long endRow = Math.min(
                rows, (long) grid.firstDown(stepsDone + 1) * grid.tiles().tileRows());
        int width = grid.tiles().tileColumns();
        long cells = 0;
        for (int column = 0; column < resumed.length; column++) {
            long row = (long) Math.max(resumed[column], grid.firstDown(stepsDone))
                    * grid.tiles().tileRows();
            cells += Math.max(0, endRow - row) * Math.min(width, columns - (grid.firstAcross(number) + column) * width);
        }
        return cells;
    }

    /** The task for the next step, which is then under way. */
    PatchTask start(@Nullable String machine, Shared<SharedMatrix> matrix, Sweep.Purpose purpose, int bound) {
        owner = machine;
        running = true;
        List<Shared<Borders>> needed =
                List.copyOf(lefts.subList(latest.stepsDone - saved.stepsDone, stepsDone + 1 - saved.stepsDone));
        return new PatchTask(matrix, grid, purpose, bound, number, stepsDone, resumed, latest.borders, needed);
    }

    /** Ends a step. Its bottom borders are null if they stayed on the machine. */
    void finish(@Nullable String machine, @Nullable Borders bottoms) {
        owner = machine;
        running = false;
        stepsDone++;
        if (bottoms != null) {
            if (latest.stepsDone > saved.stepsDone) {
                machines.release(latest.borders);
            }
            latest = new Bottoms(stepsDone, share(bottoms));
        }
        if (grid.savesAfter(stepsDone)) {
            List<Shared<Borders>> used = lefts.subList(0, stepsDone - saved.stepsDone);
            used.forEach(machines::release);
            used.clear();
            machines.release(saved.borders);
            saved = latest;
        }
    }

    /** Writes the range's last saved state into a sweep's, with the left borders that it has not used by then. */
    void copySavedInto(SweepState state) {
        int first = grid.firstAcross(number);
        for (int column = 0; column < resumed.length; column++) {
            state.finished()[first + column] = Math.max(resumed[column], grid.firstDown(saved.stepsDone));
        }
        saved.borders.value().unpackInto(state.bottoms(), first);
        for (int left = 0; left < lefts.size(); left++) {
            lefts.get(left).value().unpackInto(state.rights(), grid.firstDown(saved.stepsDone + left));
        }
    }
}
