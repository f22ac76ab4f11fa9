package org.swale.search.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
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

    /** Where a target's alignments have been skipped, the next attempt looks for this many times more. */
    private static final long GROWTH = 8;

    /** Few targets have more windows with hits than this. */
    private static final long USUAL_WINDOWS = 16;

    private final Engine engine;
    private final SearchPlan plan;
    private final HitJudge judge;

    /** An alignment in the coordinates of a window, on the strand of that window's form. */
    public record Aligned(Match.Window window, Alignment alignment) {}

    public HitAligner(Engine engine, SearchPlan plan, HitJudge judge) {
        this.judge = judge;
        this.engine = engine;
        this.plan = plan;
    }

    /**
     * Each leader's alignments, best first: all down to the last that the judge will keep.
     *
     * @param scanned whether each match has its target's best window and that window's score, as when the scan has ended
     */
    public List<List<Aligned>> align(List<Leader> leaders, boolean scanned) {
        List<List<Aligned>> aligned = new ArrayList<>();
        long windows = Math.min(USUAL_WINDOWS, 2L * plan.alignments() - 1);
        for (int from = 0, to = 0; from < leaders.size(); from = to) {
            for (long residues = 0;
                    to < leaders.size() && to - from < PAIRS_A_GROUP && residues < RESIDUES_A_GROUP;
                    to++) {
                Leader leader = leaders.get(to);
                residues += Math.min(
                        windows * leader.length(leader.match().window()),
                        2L * leader.match().target().length());
            }
            aligned.addAll(enough(leaders.subList(from, to), plan.alignments(), scanned));
        }
        return aligned;
    }

    /** Each leader's best so many alignments, and more where the judge skips too many of those. */
    private List<List<Aligned>> enough(List<Leader> leaders, int count, boolean scanned) {
        List<List<Aligned>> aligned = new ArrayList<>(best(leaders, count, scanned));
        List<Integer> lacking = new ArrayList<>();
        for (int place = 0; plan.skipsAlignments() && plan.frameshiftCost() == 0 && place < leaders.size(); place++) {
            Leader leader = leaders.get(place);
            List<Aligned> own = aligned.get(place);
            if (own.size() == count
                    && own.stream().filter(one -> judge.accepts(leader, one)).count() < plan.alignments()) {
                lacking.add(place);
            }
        }
        if (!lacking.isEmpty()) {
            int more = (int) Math.min(Integer.MAX_VALUE, GROWTH * count);
            List<List<Aligned>> further =
                    enough(lacking.stream().map(leaders::get).toList(), more, scanned);
            for (int i = 0; i < lacking.size(); i++) {
                aligned.set(lacking.get(i), further.get(i));
            }
        }
        return aligned;
    }

    private List<List<Aligned>> best(List<Leader> leaders, int count, boolean scanned) {
        if (count > 1) {
            return new FurtherAlignments(engine, plan, count)
                    .align(leaders, BestWindows.find(engine, plan, leaders, 2L * count - 1));
        }
        return best(
                leaders,
                scanned
                        ? leaders.stream().map(Leader::match).toList()
                        : BestWindows.find(engine, plan, leaders, 1).stream()
                                .map(own -> own.get(0))
                                .toList(),
                scanned || !plan.skipsAlignments());
    }

    /** The best alignment in each leader's given window. */
    private List<List<Aligned>> best(List<Leader> leaders, List<Match> windows, boolean scoresKnown) {
        Depth depth = plan.correctsComposition() && plan.depth() != Depth.PATH ? Depth.START : plan.depth();
        depth = plan.needsSeeds() ? Depth.PATH : depth;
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
            PairRequest request = PairRequest.of(work.with(plan.recurrence()));
            alignments = new PairRouter(engine).align(scoresKnown ? request.withScores(scores) : request);
        }
        List<List<Aligned>> aligned = new ArrayList<>();
        for (int pair = 0; pair < scores.length; pair++) {
            aligned.add(List.of(new Aligned(windows.get(pair).window(), alignments.get(pair))));
        }
        return aligned;
    }
}
