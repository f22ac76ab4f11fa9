package org.swale.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.swale.device.Shape;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.DeviceMeter;
import org.swale.device.shape.scan.KeepingScanKernel;
import org.swale.device.shape.scan.KeptTargets;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.scan.TopValues;
import org.swale.device.shape.scan.TopValuesWork;
import org.swale.sequence.SequenceBlock;

/**
 * Scans of targets that a card keeps. They are meant for that card, but any Scan kernel can do them: a CPU that helps
 * the card, or the device that takes over when it fails.
 */
final class KeptScans {
    /** The most values and cells in one call of a kernel that returns every value. */
    private static final int MOST_VALUES = 1 << 20;

    private static final long MOST_CELLS = 1L << 37;
    private static final int FEWEST_TARGETS = 64;

    private KeptScans() {}

    /** Each query's list. A call that lasts long is shared with other devices. */
    static List<TopValues> topValues(Slot slot, TopValuesWork work) {
        KeptTargets targets = work.targets();
        long residues = targets.residues();
        long rows = work.rows();
        int length = meanLength(residues, targets);
        ScanKernel own = slot.kernel(Shape.SCAN, length);
        return slot.wholeIfBrief(Shape.SCAN, rows * residues, () -> topValues(own, work), () -> {
            Merger merger = new Merger(work);
            SplittableCall.Part<ScanKernel> part = (kernel, from, to) -> {
                int first = targets.packStart(from);
                merger.add(byQueries(kernel, work.someTargets(first, targets.packStart(to)), to - from), first);
            };
            slot.complete(new SplittableCall<>(
                            slot, Shape.SCAN, length, targets.count(), target -> rows * targets.length(target), part)
                    .keptByOwner());
            return merger.lists();
        });
    }

    /** Halves the queries if they do not fit beside even one item of the call. */
    private static List<TopValues> byQueries(ScanKernel kernel, TopValuesWork work, int items) {
        try {
            return topValues(kernel, work);
        } catch (DeviceException.OutOfMemory full) {
            int queries = work.queries().size();
            if (items > 1 || queries < 2) {
                throw full;
            }
            List<TopValues> lists = new ArrayList<>(byQueries(kernel, work.someQueries(0, queries / 2), items));
            lists.addAll(byQueries(kernel, work.someQueries(queries / 2, queries), items));
            return lists;
        }
    }

    /** The lists from one kernel. */
    static List<TopValues> topValues(ScanKernel kernel, TopValuesWork work) {
        if (kernel instanceof KeepingScanKernel keeping) {
            return keeping.topValues(work);
        }
        Merger merger = new Merger(work);
        long rows = work.rows();
        for (int range = 0; range < work.targets().ranges().size(); range++) {
            SequenceBlock block = work.targets().ranges().get(range).targets();
            for (int from = 0, to; from < block.count(); from = to) {
                long most = Math.min(MOST_VALUES / work.queries().size(), MOST_CELLS / (rows * block.length(from) + 1));
                to = (int) Math.min(block.count(), from + (most / FEWEST_TARGETS + 1) * FEWEST_TARGETS);
                ScanWork some = new ScanWork(work.queries(), block.slice(from, to), work.scoring(), work.recurrence());
                Optional<int[][]> bounds = work.bounding() ? kernel.bounds(some) : Optional.empty();
                List<TopValues> lists = new ArrayList<>();
                for (int[] values : bounds.orElseGet(() -> Widening.scores(kernel, some))) {
                    lists.add(TopValues.ofAll(values, bounds.isEmpty()));
                }
                merger.add(lists, work.targets().first(range) + from);
            }
        }
        return merger.lists();
    }

    /** The exact scores of the chosen targets. Queries, and then their targets, are halved until they fit. */
    static int[][] rescore(Slot slot, RescoreWork work) {
        return rescore(slot.kernel(Shape.SCAN, meanLength(work.targets().residues(), work.targets())), work);
    }

    private static int meanLength(long residues, KeptTargets targets) {
        return (int) (residues / Math.max(1, targets.count()));
    }

    private static int[][] rescore(ScanKernel kernel, RescoreWork work) {
        try {
            return DeviceMeter.ofThisThread().call(() -> exactScores(kernel, work), any -> work.cells());
        } catch (DeviceException.OutOfMemory full) {
            if (work.pairs() < 2) {
                throw full;
            }
        }
        int[][] chosen = work.chosen();
        if (chosen.length > 1) {
            int[][] scores = Arrays.copyOf(rescore(kernel, work.someQueries(0, chosen.length / 2)), chosen.length);
            int[][] rest = rescore(kernel, work.someQueries(chosen.length / 2, chosen.length));
            System.arraycopy(rest, 0, scores, chosen.length / 2, rest.length);
            return scores;
        }
        int half = chosen[0].length / 2;
        int[] scores = rescore(kernel, work.choosing(new int[][] {Arrays.copyOf(chosen[0], half)}))[0];
        int[] rest =
                rescore(kernel, work.choosing(new int[][] {Arrays.copyOfRange(chosen[0], half, chosen[0].length)}))[0];
        return new int[][] {
            IntStream.concat(Arrays.stream(scores), Arrays.stream(rest)).toArray()
        };
    }

    private static int[][] exactScores(ScanKernel kernel, RescoreWork work) {
        if (kernel instanceof KeepingScanKernel keeping) {
            return Widening.scores(keeping, work);
        }
        int[][] scores = new int[work.chosen().length][];
        for (int query = 0; query < scores.length; query++) {
            SequenceBlock targets = SequenceBlock.of(Arrays.stream(work.chosen()[query])
                    .mapToObj(work.targets()::get)
                    .toList());
            ScanWork own = new ScanWork(work.queries().subList(query, query + 1), targets, work.scoring());
            scores[query] = Widening.scores(kernel, own)[0];
        }
        return scores;
    }

    /** Keeps the best of the lists of several runs of targets. Thread-safe. */
    private static final class Merger {
        private final TopValuesWork work;
        private final TopValues[] lists;

        Merger(TopValuesWork work) {
            this.work = work;
            lists = new TopValues[work.queries().size()];
            Arrays.fill(lists, TopValues.ofAll(new int[0], true));
        }

        synchronized void add(List<TopValues> more, int firstTarget) {
            for (int query = 0; query < lists.length; query++) {
                int floor = Math.max(work.floors()[query], Math.min(lists[query].highestLeftOut(), TopValues.BINS));
                TopValues added = more.get(query).best(work.wanted(), floor).shifted(firstTarget);
                lists[query] = TopValues.join(List.of(lists[query], added)).best(work.wanted(), floor);
            }
        }

        synchronized List<TopValues> lists() {
            return List.of(lists);
        }
    }
}
