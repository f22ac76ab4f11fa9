package org.swale.device.family.wavefront.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.family.wavefront.team.PackedCells;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.family.wavefront.team.TeamShapes;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchWork;

/**
 * Gives each pair its kernel, cuts the pairs of each kernel into launches, and deals those out to the queues. A pair
 * gets the length bin that wastes least, unless its warp would then hold up the whole card: then it gets a wider team.
 */
final class BatchPlanner {
    /** The launches that run side by side. Each has its own memory for moves. */
    static final int QUEUES = 8;

    /** A warp steps through this many cells in well under a millisecond, so no shorter task is worth splitting. */
    private static final long SHORT_WARP_CELLS = 1 << 18;

    /** A launch this small is not split for the sake of overlap. */
    private static final long SMALL_LAUNCH_CELLS = 1 << 26;

    /** A team for large pairs. They are tried in turn, each faster and more wasteful than the one before. */
    private record WideTeam(int k, int threads) {}

    private final WavefrontHardware hardware;
    private final List<WideTeam> wideTeams;
    private final TeamShapes bins;
    private final Predicate<KernelVariant> fitsOneGroup;
    private final long scratchBytes;

    /** The predicate says whether the card can run a kernel's whole team as one group. */
    BatchPlanner(WavefrontHardware hardware, Parameters parameters, Predicate<KernelVariant> fitsOneGroup) {
        this.hardware = hardware;
        int k = parameters.number("k");
        int half = TeamShape.half(k);
        int quarter = TeamShape.half(half);
        int widest = parameters.number("bins") == 1 ? 0 : parameters.number("group");
        wideTeams = Stream.of(
                        new WideTeam(k, 32),
                        new WideTeam(half, 64),
                        new WideTeam(quarter, 128),
                        new WideTeam(half, 256),
                        new WideTeam(quarter, 256))
                .filter(team -> team.threads <= widest)
                .toList();
        this.fitsOneGroup = fitsOneGroup;
        bins = new TeamShapes(TeamShapes.of(parameters));
        scratchBytes = hardware.scratchBytes() / QUEUES;
    }

    /** Each queue's launches for the pairs from {@code from} up to {@code to}. */
    List<List<BatchLaunch>> plan(BatchWork work, int from, int to, CellType cell) {
        long cells = 0;
        for (int pair = from; pair < to; pair++) {
            cells += work.cells(pair);
        }
        // The moves of two cells take a byte, so with paths only so many cells are in flight at once.
        long together = work.needsPath() ? Math.min(cells, 2 * QUEUES * scratchBytes) : cells;
        long warpCells = Math.max(SHORT_WARP_CELLS, together / hardware.warps() / 2);
        long launchCells = Math.min(hardware.launchCells(), Math.max(SMALL_LAUNCH_CELLS, 2 * cells / QUEUES));

        PackedCells packed = new PackedCells(work);
        Map<KernelVariant, Sorter> classes = new HashMap<>();
        for (int pair = from; pair < to; pair++) {
            int rows = work.queries().get(pair).length;
            int columns = work.targets().get(pair).length;
            CellType safe = packed.holds(rows, columns, work.ends()) ? cell : CellType.S32;
            KernelVariant variant = kernelFor(work, pair, safe, warpCells);
            classes.computeIfAbsent(variant, any -> new Sorter())
                    .add(pair, new PairSizes(rows, columns, variant.bin()).steps());
        }
        List<BatchLaunch> launches = new ArrayList<>();
        classes.forEach((variant, pairs) -> cut(work, variant, pairs.longestFirst(), launchCells, launches));
        return deal(launches);
    }

    private KernelVariant kernelFor(BatchWork work, int pair, CellType cell, long warpCells) {
        KernelVariant.Function function =
                work.needsPath() ? KernelVariant.Function.MOVES : KernelVariant.Function.BATCH;
        KernelVariant best =
                new KernelVariant(function, cell, bins.single(work.queries().get(pair).length), work.hasProfiles());
        for (WideTeam team : wideTeams) {
            if (best.warpCells(BatchLaunch.sizes(work, pair, best).steps()) <= warpCells) {
                break;
            }
            KernelVariant wider = new KernelVariant(
                    function, cell, new TeamShape(team.k, team.threads * PackedCells.parts(cell)), work.hasProfiles());
            if (time(work, pair, wider) < time(work, pair, best) && fitsOneGroup.test(wider)) {
                best = wider;
            }
        }
        return best;
    }

    /** How long a team takes over a pair, in rows of one step. */
    private static long time(BatchWork work, int pair, KernelVariant variant) {
        return (long) BatchLaunch.sizes(work, pair, variant).steps()
                * (variant.bin().k() + TeamShapes.STEP_ROWS);
    }

    private void cut(BatchWork work, KernelVariant variant, int[] pairs, long launchCells, List<BatchLaunch> launches) {
        for (int first = 0, end = 0; first < pairs.length; first = end) {
            long bytes = 0;
            long cells = 0;
            for (; end < pairs.length; end++) {
                PairSizes sizes = BatchLaunch.sizes(work, pairs[end], variant);
                bytes += sizes.scratchBytes(work.needsPath());
                cells += sizes.paddedCells();
                if (end > first && (bytes > scratchBytes || cells > launchCells)) {
                    break;
                }
            }
            launches.add(BatchLaunch.of(work, variant, Arrays.copyOfRange(pairs, first, end)));
        }
    }

    /** The longest launch goes first, and each goes to the queue that would be idle soonest. */
    private List<List<BatchLaunch>> deal(List<BatchLaunch> launches) {
        launches.sort(Comparator.comparingDouble(
                        (BatchLaunch launch) -> -launch.load().time(hardware.warps()))
                .thenComparingInt(launch -> launch.pairs()[0]));
        List<List<BatchLaunch>> queues = new ArrayList<>();
        double[] busy = new double[QUEUES];
        for (BatchLaunch launch : launches) {
            int idlest = 0;
            for (int queue = 1; queue < QUEUES; queue++) {
                idlest = busy[queue] < busy[idlest] ? queue : idlest;
            }
            if (idlest == queues.size()) {
                queues.add(new ArrayList<>());
            }
            queues.get(idlest).add(launch);
            busy[idlest] += launch.load().time(hardware.warps());
        }
        return queues;
    }

    /** Collects one kernel's pairs, each as a number that sorts by falling steps. */
    private static final class Sorter {
        private long[] keys = new long[16];
        private int count;

        void add(int pair, int steps) {
            keys = count < keys.length ? keys : Arrays.copyOf(keys, 2 * count);
            keys[count++] = (long) (Integer.MAX_VALUE - steps) << Integer.SIZE | pair;
        }

        int[] longestFirst() {
            Arrays.sort(keys, 0, count);
            int[] pairs = new int[count];
            Arrays.setAll(pairs, i -> (int) keys[i]);
            return pairs;
        }
    }
}
