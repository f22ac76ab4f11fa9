package org.swale.search.stages;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.search.SearchPlan;
import org.swale.search.scan.Candidate;
import org.swale.search.scan.Wave;

/**
 * Picks from a wave, for each query, the windows whose bounds could make them hits. The first round takes the likeliest.
 * Their scores raise the query's cut-off, which spares most of the others in the second round. A query that has no cut-off
 * until its matches are judged goes down in further rounds, so that they can be judged before too many pile up.
 */
final class CandidateRounds {
    /** The first round takes this many candidates for each hit wanted. A bound is seldom far above its score, so few are needed. */
    private static final double FIRST_ROUND = 1.5;

    /** Each further round takes this many times more. */
    private static final long GROWTH = 4;

    private final List<TopHits> tops;
    private final SearchPlan plan;

    /** For each query, the lowest value that the rounds so far have looked at. */
    private final int[] thresholds;

    /** For each query, the windows at or above its threshold that the first round left for the second. */
    private final List<List<Candidate>> postponed = new ArrayList<>();

    /** How many values the latest round's threshold was meant to let through. */
    private long wanted;

    private Wave wave = new Wave(0);
    private boolean finished = true;

    CandidateRounds(List<TopHits> tops, SearchPlan plan) {
        this.tops = tops;
        this.plan = plan;
        thresholds = new int[tops.size()];
    }

    /** Begins the rounds of the next wave. */
    void start(Wave next) {
        wave = next;
        wanted = 0;
        finished = false;
        postponed.clear();
    }

    /** False once every window of the wave that could be a hit has been a candidate. */
    boolean hasNext() {
        return !finished;
    }

    /** Each query's candidates in the next round. */
    List<List<Candidate>> next() {
        boolean first = wanted == 0;
        wanted = first ? (long) Math.ceil(FIRST_ROUND * plan.top()) : GROWTH * wanted;
        finished = !first;
        List<List<Candidate>> candidates = new ArrayList<>();
        for (int query = 0; query < tops.size(); query++) {
            candidates.add(first ? likeliest(query) : further(query));
        }
        return candidates;
    }

    /** Of a target's many windows and frames, only those near its highest bound are likely to hold its best score. */
    private List<Candidate> likeliest(int query) {
        TopHits top = tops.get(query);
        thresholds[query] = wave.threshold(query, wanted, top.floor());
        List<Candidate> candidates = wave.candidates(query, thresholds[query], ScanKernel.OVERFLOW, top::wants);
        Map<Long, Integer> highest = new HashMap<>();
        for (Candidate candidate : candidates) {
            highest.put(candidate.ordinal(), Math.max(candidate.score, highest.getOrDefault(candidate.ordinal(), 0)));
        }
        List<Candidate> near = new ArrayList<>();
        List<Candidate> far = new ArrayList<>();
        for (Candidate candidate : candidates) {
            long below = highest.getOrDefault(candidate.ordinal(), 0) - (long) candidate.score;
            (below <= plan.scoring().gapCost(1) ? near : far).add(candidate);
        }
        postponed.add(far);
        return near;
    }

    private List<Candidate> further(int query) {
        TopHits top = tops.get(query);
        int above = thresholds[query];
        boolean gradually = top.awaitsJudging() && above > top.floor();
        thresholds[query] = Math.min(above, gradually ? wave.threshold(query, wanted, top.floor()) : top.floor());
        finished &= thresholds[query] <= top.floor();
        List<Candidate> candidates = wave.candidates(query, thresholds[query], above - 1, top::wants);
        for (Candidate candidate : postponed.set(query, List.of())) {
            if (top.wants(candidate)) {
                candidates.add(candidate);
            }
        }
        return candidates;
    }
}
