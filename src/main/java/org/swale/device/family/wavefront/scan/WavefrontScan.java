package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.KnownPair;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.family.wavefront.team.TeamShapes;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/** Scores queries against targets, a team of threads for each stripe of a query and pack of targets. */
public final class WavefrontScan implements ScanKernel {
    private static final int READS_BORDER = 1;
    private static final int WRITES_BORDER = 2;
    private static final int JOB_BYTES = 4 * Integer.BYTES;
    private static final int BORDER_BYTES = 2 * Integer.BYTES;

    private final Launcher launcher;
    private final WavefrontHardware hardware;
    private final Parameters parameters;
    private final Set<KernelVariant> proven = new HashSet<>();
    private final Launcher.Buffer profiles;
    private final Launcher.Buffer jobs;
    private final Launcher.Buffer residues;
    private final Launcher.Buffer spans;
    private final Launcher.Buffer border;
    private final Launcher.Buffer best;

    public WavefrontScan(Launcher launcher, WavefrontHardware hardware, Parameters parameters) {
        this.launcher = launcher;
        this.hardware = hardware;
        this.parameters = parameters;
        profiles = launcher.buffer();
        jobs = launcher.buffer();
        residues = launcher.buffer();
        spans = launcher.buffer();
        border = launcher.buffer();
        best = launcher.buffer();
    }

    /** The chosen type, then the next wider packed one that the device prefers to 32 bits, then 32 bits. */
    @Override
    public List<CellType> cellTypes(ScanWork work) {
        List<CellType> candidates = new ArrayList<>();
        candidates.add(CellType.valueOf(parameters.text("cell").toUpperCase(Locale.ROOT)));
        candidates.addAll(hardware.cells().subList(0, hardware.cells().indexOf(CellType.S32)));
        List<CellType> types = new ArrayList<>();
        int bytes = 0;
        for (CellType cell : candidates) {
            WavefrontScanCosts costs = WavefrontScanCosts.exact(work, cell);
            if (costs.format().bytes() > bytes && costs.isUseful()) {
                types.add(cell);
                bytes = costs.format().bytes();
            }
        }
        if (!types.contains(CellType.S32)) {
            types.add(CellType.S32);
        }
        return types;
    }

    @Override
    public int[][] scores(ScanWork work, CellType cell) {
        return run(work, WavefrontScanCosts.exact(work, cell));
    }

    @Override
    public Optional<int[][]> bounds(ScanWork work) {
        CellType cell = cellTypes(work).get(0);
        if (!hardware.bounded().contains(cell)) {
            return Optional.empty();
        }
        return WavefrontScanCosts.bounding(work, cell).map(costs -> run(work, costs));
    }

    private int[][] run(ScanWork work, WavefrontScanCosts costs) {
        TeamShapes bins = TeamShapes.upTo(parameters, hardware.localBytes() / rowBytes(work, costs));
        List<List<TeamShape>> covers = new ArrayList<>();
        for (QueryProfile query : work.queries()) {
            List<TeamShape> cover = bins.cover(work.targets().count() == 0 ? 0 : query.length());
            for (TeamShape bin : cover) {
                prove(
                        costs.function(),
                        costs.format().cell(),
                        bin,
                        work.scoring().alphabet());
            }
            covers.add(cover);
        }
        return run(work, costs, covers);
    }

    /** A self-test meets only the bins of its own lengths, so each bin answers one known case before its first work. */
    private void prove(KernelVariant.Function function, CellType cell, TeamShape bin, Alphabet alphabet) {
        KernelVariant variant = new KernelVariant(function, cell, bin);
        if (proven.contains(variant)) {
            return;
        }
        KnownPair pair = KnownPair.across(bin, alphabet);
        QueryProfile query = new QueryProfile(pair.query(), pair.scoring().substitutions());
        ScanWork work = new ScanWork(List.of(query), SequenceBlock.of(List.of(pair.target())), pair.scoring());
        boolean exact = function == KernelVariant.Function.SCAN;
        WavefrontScanCosts costs = exact
                ? WavefrontScanCosts.exact(work, cell)
                : WavefrontScanCosts.bounding(work, cell).orElseThrow();
        int expected = pair.alignment().score();
        launcher.proving(() -> {
            int score = run(work, costs, List.of(List.of(bin, bin)))[0][0];
            KnownPair.require(exact ? score == expected : score >= expected && score < 2 * expected, variant);
        });
        proven.add(variant);
    }

