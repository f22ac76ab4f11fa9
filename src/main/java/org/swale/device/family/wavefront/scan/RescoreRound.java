package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.sequence.SequenceBlock;

/**
 * Each of many queries against a few targets of its own, all in flight before the one wait for the results. The targets
 * are gathered into packs query by query, and the queries of each bin share a queue.
 */
final class RescoreRound {
    private final ScanQueues queues;
    private final WavefrontScanCosts costs;
    private final RescoreWork work;
    private final List<List<Stripe>> stripes;
    private final Map<TeamShape, List<Integer>> byBin = new TreeMap<>(ScanQueue.LARGEST_FIRST);
    /** For each query, its first pack. */
    private final int[] firstPacks;
    /** For each query, the indexes of its chosen targets in the order of their places, longest first. */
    private final int[][] orders;

    /** Plans the round. Each query's stripes are all of one bin. */
    RescoreRound(ScanQueues queues, WavefrontScanCosts costs, RescoreWork work, List<List<Stripe>> stripes) {
        this.queues = queues;
        this.costs = costs;
        this.work = work;
        this.stripes = stripes;
        firstPacks = new int[stripes.size()];
        orders = new int[stripes.size()][];
        for (int query = 0; query < stripes.size(); query++) {
            orders[query] = SequenceBlock.longestFirst(Arrays.stream(work.chosen()[query])
                    .map(work.targets()::length)
                    .toArray());
            if (!stripes.get(query).isEmpty()) {
                byBin.computeIfAbsent(stripes.get(query).get(0).bin(), any -> new ArrayList<>())
                        .add(query);
            }
        }
    }

    /** Runs the round, and returns the scores as the work's chosen targets are indexed. */
    int[][] scores() {
        int[][] scores = new int[orders.length][];
        Arrays.setAll(scores, query -> new int[orders[query].length]);
        if (byBin.isEmpty()) {
            return scores;
        }
        PackedTargets packed = queues.packer().gather(work.targets(), places(), costs);
        List<ByteBuffer> results = new ArrayList<>();
        for (List<Integer> queries : byBin.values()) {
            results.add(queue(queues.get(results.size()), queries, packed));
        }
        queues.launcher().await();
        int bin = 0;
        for (List<Integer> queries : byBin.values()) {
            ByteBuffer found = results.get(bin++);
            for (int query : queries) {
                int cell = (firstPacks[query] - firstPacks[queries.get(0)])
                        * costs.format().pack();
                for (int chosen : orders[query]) {
                    scores[query][chosen] = costs.result(found, cell++);
                }
            }
        }
        return scores;
    }

    private int packs(int query) {
        return (orders[query].length + costs.format().pack() - 1)
                / costs.format().pack();
    }

    /** Gives each query its packs, and returns the target at each place. */
    private int[] places() {
        int packs = 0;
        long residues = 0;
        for (List<Integer> queries : byBin.values()) {
            for (int query : queries) {
                firstPacks[query] = packs;
                packs += packs(query);
                residues += Arrays.stream(work.chosen()[query])
                        .mapToLong(work.targets()::length)
                        .sum();
            }
        }
        long borderBytes = residues / costs.format().pack() * ScanQueue.BORDER_BYTES;
        if (borderBytes > 2 * queues.hardware().bufferBytes() && work.pairs() > 1) {
            throw new DeviceException.OutOfMemory("the targets to rescore need " + borderBytes + " bytes of borders");
        }
        int[] places = new int[packs * costs.format().pack()];
        Arrays.fill(places, TargetPacker.NO_TARGET);
        for (List<Integer> queries : byBin.values()) {
            for (int query : queries) {
                int place = firstPacks[query] * costs.format().pack();
                for (int chosen : orders[query]) {
                    places[place++] = work.chosen()[query][chosen];
                }
            }
        }
        return places;
    }

    /** Queues the scans of one bin's queries, a job for each stripe and group, and the copy of their results. */
    private ByteBuffer queue(ScanQueue queue, List<Integer> queries, PackedTargets packed) {
        TeamShape bin = stripes.get(queries.get(0)).get(0).bin();
        int teams = queues.launcher().groupSize(costs.variant(bin)) / bin.p();
        List<List<ScanQueue.Job>> chains = new ArrayList<>();
        int first = firstPacks[queries.get(0)];
        int end = first;
        boolean bordered = false;
        for (int query : queries) {
            end += packs(query);
            bordered |= stripes.get(query).size() > 1;
            for (int pack = firstPacks[query]; pack < end; pack += teams) {
                List<ScanQueue.Job> chain = new ArrayList<>();
                for (Stripe stripe : stripes.get(query)) {
                    chain.add(new ScanQueue.Job(stripe, 0, pack, Math.min(pack + teams, end)));
                }
                chains.add(chain);
            }
        }
        // A card starts groups in order, so the longest should not come last.
        chains.sort(Comparator.comparingInt(
                chain -> -packed.packs().columns(chain.get(0).firstPack())));
        queue.prepare(chains, end - first);
        queue.reserveBorders(
                bordered ? packed.packs().start(end) - packed.packs().start(first) : 0);
        queue.followPacking();
        queue.scanOwn(packed, new ScanQueue.Layout(first, end, 0, 0), costs);
        return queue.fetchAll(end - first);
    }
}
