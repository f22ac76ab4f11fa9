package org.swale.pairs;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanWork;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.SequenceBlock;

/**
 * The route of a short query against a long target whose ends are free. Such a matrix is one row of tiles, which only
 * one core could work on, so the target is cut into windows and scanned as a database is.
 *
 * <p>Windows overlap by the longest stretch of the target that an optimal path can cover. The first window with the best
 * score therefore holds the pair's alignment and every path that ties with it. The scan gives local scores, which in the
 * other modes are upper bounds, so there every window that could still win is scored again in the pair's own mode.
 */
final class WindowRoute {
    // Window lengths, in overlaps: long windows repeat fewer cells, and short ones are enough to fill every lane.
    private static final int LONGEST_WINDOW = 16;
    private static final int SHORTEST_WINDOW = 3;
    private static final int MIN_WINDOW = 1024;

    /** The most windows that one vector holds. A target with fewer is left to the tiles. */
    private static final int LANES = 64;

    /** A task's cells: enough to pay for a launch, and few enough to share out evenly and to cancel soon. */
    private static final long CPU_TASK_CELLS = 1L << 28;

    private static final long CARD_TASK_CELLS = 1L << 34;

    /** Windows are copied to be scored again, so they go in groups of about this many residues. */
    private static final int GROUP_RESIDUES = 1 << 23;

    private final Engine engine;
    private final BatchWork work;
    private final QueryProfile query;
    private final byte[] target;
    private final SequenceBlock windows;

    WindowRoute(Engine engine, BatchWork work, int pair) {
        this.engine = engine;
        this.work = work;
        query = work.profile(pair);
        target = work.targets().get(pair);
        long overlap = span(work, query);
        long fillingLanes = target.length / ((long) LANES * engine.threads()) + 1 + overlap;
        int length = (int) Math.max(shortestWindow(overlap), Math.min(LONGEST_WINDOW * overlap, fillingLanes));
        int step = (int) (length - overlap);
        int[] starts = new int[(int) ((target.length - overlap - 1) / step + 1)];
        int[] lengths = new int[starts.length];
        Arrays.setAll(starts, window -> window * step);
        Arrays.setAll(lengths, window -> Math.min(length, target.length - starts[window]));
        windows = new SequenceBlock(ByteBuffer.wrap(target), starts, lengths);
    }

    /** Whether the mode allows windows, and the target has enough of them. */
    static boolean suits(BatchWork work, int pair) {
        QueryProfile query = work.profile(pair);
        int columns = work.targets().get(pair).length;
        if (!work.ends().start().target()
                || !work.ends().end().target()
                || work.scoring().gapExtend() == 0) {
            return false;
        }
        if (query.length() == 0 || query.length() > columns / LANES) {
            return false;
        }
        long overlap = span(work, query);
        return LANES * (shortestWindow(overlap) - overlap) <= columns;
    }

    private static long shortestWindow(long overlap) {
        return Math.max(MIN_WINDOW, SHORTEST_WINDOW * overlap);
    }

    /** The most target residues in an optimal path, which scores no less than leaving the whole query unpaired. */
    private static long span(BatchWork work, QueryProfile query) {
        return query.span(
                work.scoring(), work.ends().floored() ? 0 : -work.scoring().gapCost(query.length()));
    }

    /** The pair's alignment. The router aligns single windows, which are too short to be cut up again. */
    Alignment align(PairRouter router, long jobCells) {
        int[] localScores = scan(jobCells);
        int best = 0;
        for (int window = 1; window < localScores.length; window++) {
            best = localScores[window] > localScores[best] ? window : best;
        }
        if (!work.ends().floored()) {
            best = bestInOwnMode(router, localScores, best);
        }
        return alignWindows(router, new int[] {best}, work.depth()).get(0).shifted(0, windows.starts()[best]);
    }

    private int[] scan(long jobCells) {
        long cells = query.length() * windows.residues();
        Scheduler scheduler = engine.scheduler(Shape.SCAN, Math.max(cells, jobCells));
        long taskCells = Math.min(scheduler.hasCard() ? CARD_TASK_CELLS : CPU_TASK_CELLS, cells / scheduler.slots());
        int perTask = (int) (taskCells / ((long) query.length() * windows.length(0) * LANES) + 1) * LANES;
        List<Future<int[]>> tasks = new ArrayList<>();
        try {
            for (int from = 0; from < windows.count(); from += perTask) {
                SequenceBlock some = windows.slice(from, Math.min(windows.count(), from + perTask));
                ScanWork task = new ScanWork(List.of(query), some, work.scoring());
                tasks.add(scheduler.submit(Shape.SCAN, kernel -> Widening.scores(kernel, task)[0]));
            }
            return tasks.stream()
                    .map(Scheduler::await)
                    .flatMapToInt(Arrays::stream)
                    .toArray();
        } finally {
            tasks.forEach(task -> task.cancel(false));
        }
    }

    /** The first window with the best score in the pair's mode. The likeliest one sets the score to beat. */
    private int bestInOwnMode(PairRouter router, int[] localScores, int likeliest) {
        int best = likeliest;
        int bestScore =
                alignWindows(router, new int[] {best}, Depth.SCORE).get(0).score();
        int last = windows.count() - 1;
        int groupSize = Math.max(LANES, GROUP_RESIDUES / windows.length(0));
        // The first and the last window have ends of their own, so each is a group by itself.
        for (int from = 0, to; from <= last; from = to) {
            to = from == 0 || from == last ? from + 1 : Math.min(last, from + groupSize);
            int toBeat = bestScore;
            int[] group = IntStream.range(from, to)
                    .filter(window -> window != likeliest && localScores[window] >= toBeat)
                    .toArray();
            List<Alignment> found = group.length == 0 ? List.of() : alignWindows(router, group, Depth.SCORE);
            for (int i = 0; i < group.length; i++) {
                int score = found.get(i).score();
                if (score > bestScore || (score == bestScore && group[i] < best)) {
                    best = group[i];
                    bestScore = score;
                }
            }
        }
        return best;
    }

    /** Aligns windows that have the same ends. A query may overhang only the target's own ends, not a cut. */
    private List<Alignment> alignWindows(PairRouter router, int[] group, Depth depth) {
        Ends ends = work.ends().floored()
                ? work.ends()
                : new Ends(
                        group[0] == 0 ? work.ends().start() : Ends.Free.TARGET,
                        group[0] == windows.count() - 1 ? work.ends().end() : Ends.Free.TARGET);
        List<byte[]> targets = Arrays.stream(group).mapToObj(windows::get).toList();
        return router.align(PairRequest.of(BatchWork.of(query, targets, work.scoring(), ends, depth)));
    }
}