    /** Takes the queries in rounds whose buffers fit the device. */
    private int[][] run(ScanWork work, WavefrontScanCosts costs, List<List<TeamShape>> covers) {
        TargetPacks packs = new TargetPacks(work.targets(), costs.format().pack());
        int[][] scores = new int[covers.size()][work.targets().count()];
        List<Stripe> round = new ArrayList<>();
        long bytes = 0;
        int slot = 0;
        int borders = 0;
        boolean uploaded = false;
        for (int query = 0; query < covers.size(); query++) {
            List<TeamShape> cover = covers.get(query);
            if (cover.isEmpty()) {
                continue;
            }
            if (!uploaded) {
                packs.upload(launcher.queue(0), residues, spans, (byte)
                        work.scoring().alphabet().size());
                uploaded = true;
            }
            long needed = (cover.size() > 1 ? packs.columns() * BORDER_BYTES : 0)
                    + (long) packs.count() * Integer.BYTES
                    + (long) work.queries().get(query).length() * rowBytes(work, costs);
            if (slot > 0 && bytes + needed > hardware.bufferBytes()) {
                runRound(work, costs, packs, round, scores);
                round.clear();
                bytes = 0;
                slot = 0;
                borders = 0;
            }
            int row = 0;
            for (int depth = 0; depth < cover.size(); depth++) {
                int flags = (depth > 0 ? READS_BORDER : 0) | (depth < cover.size() - 1 ? WRITES_BORDER : 0);
                round.add(new Stripe(query, depth, row, cover.get(depth), flags, slot, flags == 0 ? 0 : borders));
                row += cover.get(depth).rows();
            }
            bytes += needed;
            slot++;
            borders += cover.size() > 1 ? 1 : 0;
        }
        if (!round.isEmpty()) {
            runRound(work, costs, packs, round, scores);
        }
        return scores;
    }

    private void runRound(
            ScanWork work, WavefrontScanCosts costs, TargetPacks packs, List<Stripe> stripes, int[][] scores) {
        // Stripes of one depth are independent, and those of one bin among them share launches.
        stripes.sort(Comparator.comparingInt(Stripe::depth).thenComparing(Stripe::bin));
        long rows = 0;
        int slots = 0;
        int borders = 0;
        for (Stripe stripe : stripes) {
            rows += stripe.bin().rows();
            slots = Math.max(slots, stripe.slot() + 1);
            borders = Math.max(borders, stripe.flags() == 0 ? 0 : stripe.border() + 1);
        }
        long bestBytes = (long) slots * packs.count() * Integer.BYTES;
        best.stage(bestBytes);
        border.reserve(borders * packs.columns() * BORDER_BYTES);
        ByteBuffer scoreTable = profiles.stage(rows * rowBytes(work, costs));
        ByteBuffer jobTable = jobs.stage((long) stripes.size() * JOB_BYTES);
        for (Stripe stripe : stripes) {
            jobTable.putInt(scoreTable.position() / Integer.BYTES)
                    .putInt(stripe.slot() * packs.count())
                    .putInt((int) (stripe.border() * packs.columns()))
                    .putInt(stripe.flags());
            putProfile(scoreTable, work.queries().get(stripe.query()), stripe, costs);
        }
        launcher.queue(0).upload(profiles, scoreTable.position());
        launcher.queue(0).upload(jobs, jobTable.position());

        // A launch lasts as long as its longest target, so that one runs against as many jobs at once as it can.
        int from = 0;
        for (int to = 1; to <= stripes.size(); to++) {
            TeamShape bin = stripes.get(from).bin();
            long leastCells =
                    packs.columnsOfFirst(teamsAGroup(bin)) * costs.format().pack() * bin.rows();
            if (to == stripes.size()
                    || !stripes.get(from).launchesWith(stripes.get(to))
                    || (to + 1L - from) * leastCells > hardware.launchCells()) {
                long queryRows = 0;
                for (Stripe stripe : stripes.subList(from, to)) {
                    queryRows += Math.min(
                            bin.rows(), work.queries().get(stripe.query()).length() - stripe.row());
                }
                launch(costs, packs, bin, rowBytes(work, costs), from, to - from, queryRows);
                from = to;
            }
        }

        launcher.queue(0).download(best, bestBytes);
        launcher.await();
        ByteBuffer results = best.host();
        for (Stripe stripe : stripes) {
            int offset = stripe.slot() * packs.count() * costs.format().pack();
            for (int place = 0; stripe.depth() == 0 && place < work.targets().count(); place++) {
                scores[stripe.query()][packs.target(place)] = costs.result(results, offset + place);
            }
        }
    }

