package org.swale;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.io.AlphabetGuess;
import org.swale.schedule.Engine;
import org.swale.search.Search;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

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
