package org.swale.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.cli.console.Cluster;
import org.swale.cli.console.Console;
import org.swale.cli.console.Destination;
import org.swale.cli.console.UsageException;
import org.swale.cli.option.DryRunOption;
import org.swale.cli.option.EngineOptions;
import org.swale.cli.option.OutputOptions;
import org.swale.cli.option.ScoringOptions;
import org.swale.cli.option.SearchLimitOptions;
import org.swale.database.Database;
import org.swale.io.AlphabetGuess;
import org.swale.io.Alphabets;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.report.OutputFormat;
import org.swale.report.Report;
import org.swale.report.ReportContext;
import org.swale.scoring.Pssm;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.scoring.Statistics;
import org.swale.search.Search;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.tuning.forecast.Forecast;
import org.swale.tuning.forecast.SearchForecast;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code swale search}. */
@Command(name = "search", description = "Finds each query's best local alignments in a database.")
public final class SearchCommand extends Subcommand {
    @Option(
            names = {"-q", "--query"},
            paramLabel = "QUERIES",
            description = "A sequence file. With -, each query on standard input is answered as it arrives.")
    private @Nullable String queries;

    @Option(
            names = {"-d", "--db"},
            required = true,
            paramLabel = "DATABASE",
            description = "A sequence file, a file from makedb, or the name of a BLAST database.")
    private String databaseName;

    @Option(
            names = "--pssm",
            paramLabel = "FILE",
            description = "In place of -q: a matrix from psiblast -out_ascii_pssm.")
    private @Nullable Path pssmFile;

    @Mixin
    private OutputOptions output;

    @Mixin
    private SearchLimitOptions limits;

    @Mixin
    private ScoringOptions scoringOptions;

    @Mixin
    private EngineOptions engineOptions;

    @Mixin
    private DryRunOption dryRun;

    @Override
    public void run(Console console) {
        if ((queries == null) == (pssmFile == null)) {
            throw new UsageException("give the queries with either -q or --pssm. See 'swale search --help'.");
        }
        if ("-".equals(queries) && databaseName.equals("-")) {
            throw new UsageException("the queries and the database cannot both come from standard input");
        }
        OutputFormat format = output.format(ReportContext.Kind.SEARCH);
        output.protect(queries, databaseName, pssmFile);
        SearchOptions options = limits.options();
        Optional<Alphabet> implied = scoringOptions.alphabet();
        Pssm pssm = pssmFile == null ? null : Pssm.read(pssmFile);
        try (Swale swale = engineOptions.open(console);
                SequenceReader reader = queries == null ? null : console.sequences(queries);
                Database database = console.database(databaseName);
                Destination destination = dryRun.isSet() ? console.destination(null) : output.destination(console)) {
            AlphabetGuess guess = reader == null ? proteinOf(String.valueOf(pssmFile)) : reader.guess();
            Alphabets alphabets = UsageException.checking(() -> SearchPlan.alphabets(
                    options, scoringOptions.statedAlphabet(), implied, guess, database.guess(), console));
            SearchPlan plan = plan(options, alphabets, pssm, format, console);
            if (dryRun.isSet()) {
                Forecast forecast = reader == null
                        ? SearchForecast.of(
                                swale.costModel(),
                                plan,
                                Objects.requireNonNull(pssm).query(),
                                database)
                        : SearchForecast.of(swale.costModel(), plan, reader, database);
                console.print(forecast.toString());
                return;
            }
            ReportContext job = ReportContext.search(plan.scoring(), database.name())
                    .withProfile(plan.profile())
                    .translated(plan.queryCode(), plan.targetCode());
            try (Report report = output.open(job, destination, console)) {
                Search search = new Search(swale.engine(), plan, database);
                BiConsumer<Sequence, List<Hit>> sink = (query, hits) -> report.write(report.format(query, hits));
                Cluster cluster = console.cluster();
                if (cluster != null) {
                    SequenceSource source = reader != null
                            ? reader
                            : SequenceSource.of(
                                    List.of(Objects.requireNonNull(pssm).query()));
                    cluster.search(plan, source, database, sink, console);
                } else if (reader != null) {
                    search.run(reader, sink, destination::flush);
                } else {
                    search.run(List.of(Objects.requireNonNull(pssm).query()), sink);
                }
                report.finish();
            }
            destination.commit();
        }
    }

    private static AlphabetGuess proteinOf(String input) {
        return new AlphabetGuess(input, Alphabet.PROTEIN, AlphabetGuess.Confidence.CLEAR);
    }

    /** The plan that {@link #run} makes for these alphabets. */
    public SearchPlan plan(Alphabets alphabets, Console console) {
        Pssm pssm = pssmFile == null ? null : Pssm.read(pssmFile);
        return plan(limits.options(), alphabets, pssm, output.format(ReportContext.Kind.SEARCH), console);
    }

    private SearchPlan plan(
            SearchOptions options, Alphabets alphabets, @Nullable Pssm pssm, OutputFormat format, Console console) {
        if (pssm != null && alphabets.query() != Alphabet.PROTEIN) {
            throw new UsageException("--pssm scores proteins, but the other options make the query DNA");
        }
        Scoring scoring = scoringOptions.scoring(SearchPlan.scoredAs(options, alphabets));
        Optional<Statistics> statistics = Optional.empty();
        if (format.needsStatistics() || SearchPlan.limitsEvalue(options)) {
            statistics = pssm == null ? Statistics.of(scoring, console) : pssm.statistics(scoring, console);
        }
        QueryProfile profile = pssm == null ? null : pssm.profile(scoring);
        return new SearchPlan(options, alphabets, scoring, profile, statistics.orElse(null), format.depth());
    }
}
