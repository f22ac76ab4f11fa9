package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.scan.TopValues;

/**
 * Some queries against every target of some blocks, all in flight before the one wait for the results.
 *
 * <p>Queries whose stripes are alike share launches, and so a queue. If that leaves queues over, the blocks are dealt
 * out among them.
 */
final class ScanRound {
    /** A card has about this many hardware queues. */
    private static final int QUEUES = 8;

    private final ScanQueues queues;
    private final WavefrontScanCosts costs;
    private final int queryCount;
    /** The number of each block's first target, and then the count of all. */
    private final int[] firstTargets;

    private final List<Share> shares = new ArrayList<>();

    /**
     * One queue's part of the round. It has a row of results for each of its queries, with each of its blocks in turn.
     *
     * @param queries by row; those with several stripes come first, so that their rows also number their borders
     * @param bordered how many have several stripes
     * @param firstWords where each of the blocks starts in a row, and then the row's length
     */
    private record Share(ScanQueue queue, int[] queries, int bordered, int[] blocks, int[] firstWords) {
        int words() {
            return firstWords[blocks.length];
        }
    }

    /**
     * Queues the scans.
     *
     * @param stripes each query's, {@linkplain ScanQueue#LARGEST_FIRST largest first}
     * @param targetCounts how many targets each block has; none is empty
     * @param blocks packs a block, which is asked for only when the scans of those before it have been queued
     */
    ScanRound(
            ScanQueues queues,
            WavefrontScanCosts costs,
            List<List<Stripe>> stripes,
            int[] targetCounts,
            IntFunction<PackedTargets.Range> blocks) {
        this.queues = queues;
        this.costs = costs;
        queryCount = stripes.size();
        firstTargets = new int[targetCounts.length + 1];
        for (int block = 0; block < targetCounts.length; block++) {
            firstTargets[block + 1] = firstTargets[block] + targetCounts[block];
        }
        List<int[]> groups = alike(stripes);
        int ways = Math.min(targetCounts.length, Math.max(1, QUEUES / Math.max(1, groups.size())));
        for (int[] group : groups) {
            for (int way = 0; way < ways; way++) {
                int first = way;
                int[] own = new int[(targetCounts.length - way + ways - 1) / ways];
                Arrays.setAll(own, turn -> first + turn * ways);
                addShare(group, stripes, own);
            }
        }
        for (int block = 0; block < targetCounts.length && !shares.isEmpty(); block++) {
            PackedTargets.Range range = blocks.apply(block);
            for (int share = block % ways; share < shares.size(); share += ways) {
                scan(shares.get(share), range, shares.get(share).firstWords()[block / ways]);
            }
        }
    }

    /** Groups the queries by their first stripe that is not of the largest bin, with the most stripes first. */
    private static List<int[]> alike(List<List<Stripe>> stripes) {
        TeamShape largest = stripes.stream()
                .flatMap(List::stream)
                .map(Stripe::bin)
                .min(ScanQueue.LARGEST_FIRST)
                .orElse(null);
        Map<TeamShape, List<Integer>> groups = new TreeMap<>(ScanQueue.LARGEST_FIRST);
        for (int query = 0; query < stripes.size(); query++) {
            List<Stripe> own = stripes.get(query);
            int tail = 0;
            while (tail < own.size() - 1 && own.get(tail).bin().equals(largest)) {
                tail++;
            }
            if (!own.isEmpty()) {
                groups.computeIfAbsent(own.get(tail).bin(), any -> new ArrayList<>())
                        .add(query);
            }
        }
        List<int[]> sorted = new ArrayList<>();
        for (List<Integer> group : groups.values()) {
            group.sort(Comparator.comparingInt(query -> -stripes.get(query).size()));
            sorted.add(group.stream().mapToInt(Integer::intValue).toArray());
        }
        return sorted;
    }

    private void addShare(int[] queries, List<List<Stripe>> stripes, int[] blocks) {
        int[] firstWords = new int[blocks.length + 1];
        for (int turn = 0; turn < blocks.length; turn++) {
            firstWords[turn + 1] = firstWords[turn]
                    + (targetCount(blocks[turn]) - 1) / costs.format().pack()
                    + 1;
        }
        List<List<ScanQueue.Job>> chains = new ArrayList<>();
        int bordered = 0;
        for (int query : queries) {
            List<ScanQueue.Job> chain = new ArrayList<>();
            for (Stripe stripe : stripes.get(query)) {
                chain.add(new ScanQueue.Job(stripe, chains.size(), 0, Integer.MAX_VALUE));
            }
            chains.add(chain);
            bordered += chain.size() > 1 ? 1 : 0;
        }
        Share share = new Share(queues.get(shares.size()), queries, bordered, blocks, firstWords);
        share.queue().prepare(chains, (long) queries.length * share.words());
        shares.add(share);
    }

