package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.team.TeamShape;

/**
 * One queue of scans, with the buffers that they write. A query's stripes run in order on one queue, and the queues
 * overlap, so that a launch with a long target does not leave the card idle.
 */
final class ScanQueue {
    static final int BORDER_BYTES = 2 * Integer.BYTES;

    private static final int JOB_BYTES = 4 * Integer.BYTES;
    private static final int READS_BORDER = 1;
    private static final int WRITES_BORDER = 2;
    private static final int FLAG_BITS = 2;

    private final Launcher launcher;
    private final Launcher.Queue queue;
    private final Launcher.Buffer profiles;
    private final long launchCells;
    private final Launcher.Buffer jobTable;
    private final Launcher.Buffer border;
    private final Launcher.Buffer best;
    private final Selector selector;
    /** The jobs, in lists of one bin that can run side by side. Each list must follow those before it. */
    private final List<List<Job>> stages = new ArrayList<>();

    /**
     * A stripe against a range of packs.
     *
     * @param slot its query's row of the results and of the borders
     */
    record Job(Stripe stripe, int slot, int firstPack, int endPack) {}

    /**
     * Where the results and borders of some packs lie.
     *
     * @param words the length of a row of results
     * @param firstWord the place of the first pack's result in its row
     */
    record Layout(int firstPack, int endPack, int words, int firstWord) {}

    /** Stripes run from the largest bin down, and those of one bin in a query one after another. */
    private record Turn(TeamShape bin, int repeat) {
        static final Comparator<Turn> ORDER =
                Comparator.comparing(Turn::bin, ScanQueue.LARGEST_FIRST).thenComparingInt(Turn::repeat);
    }

    /** The order in which a query's bins must come. */
    static final Comparator<TeamShape> LARGEST_FIRST = Comparator.comparingInt(TeamShape::rows)
            .thenComparing(Comparator.naturalOrder())
            .reversed();

    ScanQueue(Launcher launcher, int number, Launcher.Buffer profiles, long launchCells) {
        this.launcher = launcher;
        this.profiles = profiles;
        this.launchCells = launchCells;
        queue = launcher.queue(number);
        jobTable = launcher.buffer();
        border = launcher.buffer();
        best = launcher.buffer();
        selector = new Selector(launcher, queue, best);
    }

    Selector selector() {
        return selector;
    }

    /**
     * Starts a round of scans, by sending their jobs and making room for their results.
     *
     * @param chains lists of jobs in which each must follow the one before
     */
    void prepare(List<List<Job>> chains, long resultWords) {
        Map<Turn, List<Job>> turns = new TreeMap<>(Turn.ORDER);
        int count = 0;
        for (List<Job> chain : chains) {
            Turn turn = null;
            for (Job job : chain) {
                TeamShape bin = job.stripe().bin();
                turn = new Turn(bin, turn != null && turn.bin().equals(bin) ? turn.repeat() + 1 : 0);
                turns.computeIfAbsent(turn, any -> new ArrayList<>()).add(job);
                count++;
            }
        }
        stages.clear();
        stages.addAll(turns.values());
        ByteBuffer table = jobTable.stage((long) count * JOB_BYTES);
        for (List<Job> stage : stages) {
            for (Job job : stage) {
                Stripe stripe = job.stripe();
                int flags = (stripe.readsBorder() ? READS_BORDER : 0) | (stripe.writesBorder() ? WRITES_BORDER : 0);
                table.putInt(stripe.profile())
                        .putInt(job.slot() << FLAG_BITS | flags)
                        .putInt(job.firstPack())
                        .putInt(job.endPack());
            }
        }
        queue.upload(jobTable, table.position());
        best.reserve(resultWords * Integer.BYTES);
    }

    /** The most rows, with padding, that run against a target side by side. */
    long mostRowsAtOnce() {
        return stages.stream()
                .mapToLong(stage ->
                        (long) stage.size() * stage.get(0).stripe().bin().rows())
                .max()
                .orElse(1);
    }

    int mostTeamsInAGroup(WavefrontScanCosts costs) {
        return stages.stream()
                .map(stage -> stage.get(0).stripe().bin())
                .mapToInt(bin -> launcher.groupSize(costs.variant(bin)) / bin.p())
                .max()
                .orElse(1);
    }

