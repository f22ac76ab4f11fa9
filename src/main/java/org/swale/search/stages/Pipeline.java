package org.swale.search.stages;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.schedule.Engine;
import org.swale.search.SearchPlan;
import org.swale.search.align.HitAligner;
import org.swale.search.align.HitJudge;
import org.swale.search.align.Leader;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.scan.Candidate;
import org.swale.search.scan.CandidateSource;
import org.swale.search.scan.Wave;
import org.swale.support.StageMeter;

/** The stages of a search, in order, from a source of candidates to each query's best matches. */
final class Pipeline {
    private final SearchPlan plan;
    private final Database database;
    private final HitAligner aligner;
    private final HitJudge judge;
    private final StageMeter meter;

    Pipeline(Engine engine, SearchPlan plan, Database database) {
        this.plan = plan;
        this.database = database;
        judge = new HitJudge(plan);
        aligner = new HitAligner(engine, plan, judge);
        meter = engine.stages();
    }

    /**
     * Runs a source dry.
     *
     * @param tops where the matches of each of the source's queries go
     * @param judgeAll whether the final matches must all be aligned and judged
     */
    void run(CandidateSource source, List<TopHits> tops, boolean judgeAll) {
        CandidateRounds rounds = new CandidateRounds(tops, plan);
        while (rounds.hasNext() || source.hasNext()) {
            // 1. Bound: the windows whose upper bounds reach their query's cut-off.
            List<List<Candidate>> candidates = bound(source, rounds, tops);
            // 2. Rescore: their exact scores, of which each query keeps the best.
            rescore(source, candidates, tops);
            boolean scanned = !rounds.hasNext() && !source.hasNext();
            for (List<Leader> leaders; !(leaders = leaders(tops, scanned && judgeAll)).isEmpty(); ) {
                // 3. Align the leaders: at the end, or sooner if matches pile up for want of a cut-off.
                // 4. Judge each alignment. One that fails makes room for the target's next, or for the next match.
                List<@Nullable Match> verdicts = alignAndJudge(leaders, scanned);
                for (int i = 0; i < leaders.size(); i++) {
                    tops.get(leaders.get(i).query().index()).judged(leaders.get(i), verdicts.get(i));
                }
            }
        }
    }

    private List<List<Candidate>> bound(CandidateSource source, CandidateRounds rounds, List<TopHits> tops) {
        long began = System.nanoTime();
        long pairs = 0;
        if (!rounds.hasNext()) {
            tops.forEach(top -> source.raise(top.query().index(), top.floor()));
            Wave wave = source.next();
            pairs = wave.pairs();
            for (TopHits top : tops) {
                top.limit(HitLimits.of(plan, top.query(), database, source.lettersRead(), !source.hasNext()));
            }
            rounds.start(wave);
        }
        List<List<Candidate>> candidates = rounds.next();
        meter.add(source.name(), pairs, count(candidates), began);
        return candidates;
    }

    private void rescore(CandidateSource source, List<List<Candidate>> candidates, List<TopHits> tops) {
        long began = System.nanoTime();
        source.rescore(candidates);
        long kept = 0;
        for (int query = 0; query < tops.size(); query++) {
            kept += tops.get(query).offer(candidates.get(query));
        }
        meter.add("rescore", count(candidates), kept, began);
    }

    /** The matches to align next, of as many queries as make a good batch of pairs. */
    private static List<Leader> leaders(List<TopHits> tops, boolean due) {
        List<Leader> leaders = new ArrayList<>();
        for (int query = 0; query < tops.size() && leaders.size() < HitAligner.PAIRS_A_GROUP; query++) {
            leaders.addAll(tops.get(query).leaders(due));
        }
        return leaders;
    }

    /** Each leader's match with its alignments that pass, or null if none does. */
    List<@Nullable Match> alignAndJudge(List<Leader> leaders, boolean scanned) {
        return aligner.align(leaders, scanned);
    }

    /** The hits of a query's judged matches, under its final limits. */
    List<Hit> hits(HitLimits limits, List<Match> matches) {
        return judge.hits(limits, matches);
    }

    private static long count(List<? extends List<?>> lists) {
        long count = 0;
        for (List<?> list : lists) {
            count += list.size();
        }
        return count;
    }
}
