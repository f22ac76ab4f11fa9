package org.swale.cli.command;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swale.DeviceSurvey;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.cli.console.Console;
import org.swale.cli.option.EngineOptions;
import org.swale.cli.option.ScoringOptions;
import org.swale.database.Database;
import org.swale.device.Shape;
import org.swale.io.Alphabets;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.support.TextTable;
import org.swale.support.UsageException;
import org.swale.tuning.TuningStore;
import org.swale.tuning.autotune.Autotuner;
import org.swale.tuning.autotune.HostTuner;
import org.swale.tuning.timing.KernelTimingPool;
import org.swale.tuning.timing.TimingSamples;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code swale autotune}. */
@Command(name = "autotune", description = "Finds the fastest kernel settings for this machine; later runs use them.")
public final class AutotuneCommand extends Subcommand {
    /** The part of the budget that goes to the host's choices, once the kernels are tuned. */
    private static final double ROUTE_SECONDS = 10;

    @Option(
            names = "--budget",
            paramLabel = "SECONDS",
            description = "The time to spend, builds included. Default: 60.")
    private double budget = 60;

    @Option(
            names = "--shape",
            paramLabel = "LIST",
            split = ",",
            description =
                    "Any of scan (searches), batch (many pairs) and tile (long pairs). Default: all; with -d, scan and batch.")
    private List<String> shapes = new ArrayList<>();

    @Option(
            names = {"-q", "--query"},
            paramLabel = "FILE",
            description = "Tunes on these queries. Needs -d.")
    private @Nullable String queries;

    @Option(
            names = {"-d", "--db"},
            paramLabel = "DATABASE",
            description = "Tunes on this database. Needs -q.")
    private @Nullable String database;

    @Mixin
    private ScoringOptions scoring;

    @Mixin
    private EngineOptions engine;

    @Override
    public void run(Console console) {
        if (!(budget >= 1 && budget <= 1e6)) {
            throw new UsageException("--budget must be from 1 to 1,000,000 seconds");
        }
        if ((queries == null) != (database == null)) {
            throw new UsageException("give both -q and -d, or neither");
        }
        if (queries == null && (scoring.choice(console).alphabet().isPresent() || scoring.hasGapCosts())) {
            throw new UsageException("scoring options apply to your own data: give -q and -d with them");
        }
        List<Shape<?>> chosen = Shapes.named(shapes.isEmpty() && queries != null ? List.of("scan", "batch") : shapes);
        Settings settings = engine.settings(console);
        TimingSamples samples =
                queries == null || database == null ? TimingSamples.generated() : sample(queries, database, console);
        // A little is kept back for the start of the process and for the table.
        double deadline = KernelTimingPool.now() + 0.98 * budget - 0.3;
        boolean tunesRoutes = shapes.isEmpty() && settings.family() == null && budget >= 2 * ROUTE_SECONDS;
        double kernelDeadline = deadline - (tunesRoutes ? ROUTE_SECONDS : 0);
        TuningStore store = TuningStore.standard(console);
        try (DeviceSurvey survey = DeviceSurvey.complete(settings)) {
            List<Autotuner.Subject> subjects = new ArrayList<>();
            for (DeviceSurvey.Entry entry : devicesToTime(survey)) {
                for (Shape<?> shape : chosen) {
                    double weight =
                            (shape.equals(Shape.SCAN) ? 3 : 2) * (entry.use() == DeviceSurvey.Use.CHOSEN ? 2 : 1);
                    subjects.add(new Autotuner.Subject(entry.device(), shape, weight));
                }
            }
            console.note("tuning for up to " + Math.round(budget) + " s; results go to " + store.folder());
            console.print(
                    table(new Autotuner(store, samples, settings.family(), console).tune(subjects, kernelDeadline)));
        }
        if (tunesRoutes) {
            console.note("tuning the choices between routes");
            try (Swale swale = Swale.open(settings)) {
                HostTuner.Result routes =
                        new HostTuner(swale.engine()).tune(Math.min(deadline, KernelTimingPool.now() + ROUTE_SECONDS));
                store.writeHost(engine.devices(), routes.is());
                console.print(describe(routes));
            }
        }
    }

    private static String describe(HostTuner.Result routes) {
        return String.format(
                Locale.ROOT,
                "A search stops bounding once %.0f%% of its cells are rescored (before: %.0f%%).\n"
                        + "Similar pairs get a band where that beats %.2f ns a cell (before: %.2f), which gains %.0f%% on mixed pairs.\n",
                100 * routes.is().mostRescored(),
                100 * routes.was().mostRescored(),
                routes.is().batchCellNanos(),
                routes.was().batchCellNanos(),
                100 * routes.pairGain());
    }

    private TimingSamples sample(String queryFile, String databaseName, Console console) {
        Optional<Alphabet> given = scoring.choice(console).alphabet();
        try (SequenceReader reader = SequenceReader.openWhole(queryFile, console);
                Database targets = Database.open(databaseName, console);
                SequenceSource records = targets.records()) {
            Alphabet alphabet = Alphabets.common(given, reader.guess(), targets.guess(), console);
            return TimingSamples.of(reader, records, scoring.choice(console).resolve(alphabet));
        }
    }

    private static String table(List<Autotuner.Result> results) {
        TextTable table = new TextTable("device", "shape", "lengths", ">tried", ">before", ">after", ">gain", "kernel");
        for (Autotuner.Result result : results) {
            table.add(
                    result.subject().device().info().id(),
                    result.subject().shape(),
                    result.bin(),
                    result.tried(),
                    TextTable.decimal(result.before()),
                    TextTable.decimal(result.after()),
                    result.is().equals(result.was())
                            ? "kept"
                            : String.format(Locale.ROOT, "%+.0f%%", 100 * (result.after() / result.before() - 1)),
                    result.is());
        }
        return table + "Speeds are the kernels' own, in GCUPS.\n";
    }

    /** The devices that {@code --device} names, or else all that have the kernel; those that a job would use first. */
    static List<DeviceSurvey.Entry> devicesToTime(DeviceSurvey survey) {
        survey.requireChoice();
        return survey.entries().stream()
                .filter(entry -> survey.candidates().contains(entry.device()))
                .filter(entry -> entry.use() == DeviceSurvey.Use.CHOSEN
                        || entry.device().scanKernels().stream().anyMatch(kernel -> survey.allows(kernel.family())))
                .sorted(Comparator.comparing(DeviceSurvey.Entry::use))
                .toList();
    }
}