    /** Makes room for the borders of so many columns, counted over all slots. */
    void reserveBorders(long columns) {
        border.reserve(columns * BORDER_BYTES);
    }

    /** Holds the later scans back until queue 0 has made their profiles and packed their targets. */
    void followPacking() {
        queue.after(launcher.queue(0));
    }

    /** Runs every job against the same packs, which come longest first. Each slot has its own borders for them. */
    void scanAll(PackedTargets targets, Layout layout, WavefrontScanCosts costs) {
        TargetPacks packs = targets.packs();
        long residues = packs.residues(layout.firstPack(), layout.endPack());
        forEachLaunch(job -> residues, (jobs, firstJob, cells) -> {
            TeamShape bin = jobs.get(0).stripe().bin();
            long threads = (long) (layout.endPack() - layout.firstPack()) * bin.p();
            LaunchGrid each = launcher.grid(costs.variant(bin), threads);
            LaunchLoad load = new LaunchLoad(cells, costs.warpCells(bin, packs.columns(layout.firstPack())));
            launch(targets, layout, costs, bin, new Jobs(firstJob, jobs.size(), each, layout.firstPack()), load);
        });
    }

    /** Runs each job against its own packs, which come longest first, fill at most one group, and lie in the layout. */
    void scanOwn(PackedTargets targets, Layout layout, WavefrontScanCosts costs) {
        TargetPacks packs = targets.packs();
        forEachLaunch(job -> packs.residues(job.firstPack(), job.endPack()), (jobs, firstJob, cells) -> {
            TeamShape bin = jobs.get(0).stripe().bin();
            int longest = jobs.stream()
                    .mapToInt(job -> packs.columns(job.firstPack()))
                    .max()
                    .orElse(0);
            LaunchGrid each = new LaunchGrid(1, launcher.groupSize(costs.variant(bin)));
            LaunchLoad load = new LaunchLoad(cells, costs.warpCells(bin, longest));
            launch(targets, layout, costs, bin, new Jobs(firstJob, jobs.size(), each, 0), load);
        });
    }

    private interface LaunchAction {
        void launch(List<Job> jobs, int firstJob, long cells);
    }

    /** Cuts each stage into launches that stay short. */
    private void forEachLaunch(ToLongFunction<Job> residues, LaunchAction action) {
        int firstJob = 0;
        for (List<Job> stage : stages) {
            for (int from = 0, to = 0; from < stage.size(); from = to) {
                long padded = 0;
                long cells = 0;
                for (; to < stage.size(); to++) {
                    Job job = stage.get(to);
                    padded += job.stripe().bin().rows() * residues.applyAsLong(job);
                    if (to > from && padded > launchCells) {
                        break;
                    }
                    cells += job.stripe().rows() * residues.applyAsLong(job);
                }
                action.launch(stage.subList(from, to), firstJob + from, cells);
            }
            firstJob += stage.size();
        }
    }

    /** Consecutive jobs, each with a grid of its own, whose teams start so many packs after the job's first. */
    private record Jobs(int first, int count, LaunchGrid each, int skippedPacks) {}

    private void launch(
            PackedTargets targets, Layout layout, WavefrontScanCosts costs, TeamShape bin, Jobs jobs, LaunchLoad load) {
        int firstColumn = targets.packs().start(layout.firstPack());
        int profileBytes = bin.rows() * costs.rowBytes();
        queue.launch(
                costs.variant(bin),
                new LaunchGrid(
                        Math.multiplyExact(jobs.each().groups(), jobs.count()),
                        jobs.each().groupSize()),
                profileBytes,
                load,
                profiles,
                jobTable,
                targets.residues(),
                targets.spans(),
                border,
                best,
                jobs.first(),
                jobs.each().groups(),
                jobs.skippedPacks(),
                layout.endPack(),
                layout.words(),
                layout.firstWord() - layout.firstPack(),
                targets.packs().start(layout.endPack()) - firstColumn,
                -firstColumn,
                profileBytes / Integer.BYTES,
                costs.format().word(costs.firstGap()),
                costs.format().word(costs.extend()));
    }

    /** Queues the copy of all results to the host. They are in the returned buffer after the next wait. */
    ByteBuffer fetchAll(long words) {
        ByteBuffer results = best.stageOnHost(words * Integer.BYTES);
        queue.download(best, words * Integer.BYTES);
        return results;
    }
}
