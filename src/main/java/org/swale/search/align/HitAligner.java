package org.swale.search.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.PairRequest;
import org.swale.pairs.PairRouter;
import org.swale.schedule.Engine;
import org.swale.scoring.QueryProfile;
import org.swale.search.SearchPlan;
import org.swale.search.query.Match;

/** Aligns leaders with their targets, as deeply as the output and the judge need. */
public final class HitAligner {
    /** Enough pairs that those of like size fill their lanes, and few enough that their copies take little memory. */
    public static final int PAIRS_A_GROUP = 16_384;

    private static final long RESIDUES_A_GROUP = 16L << 20;

    private final Engine engine;
    private final SearchPlan plan;

    /** An alignment in the coordinates of a window, on the strand of that window's form. */
    public record Aligned(Match.Window window, Alignment alignment) {}

    public HitAligner(Engine engine, SearchPlan plan) {
        this.engine = engine;
        this.plan = plan;
    }

    /**
     * Each leader's alignments, best first.
     *
     * @param scanned whether the scan has ended. Before that, a match's window may not be its target's best.
     */
    public List<List<Aligned>> align(List<Leader> leaders, boolean scanned) {
        int count = plan.alignments();
        long windows = 2L * count - 1;
        List<List<Aligned>> aligned = new ArrayList<>();
        for (int from = 0, to = 0; from < leaders.size(); from = to) {
            for (long residues = 0;
                    to < leaders.size() && to - from < PAIRS_A_GROUP && residues < RESIDUES_A_GROUP;
                    to++) {
                Leader leader = leaders.get(to);
                residues += Math.min(
                        windows * leader.length(leader.match().window()),
                        2L * leader.match().target().length());
            }
            List<Leader> group = leaders.subList(from, to);
            if (count > 1) {
                aligned.addAll(new FurtherAlignments(engine, plan)
                        .align(group, BestWindows.find(engine, plan, group, windows)));
            } else if (scanned) {
                aligned.addAll(best(group, group.stream().map(Leader::match).toList()));
            } else {
                aligned.addAll(best(
                        group,
                        BestWindows.find(engine, plan, group, 1).stream()
                                .map(own -> own.get(0))
                                .toList()));
            }
        }
        return aligned;
    }

    /** The best alignment in each leader's given window. */
    private List<List<Aligned>> best(List<Leader> leaders, List<Match> windows) {
        Depth depth = plan.correctsComposition() && plan.depth() != Depth.PATH ? Depth.START : plan.depth();
        int[] scores = new int[windows.size()];
        Arrays.setAll(scores, pair -> windows.get(pair).score());
        List<Alignment> alignments = new ArrayList<>();
        // With frameshifts, even a hit's frame comes from its path.
        if (depth == Depth.SCORE && plan.frameshiftCost() == 0) {
            for (int score : scores) {
                alignments.add(Alignment.between(score, 0, 0, 0, 0, Cigar.EMPTY));
            }
        } else {
            List<QueryProfile> queries = new ArrayList<>();
            List<byte[]> targets = new ArrayList<>();
            for (int pair = 0; pair < scores.length; pair++) {
                queries.add(leaders.get(pair).profile(windows.get(pair).window()));
                targets.add(leaders.get(pair).strandCodes(windows.get(pair).window()));
            }
            BatchWork work = BatchWork.of(queries, targets, plan.scoring(), Mode.LOCAL.ends(), depth);
            alignments = new PairRouter(engine)
                    .align(PairRequest.of(
                                    plan.frameshiftCost() > 0
                                            ? work.with(new Recurrence.Frameshifts(plan.frameshiftCost()))
                                            : work)
                            .withScores(scores));
        }
        List<List<Aligned>> aligned = new ArrayList<>();
        for (int pair = 0; pair < scores.length; pair++) {
            aligned.add(List.of(new Aligned(windows.get(pair).window(), alignments.get(pair))));
        }
        return aligned;
    }
}
