package org.swale.pairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanWork;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;
import org.swale.sequence.SequenceBlock;

/**
 * The route of local scores where one query meets many targets, as in {@code allpairs} and {@code --pairing cross}. That
 * is a search's work, and a Scan kernel does it faster than a Batch kernel, which prepares each pair apart.
 */
final class ScanRoute {
    /** The targets must have this many times the longest one's residues, or lanes would stand idle. */
    private static final int LEAST_FILL = 48;

    private static final int[] NONE = {};

    /** A shorter query does not pay for laying the targets out in lanes. */
    private static final int SHORTEST_QUERY = 64;

    /** Some of the request's pairs, longest target first, and their scores to come. */
    @SuppressWarnings("ArrayRecordComponent") // private, and never compared
    private record Group(int[] pairs, Future<int[]> scores) {}

    private ScanRoute() {}

    /** Scores those of the chosen pairs that suit this route, puts each result in its place, and returns the others. */
    @SuppressWarnings("ReferenceEquality") // a query that comes again is encoded once
    static int[] align(Engine engine, PairRequest request, int[] chosen, @Nullable Alignment[] found) {
        BatchWork work = request.work();
        if (work.barred() != null
                || work.depth() != Depth.SCORE
                || !work.ends().equals(Mode.LOCAL.ends())
                || !(work.recurrence() instanceof Recurrence.Affine)
                || !engine.allowsShortcuts()) {
            return chosen;
        }
        List<Group> groups = new ArrayList<>();
        try {
            for (int from = 0, to = 0; from < chosen.length; from = to) {
                byte[] query = work.queries().get(chosen[from]);
                while (to < chosen.length
                        && work.queries().get(chosen[to]) == query
                        && (!work.hasProfiles() || work.profile(chosen[to]) == work.profile(chosen[from]))) {
                    to++;
                }
                int[] pairs = query.length < SHORTEST_QUERY || to - from < LEAST_FILL
                        ? NONE
                        : fillingLanes(work, Arrays.copyOfRange(chosen, from, to));
                if (pairs.length > 0) {
                    ScanWork scan = new ScanWork(
                            List.of(work.profile(chosen[from])),
                            SequenceBlock.of(work.select(pairs).targets()),
                            work.scoring());
                    Scheduler scheduler = engine.scheduler(Shape.SCAN, Math.max(scan.cells(), request.jobCells()));
                    if (scheduler.hasCard()) {
                        // One query at a time would leave a card half empty.
                        break;
                    }
                    groups.add(
                            new Group(pairs, scheduler.submit(Shape.SCAN, kernel -> Widening.scores(kernel, scan)[0])));
                }
            }
            groups.forEach(group -> scatter(group, found));
        } finally {
            groups.forEach(group -> group.scores.cancel(false));
        }
        return groups.isEmpty()
                ? chosen
                : Arrays.stream(chosen).filter(pair -> found[pair] == null).toArray();
    }

    /** The pairs by falling target length, without the longest targets if the others would not fill the lanes beside them. */
    private static int[] fillingLanes(BatchWork work, int[] pairs) {
        int[] lengths = new int[pairs.length];
        long residues = 0;
        for (int i = 0; i < pairs.length; i++) {
            lengths[i] = work.targets().get(pairs[i]).length;
            residues += lengths[i];
        }
        int[] order = SequenceBlock.longestFirst(lengths);
        int first = 0;
        while (first < order.length && residues < (long) LEAST_FILL * lengths[order[first]]) {
            residues -= lengths[order[first++]];
        }
        int[] sorted = new int[order.length - first];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = pairs[order[first + i]];
        }
        return sorted;
    }

    private static void scatter(Group group, @Nullable Alignment[] found) {
        int[] scores = Scheduler.await(group.scores);
        for (int i = 0; i < scores.length; i++) {
            found[group.pairs[i]] = Alignment.between(scores[i], 0, 0, 0, 0, Cigar.EMPTY);
        }
    }
}
