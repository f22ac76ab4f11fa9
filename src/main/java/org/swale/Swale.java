package org.swale;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.database.Database;
import org.swale.io.AlphabetGuess;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.Pair;
import org.swale.pairs.PairInput;
import org.swale.pairs.PairJob;
import org.swale.pairs.Pairing;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;
import org.swale.search.Search;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.tuning.forecast.CostModel;

/**
 * The engine: it finds devices and runs jobs on them. It is thread-safe, never prints and never exits. Opening one
 * costs nothing, because devices start when a job first needs them.
 */
public final class Swale implements AutoCloseable {
    private final DeviceEngine engine;

    private Swale(Settings settings) {
        engine = new DeviceEngine(settings);
    }

    /** An engine with the default settings. */
    public static Swale open() {
        return open(Settings.defaults());
    }

    /** An engine with the given devices, limits and listener. */
    public static Swale open(Settings settings) {
        return new Swale(settings);
    }

    /**
     * Searches a database. A hit is a target's best local alignment with a query. Hits come in the queries' order, then
     * by falling score, then in the database's order. Interrupting the thread cancels the search.
     *
     * @throws SwaleException if the database cannot be read, or no device can do the work
     */
    public List<Hit> search(List<Sequence> queries, Database database, SearchOptions options) {
        List<Hit> all = new ArrayList<>();
        search(queries, database, options, (query, hits) -> all.addAll(hits));
        return all;
    }

    /** The same search, which hands each query and its hits to the receiver, on this thread, and keeps none. */
    public void search(
            List<Sequence> queries,
            Database database,
            SearchOptions options,
            BiConsumer<Sequence, List<Hit>> receiver) {
        if (!queries.isEmpty()) {
            AlphabetGuess guess = AlphabetGuess.of("the queries", queries);
            SearchPlan plan = SearchPlan.of(options, guess, database.guess(), engine.listener());
            new Search(engine, plan, database).run(queries, receiver);
        }
    }

    /** The best alignment of two strings of residues. A small pair starts no device. */
    public Alignment align(CharSequence query, CharSequence target, Scoring scoring, Mode mode) {
        return align(Sequence.of("query", query), Sequence.of("target", target), scoring, mode);
    }

    /** The best alignment of a pair of any size. A small pair starts no device. */
    public Alignment align(Sequence query, Sequence target, Scoring scoring, Mode mode) {
        return align(query, target, scoring, AlignOptions.defaults().mode(mode));
    }

    /**
     * The same, with every option.
     *
     * @throws IllegalArgumentException if the options contradict each other or the scoring
     * @throws CancellationException if the thread is interrupted
     */
    public Alignment align(Sequence query, Sequence target, Scoring scoring, AlignOptions options) {
        return new PairJob(engine, scoring, options).align(new Pair(query, target));
    }

    /**
     * Aligns query n with target n. The stream is lazy: the thread that takes its hits also reads both inputs, a few
     * thousand pairs ahead, so they may be of any length. Hits come in input order. Closing the stream, or interrupting
     * that thread, cancels the job.
     *
     * @throws SwaleException from the stream, if one input ends before the other
     */
    public Stream<Hit> alignPairs(
            Iterable<Sequence> queries, Iterable<Sequence> targets, Scoring scoring, AlignOptions options) {
        return new PairJob(engine, scoring, options)
                .hits(Pairing.zip(PairInput.of("the query list", queries), PairInput.of("the target list", targets)));
    }

    /** Aligns each query with each target, query by query, as {@link #alignPairs} does. It holds all the targets. */
    public Stream<Hit> alignCross(
            Iterable<Sequence> queries, Iterable<Sequence> targets, Scoring scoring, AlignOptions options) {
        return new PairJob(engine, scoring, options)
                .hits(Pairing.cross(PairInput.of("the query list", queries), PairInput.of("the target list", targets)));
    }

    /** Aligns each unordered pair once, the earlier sequence as the query, as {@link #alignPairs} does. */
    public Stream<Hit> allPairs(List<Sequence> sequences, Scoring scoring, AlignOptions options) {
        return new PairJob(engine, scoring, options).hits(Pairing.allPairs(List.copyOf(sequences), false));
    }

    /** A model with which to predict one job on this engine. */
    @Internal
    public CostModel costModel() {
        return engine.costModel();
    }

    @Internal
    public Engine engine() {
        return engine;
    }

    /** Cancels the jobs that are still running, and releases the devices. */
    @Override
    public void close() {
        engine.close();
    }
}
