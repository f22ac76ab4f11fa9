package org.swale.cli.command;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.Job;
import org.swale.Output;
import org.swale.Swale;
import org.swale.cli.console.Console;
import org.swale.cli.option.DryRunOption;
import org.swale.cli.option.EngineOptions;
import org.swale.cli.option.OutputOptions;
import org.swale.cli.option.ScoringOptions;
import org.swale.cli.option.SearchLimitOptions;
import org.swale.cli.option.TaxonOptions;
import org.swale.database.Database;
import org.swale.io.MultipleAlignment;
import org.swale.io.SequenceFile;
import org.swale.scoring.Pssm;
import org.swale.search.SearchOptions;
import org.swale.support.UsageException;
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
            description = "A sequence file, a file from makedb, or the names of one or more BLAST databases.")
    private String databaseName;

    @Option(
            names = "--pssm",
            paramLabel = "FILE",
            description = "In place of -q: a profile from --save-pssm, or from psiblast -out_ascii_pssm.")
    private @Nullable String pssmFile;

    @Option(
            names = "--msa",
            paramLabel = "FILE",
            description =
                    "In place of -q: a protein alignment in Stockholm, A3M, Clustal or FASTA. Its first row is the query.")
    private @Nullable String alignmentFile;

    @Option(
            names = "--save-pssm",
            paramLabel = "FILE",
            description = "Saves the last round's profile for --pssm. For several queries, names a folder.")
    private @Nullable String savedPssm;

    @Option(
            names = "--thin",
            paramLabel = "PERCENT",
            description = "For a3m and stockholm: leaves out a row that is this identical to an earlier one.")
    private @Nullable Double thinning;

    @Mixin
    private OutputOptions output;

    @Mixin
    private SearchLimitOptions limits;

    @Mixin
    private TaxonOptions taxa;

    @Mixin
    private ScoringOptions scoringOptions;

    @Mixin
    private EngineOptions engineOptions;

    @Mixin
    private DryRunOption dryRun;

    @Override
    public void run(Console console) {
        if ((queries == null ? 0 : 1) + (pssmFile == null ? 0 : 1) + (alignmentFile == null ? 0 : 1) != 1) {
            throw new UsageException("give the queries with one of -q, --pssm and --msa. See 'swale search --help'.");
        }
        if (("-".equals(queries) || "-".equals(alignmentFile)) && databaseName.equals("-")) {
            throw new UsageException("the queries and the database cannot both come from standard input");
        }
        Output results = results(console);
        output.protect(queries, databaseName, pssmFile, alignmentFile, taxa.file());
        SearchOptions options = limits.options().scoring(scoringOptions.choice(console));
        Pssm pssm = pssmFile == null ? null : Pssm.read(Path.of(console.localCopy(pssmFile)));
        MultipleAlignment alignment = alignmentFile == null ? null : console.alignment(alignmentFile);
        try (Swale swale = engineOptions.open(console);
                SequenceFile sequences = queries == null ? null : console.sequences(queries);
                Database database = taxa.database(databaseName, console)) {
            Job job = sequences != null
                    ? Job.search(sequences, database, options)
                    : alignment != null
                            ? Job.search(alignment, database, options)
                            : Job.search(Objects.requireNonNull(pssm), database, options);
            dryRun.runOrForecast(swale, job, results, console);
        }
    }

    private Output results(Console console) {
        Output results = output.output(console);
        if (savedPssm != null) {
            output.requireApart("--save-pssm", savedPssm);
            for (String input : new String[] {queries, databaseName, pssmFile, alignmentFile, taxa.file()}) {
                if (input != null) {
                    OutputOptions.protectInput(input, Path.of(savedPssm));
                }
            }
            results = results.savePssm(console.place(savedPssm));
        }
        Output whole = results;
        Double percent = thinning;
        return percent == null ? whole : UsageException.checking(() -> whole.thin(percent));
    }
}
