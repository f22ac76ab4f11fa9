package org.swale.search.stages;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.schedule.Engine;
import org.swale.scoring.Pssm;
import org.swale.search.SearchPlan;
import org.swale.search.align.Leader;
import org.swale.search.family.Rounds;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.search.sites.SiteSearch;
import org.swale.sequence.Sequence;
import org.swale.support.Progress;

/** Searches a database for queries, many in each pass. One thread at a time may use it. */
public final class Search {

    private final Engine engine;
    private final SearchPlan plan;
    private final Database database;
    private final Pipeline pipeline;
    private final Passes passes;
    private final AtomicLong done = new AtomicLong();
    private volatile long total;
    private @Nullable Consumer<Pssm> profiles;

    public Search(Engine engine, SearchPlan plan, Database database) {
        this.engine = engine;
        this.plan = plan;
        this.database = database;
        pipeline = new Pipeline(engine, plan, database);
        passes = new Passes(engine, plan, database, pipeline, this::advance);
    }

    /** Makes each run hand on the profile of each query's last round, too. */
    public void saveProfiles(@Nullable Consumer<Pssm> receiver) {
        profiles = receiver;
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

    /** Each query's hits, from one pass. Query n must have the index n. */
    public List<List<Hit>> hits(List<SearchQuery> batch) {
        return hits(batch, false);
    }

    /** The first half of a pass, for a caller that merges parts of a database: each query's matches, best first. */
    public List<List<Match>> scan(List<SearchQuery> batch) {
        return passes.run(batch, plan.judgingMovesRanks(), false).stream()
                .map(TopHits::matches)
                .toList();
    }

    /** The second half: it turns the matches that are left into hits. The database's size must be known. */
    public List<List<Hit>> align(List<SearchQuery> batch, List<List<Match>> matches) {
        List<Leader> leaders = new ArrayList<>();
        List<List<Hit>> hits = new ArrayList<>();
        for (SearchQuery query : batch) {
            HitLimits limits = HitLimits.of(plan, query, database, 0, true);
            matches.get(query.index()).forEach(match -> leaders.add(new Leader(query, limits, match)));
            hits.add(new ArrayList<>());
        }
        List<@Nullable Match> verdicts = pipeline.alignAndJudge(leaders, true);
        for (int i = 0; i < leaders.size(); i++) {
            Match judged = Objects.requireNonNull(verdicts.get(i), "it passed in the scan");
            hits.get(leaders.get(i).query().index())
                    .addAll(pipeline.hits(leaders.get(i).limits(), List.of(judged)));
        }
        return hits;
    }

    private List<List<Hit>> hits(List<SearchQuery> batch, boolean last) {
        return passes.run(batch, true, last).stream()
                .map(top -> pipeline.hits(top.limits(), top.matches()))
                .toList();
    }

    private List<Sequence> batch(SequenceSource source, BooleanSupplier ready) {
        BatchSize most = BatchSize.of(plan, database.estimatedResidues(), engine.memory() / 4);
        List<Sequence> batch = new ArrayList<>();
        long letters = 0;
        while (batch.isEmpty() || (batch.size() < most.queries() && letters < most.letters() && ready.getAsBoolean())) {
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
        total = (long) (plan.iterations() * plan.cells(allLetters, database.estimatedResidues()));
        if (plan.differences() != null) {
            new SiteSearch(engine, plan, database)
                    .run(
                            SearchQuery.of(batch, plan),
                            this::advance,
                            (query, matches, hits) -> sink.accept(query, hits));
            return;
        }
        Rounds rounds = new Rounds(
                plan,
                batch,
                (queries, scores, lastRound) -> hits(SearchQuery.of(queries, scores, plan), last && lastRound));
        rounds.deliver(sink);
        if (profiles != null) {
            rounds.deliverProfiles(profiles);
        }
    }

    private void advance(long cells) {
        long soFar = done.addAndGet(cells);
        engine.listener().progress(new Progress("searching", soFar, 0, Math.max(total, soFar)));
    }
}