    private static void putProfile(ByteBuffer table, QueryProfile query, Stripe stripe, WavefrontScanCosts costs) {
        int padding = query.alphabet().size();
        int k = stripe.bin().k();
        for (int code = 0; code <= padding; code++) {
            for (int chunk = 0; chunk < k; chunk += 4) {
                for (int member = 0; member < stripe.bin().p(); member++) {
                    int first = stripe.row() + member * k + chunk;
                    for (int row = first; row < first + 4; row++) {
                        int score = code < padding && row < query.length() ? query.score(row, code) : 0;
                        costs.format().put(table, costs.substitution(score));
                    }
                }
            }
        }
    }

    /** Runs some jobs against all packs, in as many launches as keep each short. */
    private void launch(
            WavefrontScanCosts costs,
            TargetPacks packs,
            TeamShape bin,
            int rowBytes,
            int firstJob,
            int jobCount,
            long queryRows) {
        KernelVariant variant =
                new KernelVariant(costs.function(), costs.format().cell(), bin);
        long budget =
                hardware.launchCells() / jobCount / bin.rows() / costs.format().pack();
        int from = 0;
        while (from < packs.count()) {
            int to = from + 1;
            long columns = packs.columns(from);
            while (to < packs.count() && columns + packs.columns(to) <= budget) {
                columns += packs.columns(to++);
            }
            if (to < packs.count() && to - from > teamsAGroup(bin)) {
                to -= (to - from) % teamsAGroup(bin);
            }
            LaunchGrid grid = launcher.grid(variant, (long) (to - from) * bin.p());
            long busiest = (packs.columns(from) + bin.p() - 1L)
                    * bin.k()
                    * costs.format().pack()
                    * LaunchGrid.WARP;
            launcher.queue(0)
                    .launch(
                            variant,
                            new LaunchGrid(Math.multiplyExact(grid.groups(), jobCount), grid.groupSize()),
                            bin.rows() * rowBytes,
                            new LaunchLoad(queryRows * packs.residues(from, to), busiest),
                            profiles,
                            jobs,
                            residues,
                            spans,
                            border,
                            best,
                            firstJob,
                            grid.groups(),
                            from,
                            to,
                            bin.rows() * rowBytes / Integer.BYTES,
                            costs.format().word(costs.open()),
                            costs.format().word(costs.extend()));
            from = to;
        }
    }

    private int teamsAGroup(TeamShape bin) {
        return parameters.number("group") / bin.p();
    }

    /** The size of one query row's scores, with that for padding. */
    private static int rowBytes(ScanWork work, WavefrontScanCosts costs) {
        return (work.scoring().alphabet().size() + 1) * costs.format().bytes();
    }

    @Override
    public void close() {
        launcher.close();
    }

    /** One job: a query's stripe number {@code depth}, with the query's places in the round's results and borders. */
    private record Stripe(int query, int depth, int row, TeamShape bin, int flags, int slot, int border) {
        boolean launchesWith(Stripe other) {
            return depth == other.depth && bin.equals(other.bin);
        }
    }
}
