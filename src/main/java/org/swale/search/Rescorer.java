package org.swale.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.schedule.Widening;
import org.swale.scoring.Scoring;
import org.swale.sequence.SequenceBlock;

/**
 * Picks one query's hits from what the scans found, and rescores exactly the pieces whose bounds could make them hits.
 * The first round takes the likeliest, and its scores set the cut-off that spares most of the rest.
 */
final class Rescorer {
    /** The first round takes this many candidates for each hit wanted, which usually leaves none for the second. */
    private static final int FIRST_ROUND = 4;

    private static final int HISTOGRAM = 1024;
    private static final int RESIDUES_A_CALL = 1 << 22;

    private final SearchQuery query;
    private final Scoring scoring;
    private final int top;
    private final ScanKernel kernel;
    private final TopHits ranking;
    private long rescoredCells;

    private record Candidate(ScanScores scanned, int piece, int bound) {
        long ordinal() {
            return scanned.pieces().ordinal(piece);
        }
    }

    /** The matches so far, and the cells that had to be computed again for them. */
    record Result(List<Match> matches, long rescoredCells) {}

    Rescorer(ScanKernel kernel, SearchQuery query, HitLimits limits, List<Match> earlier) {
        this.kernel = kernel;
        this.query = query;
        scoring = limits.plan().scoring();
        top = limits.plan().options().top;
        ranking = new TopHits(query, limits, earlier);
    }

    Result select(List<ScanScores> scans) {
        int likely = highest(scans, ranking.floor(), (long) FIRST_ROUND * top);
        List<Candidate> candidates = collect(scans, likely, ScanKernel.OVERFLOW);
        List<Candidate> later = new ArrayList<>();
        rescore(leaders(candidates, later));
        later.removeIf(candidate ->
                !ranking.wants(candidate.bound(), candidate.scanned().pieces(), candidate.piece()));
        later.addAll(collect(scans, ranking.floor(), likely - 1));
        rescore(later);
        return new Result(ranking.matches(), rescoredCells);
    }

    /** The value that about so many reach, or else the floor. */
    private static int highest(List<ScanScores> scans, int floor, long wanted) {
        int[] counts = new int[HISTOGRAM];
        for (ScanScores scanned : scans) {
            count(scanned.values(), counts);
        }
        int value = HISTOGRAM - 1;
        for (long reached = counts[value]; value > floor && reached < wanted; ) {
            reached += counts[--value];
        }
        return Math.max(value, floor);
    }

    private static void count(int[] values, int[] counts) {
        for (int value : values) {
            counts[Math.min(value, HISTOGRAM - 1)]++;
        }
    }

    /** Offers the exact values in a range, and returns the pieces whose bounds in that range are of interest. */
    private List<Candidate> collect(List<ScanScores> scans, int lowest, int highest) {
        List<Candidate> candidates = new ArrayList<>();
        for (ScanScores scanned : lowest <= highest ? scans : List.<ScanScores>of()) {
            int[] values = scanned.values();
            for (int i = next(values, 0, lowest, highest);
                    i < values.length;
                    i = next(values, i + 1, lowest, highest)) {
                int piece = scanned.firstPiece() + i;
                if (scanned.exact()) {
                    ranking.offer(values[i], scanned.form(), scanned.pieces(), piece);
                } else if (ranking.wants(values[i], scanned.pieces(), piece)) {
                    candidates.add(new Candidate(scanned, piece, values[i]));
                }
            }
        }
        return candidates;
    }

    private static int next(int[] values, int from, int lowest, int highest) {
        int i = from;
        while (i < values.length && (values[i] < lowest || values[i] > highest)) {
            i++;
        }
        return i;
    }

    /** Of a target's many windows and frames, only those near its highest bound are likely to hold its best. */
    private List<Candidate> leaders(List<Candidate> candidates, List<Candidate> others) {
        Map<Long, Integer> highest = new HashMap<>();
        for (Candidate candidate : candidates) {
            highest.put(candidate.ordinal(), Math.max(candidate.bound(), highest.getOrDefault(candidate.ordinal(), 0)));
        }
        List<Candidate> leaders = new ArrayList<>();
        for (Candidate candidate : candidates) {
            boolean near = candidate.bound() >= highest.getOrDefault(candidate.ordinal(), 0) - scoring.gapCost(1);
            (near ? leaders : others).add(candidate);
        }
        return leaders;
    }

    private void rescore(List<Candidate> candidates) {
        for (int form = 0; form < query.forms().size(); form++) {
            rescore(candidates, form, false);
            rescore(candidates, form, true);
        }
        ranking.settle();
    }

    /** A bound that overflowed suggests that the score would too, so those pieces skip the narrowest cells. */
    private void rescore(List<Candidate> candidates, int form, boolean overflowed) {
        List<Candidate> call = new ArrayList<>();
        long residues = 0;
        for (Candidate candidate : candidates) {
            if (candidate.scanned().form() == form && (candidate.bound() == ScanKernel.OVERFLOW) == overflowed) {
                call.add(candidate);
                residues += candidate.scanned().pieces().block().length(candidate.piece());
            }
            if (residues >= RESIDUES_A_CALL) {
                run(call, form, overflowed);
                call.clear();
                residues = 0;
            }
        }
        if (!call.isEmpty()) {
            run(call, form, overflowed);
        }
    }

    private void run(List<Candidate> call, int form, boolean overflowed) {
        List<byte[]> targets = new ArrayList<>(call.size());
        for (Candidate candidate : call) {
            targets.add(candidate.scanned().pieces().block().get(candidate.piece()));
        }
        SequenceBlock block = SequenceBlock.of(targets);
        int[] order = block.longestFirst();
        ScanWork work = new ScanWork(List.of(query.forms().get(form).profile()), block.select(order), scoring);
        int[] scores = Widening.scores(kernel, work, overflowed ? 1 : 0)[0];
        rescoredCells += work.cells();
        for (int i = 0; i < scores.length; i++) {
            Candidate candidate = call.get(order[i]);
            ranking.offer(scores[i], form, candidate.scanned().pieces(), candidate.piece());
        }
    }
}
