package org.swale;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.io.AlphabetGuess;
import org.swale.io.MultipleAlignment;
import org.swale.io.SequenceFile;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.report.OutputFormat;
import org.swale.report.Report;
import org.swale.report.ReportContext;
import org.swale.report.SearchFacts;
import org.swale.report.msa.AlignmentWriter;
import org.swale.schedule.Engine;
import org.swale.scoring.Pssm;
import org.swale.search.Culling;
import org.swale.search.Mask;
import org.swale.search.SearchNotes;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.search.family.ProfileBuilder;
import org.swale.search.stages.Search;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Destination;
import org.swale.support.UsageException;
import org.swale.tuning.forecast.Forecast;
import org.swale.tuning.forecast.SearchForecast;

/** Takes a search from its options to its hits or its report, on this machine or on a cluster. */
final class SearchJob extends Job {
    private final Database database;
    private final SearchOptions options;

    /** The queries if they stream from a file; otherwise they are {@link #listed}. */
    private final @Nullable SequenceReader reader;

    private final List<Sequence> listed;
    private final Supplier<AlphabetGuess> guess;

    SearchJob(Iterable<Sequence> queries, Database database, SearchOptions options) {
        this.database = database;
        this.options = SearchNotes.lookingAhead(options);
        reader = queries instanceof SequenceFile file ? file.reader() : null;
        listed = reader == null ? list(queries) : List.of();
        guess = reader == null ? () -> AlphabetGuess.of("the queries", listed) : reader::guess;
    }

    SearchJob(Pssm query, Database database, SearchOptions options) {
        this.database = database;
        this.options = SearchNotes.lookingAhead(options.pssm(query));
        reader = null;
        listed = List.of(query.query());
        guess = () -> new AlphabetGuess(query.name(), Alphabet.PROTEIN, AlphabetGuess.Confidence.CLEAR);
    }

    SearchJob(MultipleAlignment query, Database database, SearchOptions options) {
        this.database = database;
        this.options = SearchNotes.lookingAhead(options.seed(query.rows()));
        reader = null;
        listed = List.of(query.query());
        guess = query::guess;
    }

    /** Hands on each query's hits, in input order. */
    void search(Engine engine, BiConsumer<Sequence, List<Hit>> sink) {
        SearchPlan plan = plan(options, engine);
        search(engine, plan, finishing(plan, engine, sink), null, () -> {});
    }

    /** What a query's hits pass through on their way from the search to the sink. */
    private BiConsumer<Sequence, List<Hit>> finishing(
            SearchPlan plan, Engine engine, BiConsumer<Sequence, List<Hit>> sink) {
        return Culling.then(options, new SearchNotes(options, plan, database, engine.listener(), sink));
    }

    @Override
    void run(DeviceEngine engine, Settings settings, Output output) {
        OutputFormat format = output.format(ReportContext.Kind.SEARCH);
        if (output.plot() != null) {
            throw new UsageException("a dot plot shows pairs, so a search cannot draw one");
        }
        Supplier<Destination> pssm = output.pssm();
        if (pssm != null && !SearchPlan.hasProfiles(options)) {
            throw new UsageException("--save-pssm needs a profile, from --iterations 2 or more or from --msa");
        }
        try (QueryFiles saved = pssm == null
                ? null
                : new QueryFiles(
                        pssm,
                        ".pssm",
                        this::hasSeveralQueries,
                        "several profiles need a folder, so --save-pssm must name one")) {
            Consumer<Pssm> profiles =
                    saved == null ? null : profile -> saved.write(profile.query(), file -> file.write(profile.text()));
            if (format.isMultipleAlignment()) {
                writeAlignments(engine, settings, output, format, profiles);
            } else {
                writeReport(engine, settings, output, format, profiles);
            }
            if (saved != null) {
                saved.commit();
            }
        }
    }

    private boolean hasSeveralQueries() {
        return reader != null ? reader.hasSeveral() : listed.size() > 1;
    }

    private void writeReport(
            Engine engine, Settings settings, Output output, OutputFormat format, @Nullable Consumer<Pssm> profiles) {
        try (Destination out = output.open()) {
            SearchPlan plan = plan(format, engine);
            try (Report report = format.open(context(plan, output, engine), out, engine.listener())) {
                BiConsumer<Sequence, List<Hit>> sink = (query, hits) -> report.write(report.format(
                        query,
                        format.runsAlongTarget()
                                ? hits.stream().map(Hit::withGapsLeftOnTarget).toList()
                                : hits));
                searchAnywhere(engine, settings, plan, sink, profiles, out::flush);
                report.finish();
            }
            out.commit();
        }
    }

