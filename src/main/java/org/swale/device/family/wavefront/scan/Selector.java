package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.TopValues;

/** Has the card list the highest values in each row of a queue's results, so that only those cross the bus. */
final class Selector {
    static final int PICK_BYTES = 2 * Integer.BYTES;

    /** The groups that share a row take turns at this many words, so each gets a fair sample of the targets. */
    private static final int RUN_WORDS = 8;

    /** Fewer picks than this in a group would leave too much to chance, and fewer words are not worth a group. */
    private static final int LEAST_ROOM = 512;

    private static final int LEAST_WORDS = 16_384;

    private final Launcher launcher;
    private final Launcher.Queue queue;
    private final Launcher.Buffer best;
    private final Launcher.Buffer floors;
    private final Launcher.Buffer picks;
    private int groups;
    private int room;

    Selector(Launcher launcher, Launcher.Queue queue, Launcher.Buffer best) {
        this.launcher = launcher;
        this.queue = queue;
        this.best = best;
        floors = launcher.buffer();
        picks = launcher.buffer();
    }

    /**
     * Queues the selection and the copy of its picks.
     *
     * @param floorsByRow for each row, a value below which nothing is wanted
     * @param wanted the picks in a row; if that is all of its cells, none from the floor up is left out
     */
    void select(int[] floorsByRow, int words, long wanted, WavefrontScanCosts costs) {
        int pack = costs.format().pack();
        groups = (int) Math.max(1, Math.min(wanted / LEAST_ROOM, words / LEAST_WORDS));
        int cellsAGroup = (words + groups * RUN_WORDS - 1) / (groups * RUN_WORDS) * RUN_WORDS * pack;
        room = wanted >= (long) words * pack ? cellsAGroup : (int) (wanted / groups);
        ByteBuffer table = floors.stage((long) floorsByRow.length * Integer.BYTES);
        for (int floor : floorsByRow) {
            // A value that may have overflowed could stand for any score.
            table.putInt(Math.max(0, Math.min(Math.min(floor, TopValues.BINS - 1), costs.safe())));
        }
        long bytes = (long) floorsByRow.length * groups * (room + 1) * PICK_BYTES;
        picks.stage(bytes);
        queue.upload(floors, table.position());
        KernelVariant variant = costs.withoutTeams(KernelVariant.Function.SELECT);
        LaunchGrid grid = new LaunchGrid(floorsByRow.length * groups, launcher.groupSize(variant));
        int histogramBytes = (TopValues.BINS + 1) * Integer.BYTES;
        queue.launch(variant, grid, histogramBytes, LaunchLoad.NONE, best, floors, picks, words, groups, room);
        queue.download(picks, bytes);
    }

    /**
     * A row's list, after the wait.
     *
     * @param targetAt the number of the target at a place in the row, or a negative number if there is none
     */
    TopValues selection(int row, IntUnaryOperator targetAt, WavefrontScanCosts costs) {
        ByteBuffer found = picks.host();
        int groupBytes = (room + 1) * PICK_BYTES;
        int cut = 0;
        int count = 0;
        for (int group = row * groups; group < (row + 1) * groups; group++) {
            int taken = found.getInt(group * groupBytes + Integer.BYTES);
            if (taken < 0 || taken > room) {
                throw new DeviceException("its wavefront kernel selected more targets than it had room for");
            }
            cut = Math.max(cut, found.getInt(group * groupBytes));
            count += taken;
        }
        int[] targets = new int[count];
        int[] values = new int[count];
        int kept = 0;
        for (int group = row * groups; group < (row + 1) * groups; group++) {
            int taken = found.getInt(group * groupBytes + Integer.BYTES);
            for (int at = group * groupBytes + PICK_BYTES; taken-- > 0; at += PICK_BYTES) {
                targets[kept] = targetAt.applyAsInt(found.getInt(at));
                values[kept] = costs.result(
                        found, (at + Integer.BYTES) / costs.format().bytes());
                kept += targets[kept] < 0 ? 0 : 1;
            }
        }
        int leftOut = TopValues.highestBelow(cut);
        return new TopValues(
                Arrays.copyOf(targets, kept),
                Arrays.copyOf(values, kept),
                leftOut > costs.safe() ? ScanKernel.OVERFLOW : leftOut,
                costs.function() != KernelVariant.Function.BOUND);
    }
}
