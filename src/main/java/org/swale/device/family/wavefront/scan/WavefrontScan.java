package org.swale.device.family.wavefront.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.KnownPair;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.family.wavefront.team.TeamShapes;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.scan.KeepingScanKernel;
import org.swale.device.shape.scan.KeptTargets;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.scan.TopValues;
import org.swale.device.shape.scan.TopValuesWork;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.SequenceBlock;

/** Scores queries against targets, a team of threads for each stripe of a query and pack of targets. */
public final class WavefrontScan implements KeepingScanKernel {
    /** A round leaves each query room for the borders of this many of the longest packs. */
    private static final int LEAST_PACKS = 8;

    /**
     * Bounds save about a third of a scan, and two rounds of rescoring may each take as long as the largest pair. So
     * bounds pay once a scan takes somewhat over six times as long as that pair.
     */
    private static final int AMPLE = 8;

    private final Launcher launcher;
    private final WavefrontHardware hardware;
    private final Parameters parameters;
    private final ScanQueues queues;
    private final Set<KernelVariant> proven = new HashSet<>();
    /** By the size of a profile's row, which decides how many fit the local memory. */
    private final Map<Integer, TeamShapes> bins = new HashMap<>();

    public WavefrontScan(Launcher launcher, WavefrontHardware hardware, Parameters parameters) {
        this.launcher = launcher;
        this.hardware = hardware;
        this.parameters = parameters;
        queues = new ScanQueues(launcher, hardware);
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
            if (costs.format().bytes() > bytes && costs.suit(work)) {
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
        return values(work, WavefrontScanCosts.exact(work, cell));
    }

    @Override
    public Optional<int[][]> bounds(ScanWork work) {
        return bounding(work).map(costs -> values(work, costs));
    }

    private Optional<WavefrontScanCosts> bounding(ScanWork work) {
        return WavefrontScanCosts.bounding(work, cellTypes(work).get(0));
    }

    private int[][] values(ScanWork work, WavefrontScanCosts costs) {
        int[][] values = new int[work.queries().size()][work.targets().count()];
        if (work.targets().count() == 0) {
            return values;
        }
        List<List<TeamShape>> covers = provenCovers(work.queries(), costs, true);
        int[] order = work.targets().longestFirst();
        SequenceBlock sorted = work.targets().select(order);
        return asOneCall(() -> {
            Blocks blocks = new Blocks(List.of(sorted), any -> queues.packer().pack(sorted, costs));
            inRounds(work.queries(), covers, costs, blocks, 0, (round, from, to) -> {
                int[][] found = round.values();
                for (int query = from; query < to; query++) {
                    for (int place = 0; place < order.length; place++) {
                        values[query][order[place]] = found[query - from][place];
                    }
                }
            });
            return values;
        });
    }

    @Override
    public List<TopValues> topValues(TopValuesWork work) {
        ScanWork bare = work.withoutTargets();
        WavefrontScanCosts exact =
                WavefrontScanCosts.exact(bare, cellTypes(bare).get(0));
        boolean ample = isAmple(work, exact);
        WavefrontScanCosts costs = ample && work.bounding() ? bounding(bare).orElse(exact) : exact;
        List<List<TeamShape>> covers = provenCovers(work.queries(), costs, ample);
        covers.stream()
                .flatMap(List::stream)
                .findAny()
                .ifPresent(bin -> prove(costs.withoutTeams(KernelVariant.Function.SELECT), costs, bin));
        List<KeptTargets.Range> ranges = work.targets().ranges();
        return asOneCall(() -> {
            List<TopValues> lists = new ArrayList<>();
            Blocks blocks = new Blocks(
                    ranges.stream().map(KeptTargets.Range::targets).toList(),
                    block -> queues.packer().pack(ranges.get(block), costs));
            int picks = Math.min(work.wanted(), work.targets().count());
            inRounds(
                    work.queries(),
                    covers,
                    costs,
                    blocks,
                    picks,
                    (round, from, to) ->
                            lists.addAll(round.topValues(Arrays.copyOfRange(work.floors(), from, to), work.wanted())));
            return lists;
        });
    }

    /**
     * Whether a scan keeps the card busy for much longer than its largest pair keeps one warp. If not, that pair sets the
     * time of every launch that it is in. Then fewer stripes gain more than tighter ones, and bounds would only add
     * rounds of rescoring that take as long again.
     */
    private boolean isAmple(TopValuesWork work, WavefrontScanCosts costs) {
        int rows = work.queries().stream().mapToInt(QueryProfile::length).max().orElse(0);
        int columns = work.targets().ranges().stream()
                .mapToInt(range -> range.block().targets().length(range.from()))
                .max()
                .orElse(0);
        TeamShape bin = bins(costs).shallowest(rows);
        double largestPair = (double) bin.stripes(rows) * costs.warpCells(bin, columns);
        return (double) work.rows() * work.targets().residues() / hardware.warps() >= AMPLE * largestPair;
    }

    /**
     * A query's stripes wait for each other, and it has few targets to fill the time, so it takes the fewest. Targets
     * that are rescored often overflow bytes, so they start in the next cells, which saves a round.
     */
    @Override
    public int[][] rescore(RescoreWork work, CellType cell) {
        ScanWork bare = work.withoutTargets();
        WavefrontScanCosts costs = WavefrontScanCosts.exact(
                bare, cell == CellType.S8X4 ? cellTypes(bare).get(1) : cell);
        List<List<TeamShape>> covers = new ArrayList<>();
        for (int query = 0; query < work.queries().size(); query++) {
            int rows = work.chosen()[query].length == 0
                    ? 0
                    : work.queries().get(query).length();
            covers.add(cover(rows, costs, false));
        }
        prove(covers, costs);
        return asOneCall(() ->
                new RescoreRound(queues, costs, work, queues.profiles().build(work.queries(), covers, costs)).scores());
    }

    /** A {@link Launcher#call}, which may run more than once. After it the card may drop the targets again. */
    private <R> R asOneCall(Supplier<R> call) {
        return launcher.call(() -> {
            try {
                return call.get();
            } finally {
                queues.packer().release();
            }
        });
    }

    private TeamShapes bins(WavefrontScanCosts costs) {
        return bins.computeIfAbsent(
                costs.rowBytes(), bytes -> TeamShapes.upTo(parameters, hardware.localBytes() / bytes));
    }

    /** A query's bins, largest first: those with the fewest cells if it is to be tight, else the fewest bins. */
    private List<TeamShape> cover(int rows, WavefrontScanCosts costs, boolean tight) {
        if (tight) {
            return bins(costs).cover(rows).stream()
                    .sorted(ScanQueue.LARGEST_FIRST)
                    .toList();
        }
        TeamShape bin = bins(costs).shallowest(rows);
        return Collections.nCopies(bin.stripes(rows), bin);
    }

    private List<List<TeamShape>> provenCovers(List<QueryProfile> queries, WavefrontScanCosts costs, boolean tight) {
        List<List<TeamShape>> covers = new ArrayList<>();
        for (QueryProfile query : queries) {
            covers.add(cover(query.length(), costs, tight));
        }
        prove(covers, costs);
        return covers;
    }

    private void prove(List<List<TeamShape>> covers, WavefrontScanCosts costs) {
        for (List<TeamShape> cover : covers) {
            cover.forEach(bin -> prove(costs.variant(bin), costs, bin));
        }
    }

    /**
     * A self-test meets only the bins of its own lengths, so each kernel answers one known case before its first work.
     * For the selection, the case has a second target that must be left out.
     */
    private void prove(KernelVariant variant, WavefrontScanCosts like, TeamShape bin) {
        if (proven.contains(variant)) {
            return;
        }
        KnownPair pair = like.function() == KernelVariant.Function.GAPLESS
                ? KnownPair.gaplessAcross(bin, like.alphabet())
                : KnownPair.across(bin, like.alphabet());
        QueryProfile query = new QueryProfile(pair.query(), pair.scoring().substitutions());
        SequenceBlock targets = SequenceBlock.of(List.of(pair.target(), Arrays.copyOf(pair.target(), 1)));
        ScanWork work = new ScanWork(List.of(query), targets, pair.scoring());
        boolean exact = like.function() != KernelVariant.Function.BOUND;
        WavefrontScanCosts costs = exact
                ? WavefrontScanCosts.exact(work, variant.cell())
                : WavefrontScanCosts.bounding(work, variant.cell()).orElseThrow();
        int expected = pair.alignment().score();
        launcher.proving(() -> {
            int[] found = asOneCall(() -> {
                List<List<Stripe>> stripes = queues.profiles().build(work.queries(), List.of(List.of(bin, bin)), costs);
                ScanRound round = new ScanRound(
                        queues,
                        costs,
                        stripes,
                        new int[] {2},
                        any -> queues.packer().pack(targets, costs));
                return variant.function() == KernelVariant.Function.SELECT
                        ? round.topValues(new int[1], 1).get(0).values()
                        : Arrays.copyOf(round.values()[0], 1);
            });
            KnownPair.require(
                    found.length == 1
                            && (exact ? found[0] == expected : found[0] >= expected && found[0] < 2 * expected),
                    variant);
        });
        proven.add(variant);
    }

    /** The targets of a call. Each block is packed when the first round needs it. */
    private static final class Blocks implements IntFunction<PackedTargets.Range> {
        final int[] counts;
        final int longest;
        private final IntFunction<PackedTargets.Range> packer;
        private final Map<Integer, PackedTargets.Range> packed = new HashMap<>();

        Blocks(List<SequenceBlock> longestFirst, IntFunction<PackedTargets.Range> packer) {
            this.packer = packer;
            counts = longestFirst.stream().mapToInt(SequenceBlock::count).toArray();
            longest = longestFirst.stream()
                    .mapToInt(block -> block.length(0))
                    .max()
                    .orElse(0);
        }

        @Override
        public PackedTargets.Range apply(int block) {
            return packed.computeIfAbsent(block, packer::apply);
        }
    }

    private interface RoundReader {
        /** Takes the results of the queries from one up to, but without, another. */
        void read(ScanRound round, int from, int to);
    }

    /** Takes the queries in rounds whose buffers fit the device, with room for so many picks of each. */
    private void inRounds(
            List<QueryProfile> queries,
            List<List<TeamShape>> covers,
            WavefrontScanCosts costs,
            Blocks blocks,
            int picks,
            RoundReader reader) {
        long resultBytes =
                (long) Arrays.stream(blocks.counts).sum() * costs.format().bytes() + (long) picks * Selector.PICK_BYTES;
        long borderBytes = (blocks.longest + 1L) * LEAST_PACKS * ScanQueue.BORDER_BYTES;
        for (int from = 0, to = 0; from < queries.size(); from = to) {
            for (long bytes = 0; to < queries.size(); to++) {
                List<TeamShape> cover = covers.get(to);
                bytes += resultBytes + (cover.size() > 1 ? borderBytes : 0);
                bytes += cover.stream().mapToLong(TeamShape::rows).sum() * costs.rowBytes();
                if (to > from && bytes > hardware.bufferBytes()) {
                    break;
                }
            }
            List<List<Stripe>> stripes =
                    queues.profiles().build(queries.subList(from, to), covers.subList(from, to), costs);
            reader.read(new ScanRound(queues, costs, stripes, blocks.counts, blocks), from, to);
        }
    }

    @Override
    public void close() {
        launcher.close();
    }
}