    private void writeAlignments(
            Engine engine, Settings settings, Output output, OutputFormat format, @Nullable Consumer<Pssm> profiles) {
        SearchPlan plan = plan(format, engine);
        boolean stockholm = format.isStockholm();
        try (QueryFiles files = new QueryFiles(
                output.destination(),
                stockholm ? ".sto" : ".a3m",
                this::hasSeveralQueries,
                stockholm ? null : "an A3M file holds one query, so name a folder with -o")) {
            BiConsumer<Sequence, List<Hit>> sink = (query, hits) -> {
                if (query.length() > 0) {
                    AlignmentWriter writer = new AlignmentWriter(query, hits, output.thinning());
                    files.write(query, stockholm ? writer::writeStockholm : writer::writeA3m);
                }
            };
            searchAnywhere(engine, settings, plan, sink, profiles, () -> {});
            files.commit();
        }
    }

    private void searchAnywhere(
            Engine engine,
            Settings settings,
            SearchPlan plan,
            BiConsumer<Sequence, List<Hit>> sink,
            @Nullable Consumer<Pssm> profiles,
            Runnable answered) {
        Cluster cluster = settings.cluster();
        if (cluster != null) {
            cluster.search(
                    settings,
                    plan,
                    reader != null ? reader : SequenceSource.of(listed),
                    database,
                    finishing(plan, engine, sink),
                    profiles);
        } else {
            search(engine, plan, finishing(plan, engine, sink), profiles, answered);
        }
    }

    private ReportContext context(SearchPlan plan, Output output, Engine engine) {
        SearchFacts facts = new SearchFacts(
                plan.evalue(),
                plan.mask() != Mask.NONE,
                plan.statistics(),
                () -> database.sizeByCounting(plan.alphabets().target(), engine.memory() / 4),
                output.style());
        return ReportContext.search(plan.hitScoring(), database.name()).with(facts);
    }

    private void search(
            Engine engine,
            SearchPlan plan,
            BiConsumer<Sequence, List<Hit>> sink,
            @Nullable Consumer<Pssm> profiles,
            Runnable answered) {
        Search search = new Search(engine, plan, database);
        search.saveProfiles(profiles);
        if (reader != null) {
            search.run(reader, sink, answered);
        } else {
            search.run(listed, sink);
        }
    }

    @Override
    Forecast forecast(DeviceEngine engine, Output output) {
        SearchPlan plan = plan(output.format(ReportContext.Kind.SEARCH), engine);
        return reader != null
                ? SearchForecast.of(engine.costModel(), plan, reader, reader::estimatedResidues, database)
                : SearchForecast.of(engine.costModel(), plan, SequenceSource.of(listed), () -> 0, database);
    }

    private SearchPlan plan(OutputFormat format, Engine engine) {
        SearchPlan plan =
                plan(options.showing(format.depth(), format.needsStatistics()).forReport(), engine);
        if (format.isMultipleAlignment() && plan.queryCode() != null) {
            throw new UsageException(
                    "a3m and stockholm cannot hold a translated query. Choose --outfmt 6, 7, pair or json.");
        }
        return plan;
    }

    private SearchPlan plan(SearchOptions wanted, Engine engine) {
        SearchPlan plan = UsageException.checking(
                () -> SearchPlan.of(Culling.before(wanted), guess.get(), database.guess(), engine.listener()));
        if (plan.startsFromAlignment()) {
            Pssm profile = ProfileBuilder.build(
                    listed.get(0), plan.seed(), plan.scoring().substitutions());
            plan = SearchPlan.of(plan.options().pssm(profile), plan.alphabets(), engine.listener());
        }
        if (plan.masksLowerCase() && !database.keepsCase()) {
            engine.listener()
                    .note(database.name() + " does not keep letter case, so only the queries are masked."
                            + " To mask the targets too, search their sequence file, or run swale makedb on it again.");
        }
        SearchNotes.idleOptions(plan, engine.listener());
        return plan;
    }
}