    private int targetCount(int block) {
        return firstTargets[block + 1] - firstTargets[block];
    }

    /** Takes a block in runs of packs whose borders fit their buffer, and whose launches stay short. */
    private void scan(Share share, PackedTargets.Range range, int firstWord) {
        TargetPacks packs = range.packs();
        ScanQueue queue = share.queue();
        long borderBytes = 2 * queues.hardware().bufferBytes() / Math.max(2, shares.size());
        long borderColumns =
                share.bordered() == 0 ? Integer.MAX_VALUE : borderBytes / ScanQueue.BORDER_BYTES / share.bordered();
        long launchColumns = queues.hardware().launchCells() / queue.mostRowsAtOnce() / packs.size();
        int teams = queue.mostTeamsInAGroup(costs);
        queue.followPacking();
        for (int from = range.firstPack(), to; from < range.endPack(); from = to) {
            to = Math.min(
                    packs.endWithin(from, borderColumns), Math.max(packs.endWithin(from, launchColumns), from + teams));
            to = to >= range.endPack()
                    ? range.endPack()
                    : Math.max(from + 1, to - from > teams ? to - (to - from) % teams : to);
            queue.reserveBorders((long) share.bordered() * (packs.start(to) - packs.start(from)));
            queue.scanAll(
                    range.targets(),
                    new ScanQueue.Layout(from, to, share.words(), firstWord + from - range.firstPack()),
                    costs);
        }
    }

    /** Waits for every value, indexed {@code [query][target]}. */
    int[][] values() {
        List<ByteBuffer> results = new ArrayList<>();
        for (Share share : shares) {
            results.add(share.queue().fetchAll((long) share.queries().length * share.words()));
        }
        queues.launcher().await();
        int[][] values = new int[queryCount][firstTargets[firstTargets.length - 1]];
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            for (int row = 0; row < share.queries().length; row++) {
                for (int turn = 0; turn < share.blocks().length; turn++) {
                    int block = share.blocks()[turn];
                    int cell = (row * share.words() + share.firstWords()[turn])
                            * costs.format().pack();
                    for (int target = firstTargets[block]; target < firstTargets[block + 1]; target++) {
                        values[share.queries()[row]][target] = costs.result(results.get(index), cell++);
                    }
                }
            }
        }
        return values;
    }

    /** Waits for each query's highest values. Each queue has room for the part of them that its targets are of all. */
    List<TopValues> topValues(int[] floors, int wanted) {
        int targets = firstTargets[firstTargets.length - 1];
        for (Share share : shares) {
            long cells = (long) share.words() * costs.format().pack();
            long ownTargets =
                    Arrays.stream(share.blocks()).mapToLong(this::targetCount).sum();
            long room = wanted >= targets ? cells : (wanted * ownTargets + targets - 1) / targets;
            int[] own =
                    Arrays.stream(share.queries()).map(query -> floors[query]).toArray();
            share.queue().selector().select(own, share.words(), room, costs);
        }
        queues.launcher().await();
        List<List<TopValues>> parts = new ArrayList<>();
        for (int query = 0; query < queryCount; query++) {
            parts.add(new ArrayList<>());
        }
        for (Share share : shares) {
            for (int row = 0; row < share.queries().length; row++) {
                parts.get(share.queries()[row])
                        .add(share.queue().selector().selection(row, place -> targetAt(share, place), costs));
            }
        }
        List<TopValues> lists = new ArrayList<>();
        for (int query = 0; query < queryCount; query++) {
            // A query without rows scores 0 everywhere.
            lists.add(
                    parts.get(query).isEmpty()
                            ? TopValues.ofAll(new int[targets], true).best(wanted, floors[query])
                            : TopValues.join(parts.get(query)));
        }
        return lists;
    }

    /** The target at a place in a share's rows, or -1 for what fills up a block's last pack. */
    private int targetAt(Share share, int place) {
        int pack = costs.format().pack();
        int found = Arrays.binarySearch(share.firstWords(), place / pack);
        int turn = found >= 0 ? found : -found - 2;
        if (place < 0 || turn >= share.blocks().length) {
            throw new DeviceException("its wavefront kernel selected a target that does not exist");
        }
        int index = place - share.firstWords()[turn] * pack;
        return index < targetCount(share.blocks()[turn]) ? firstTargets[share.blocks()[turn]] + index : -1;
    }
}
