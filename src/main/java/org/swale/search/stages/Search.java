package org.swale.search.stages;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.database.DatabasePass;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.schedule.Engine;
import org.swale.search.SearchPlan;
import org.swale.search.align.HitAligner;
import org.swale.search.align.HitJudge;
import org.swale.search.align.Leader;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.Candidate;
import org.swale.search.scan.DatabaseScan;
import org.swale.search.scan.Wave;
import org.swale.sequence.Sequence;
import org.swale.support.Progress;

/** Searches a database for queries, many in each pass. One thread at a time may use it. */
public final class Search {
    private static final int MOST_QUERIES = 512;
    private static final long MOST_LETTERS = 1 << 20;

    /** What a kept hit takes on the heap, with a protein of usual length. */
    private static final int BYTES_A_HIT = 700;

    private final Engine engine;
    private final SearchPlan plan;
    private final Database database;
    private final HitAligner aligner;
    private final HitJudge judge;
    private final AtomicLong done = new AtomicLong();
    private volatile long total;

    public Search(Engine engine, SearchPlan plan, Database database) {
        this.engine = engine;
        this.plan = plan;
        this.database = database;
        aligner = new HitAligner(engine, plan);
        judge = new HitJudge(plan);
    }

    /** Hands on each query's hits, in input order. */
    public void run(List<Sequence> queries, BiConsumer<Sequence, List<Hit>> sink) {
        long letters = 0;
        for (Sequence query : queries) {
            letters += query.length();
        }
        SequenceSource source = SequenceSource.of(queries);
        for (List<Sequence> batch = batch(source, () -> true); !batch.isEmpty(); batch = batch(source, () -> true)) {
            pass(batch, letters, false, sink);
        }
    }

    /**
     * The same for a stream, which answers what has arrived before it waits for more. It is the database's last use.
     *
     * @param answered runs after each pass
     */
    public void run(SequenceReader reader, BiConsumer<Sequence, List<Hit>> sink, Runnable answered) {
        for (List<Sequence> batch = batch(reader, reader::ready);
                !batch.isEmpty();
                batch = batch(reader, reader::ready)) {
            pass(batch, reader.estimatedResidues(), reader.isExhausted(), sink);
            answered.run();
        }
    }

    /** The first half of a pass, for a caller that merges parts of a database: each query's matches, best first. */
    public List<List<Match>> scan(List<Sequence> batch) {
        return search(SearchQuery.of(batch, plan), plan.judgingMovesRanks()).stream()
                .map(TopHits::matches)
                .toList();
    }

    /** The second half: it turns the matches that are left into hits. The database's size must be known. */
    public void align(List<Sequence> batch, List<List<Match>> matches, BiConsumer<Sequence, List<Hit>> sink) {
        List<Leader> leaders = new ArrayList<>();
        for (SearchQuery query : SearchQuery.of(batch, plan)) {
            HitLimits limits = HitLimits.of(plan, query, database, 0, true);
            matches.get(query.index()).forEach(match -> leaders.add(new Leader(query, limits, match)));
        }
        List<List<HitAligner.Aligned>> alignments = aligner.align(leaders, true);
        for (int query = 0, next = 0; query < batch.size(); query++) {
            List<Hit> hits = new ArrayList<>();
            for (int end = next + matches.get(query).size(); next < end; next++) {
                Leader leader = leaders.get(next);
                Match judged =
                        Objects.requireNonNull(judge.judge(leader, alignments.get(next)), "it passed in the scan");
                hits.addAll(judge.hits(batch.get(query), leader.limits(), List.of(judged)));
            }
            sink.accept(batch.get(query), hits);
        }
    }

    /**
     * The stages of a search, in order.
     *
     * @param judgeAll whether the final matches must all be aligned and judged
     */
    private List<TopHits> search(List<SearchQuery> queries, boolean judgeAll) {
        List<TopHits> tops = new ArrayList<>();
        for (SearchQuery query : queries) {
            tops.add(new TopHits(query, HitLimits.of(plan, query, database, 0, false)));
        }
        try (DatabaseScan scan = new DatabaseScan(engine, plan, database, queries, this::advance)) {
            while (scan.hasNext()) {
                // 1. Bound: a cheap upper bound on the score of every window in a stretch of the database.
                Wave wave = scan.next();
                for (SearchQuery query : queries) {
                    tops.get(query.index())
                            .limit(HitLimits.of(plan, query, database, scan.lettersRead(), !scan.hasNext()));
                }
                for (CandidateRounds rounds = new CandidateRounds(wave, tops, plan); rounds.hasNext(); ) {
                    // 2. Rescore: the exact score of each window whose bound reaches its query's cut-off.
                    List<List<Candidate>> candidates = rounds.next();
                    scan.rescore(candidates);
                    for (int query = 0; query < tops.size(); query++) {
                        tops.get(query).offer(candidates.get(query));
                    }
                    boolean scanned = !scan.hasNext() && !rounds.hasNext();
                    for (List<Leader> leaders; !(leaders = leaders(tops, scanned && judgeAll)).isEmpty(); ) {
                        // 3. Align the leaders: at the end, or sooner if matches pile up for want of a cut-off.
                        List<List<HitAligner.Aligned>> alignments = aligner.align(leaders, scanned);
                        // 4. Judge them. One that fails makes room for the next match.
                        for (int i = 0; i < leaders.size(); i++) {
                            Leader leader = leaders.get(i);
                            tops.get(leader.query().index()).judged(leader, judge.judge(leader, alignments.get(i)));
                        }
                    }
                }
            }
        }
        return tops;
    }

    /** The matches to align next, of as many queries as make a good batch of pairs. */
    private static List<Leader> leaders(List<TopHits> tops, boolean due) {
        List<Leader> leaders = new ArrayList<>();
        for (int query = 0; query < tops.size() && leaders.size() < HitAligner.PAIRS_A_GROUP; query++) {
            leaders.addAll(tops.get(query).leaders(due));
        }
        return leaders;
    }

    private List<Sequence> batch(SequenceSource source, BooleanSupplier ready) {
        long hitBytes = (long) plan.top() * BYTES_A_HIT;
        long most = Math.min(MOST_QUERIES, 1 + engine.memory() / 4 / hitBytes);
        List<Sequence> batch = new ArrayList<>();
        long letters = 0;
        while (batch.isEmpty() || (batch.size() < most && letters < MOST_LETTERS && ready.getAsBoolean())) {
            Sequence query = source.next();
            if (query == null) {
                break;
            }
            batch.add(query);
            letters += query.length();
        }
        return batch;
    }

    private void pass(List<Sequence> batch, long allLetters, boolean last, BiConsumer<Sequence, List<Hit>> sink) {
        if (plan.ranksBySize() && database.size().isEmpty()) {
            try (DatabasePass counting = database.pass(plan.alphabets().target(), engine.memory() / 4 * 3)) {
                counting.forEachRemaining(chunk -> {});
            }
        }
        if (last) {
            database.expectLastPass();
        }
        total = (long) plan.cells(allLetters, database.estimatedResidues());
        List<TopHits> tops = search(SearchQuery.of(batch, plan), true);
        for (int query = 0; query < batch.size(); query++) {
            TopHits top = tops.get(query);
            sink.accept(batch.get(query), judge.hits(batch.get(query), top.limits(), top.matches()));
        }
    }

    private void advance(long cells) {
        long soFar = done.addAndGet(cells);
        engine.listener().progress(new Progress("searching", soFar, 0, Math.max(total, soFar)));
    }
}
