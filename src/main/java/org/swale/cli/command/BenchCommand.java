package org.swale.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.DeviceSurvey;
import org.swale.Settings;
import org.swale.bench.Benchmark;
import org.swale.bench.Charts;
import org.swale.bench.JsonResults;
import org.swale.bench.KernelTimer;
import org.swale.bench.LengthGrid;
import org.swale.bench.Peer;
import org.swale.bench.Results;
import org.swale.bench.Tally;
import org.swale.bench.TextResults;
import org.swale.bench.Workload;
import org.swale.bench.Workloads;
import org.swale.cli.console.Console;
import org.swale.cli.option.EngineOptions;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.report.plot.Picture;
import org.swale.support.CacheFolder;
import org.swale.support.Destination;
import org.swale.support.Shutdown;
import org.swale.support.SwaleException;
import org.swale.support.UsageException;
import org.swale.tuning.TunedKernels;
import org.swale.tuning.TuningStore;
import org.swale.tuning.timing.KernelTimingPool;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code swale bench}. */
@Command(name = "bench", description = "Measures searches, batches of pairs and long pairs on each device.")
public final class BenchCommand extends Subcommand {
    /** Left to itself, the generated benchmark takes fewer rounds rather than much longer than this. */
    private static final double SECONDS = 90;

    private static final int ROUNDS = 3;

    @Option(
            names = {"-q", "--query"},
            paramLabel = "FILE",
            description = "Your own queries. Needs -d or -t.")
    private @Nullable String queries;

    @Option(
            names = {"-d", "--db"},
            paramLabel = "DATABASE",
            description = "Measures a search of this database.")
    private @Nullable String database;

    @Option(
            names = {"-t", "--target"},
            paramLabel = "FILE",
            description = "Measures the alignment of pairs with these.")
    private @Nullable String targets;

    @Option(
            names = "--shape",
            paramLabel = "LIST",
            split = ",",
            description = "Any of scan (searches), batch (many pairs) and tile (long pairs). Default: all.")
    private List<String> shapes = new ArrayList<>();

    @Option(names = "--scale", paramLabel = "X", description = "Multiplies the size of the generated jobs. Default: 1.")
    private @Nullable Double scale;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Runs of each job. Default: 3, or fewer on a slow machine.")
    private @Nullable Integer rounds;

    @Option(
            names = "--grid",
            description = "Measures the pair kernel for each query length by each target length, and no jobs.")
    private boolean grid;

    @Option(
            names = "--peers",
            description = "Also runs those of parasail_aligner, ssearch36, diamond and blastp that are on the PATH.")
    private boolean peers;

    @Option(names = "--json", description = "Prints JSON, not a table.")
    private boolean json;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draws the searches or the grid, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output.")
    private @Nullable Path output;

    @Mixin
    private EngineOptions engine;

    @Override
    public void run(Console console) {
        double deadline = KernelTimingPool.now() + SECONDS;
        requireSense();
        Settings settings = engine.settings(console);
        try (Destination destination = console.destination(output);
                DeviceSurvey survey = DeviceSurvey.complete(settings)) {
            List<Device> devices = AutotuneCommand.devicesToTime(survey).stream()
                    .map(DeviceSurvey.Entry::device)
                    .toList();
            KernelTimer timer = new KernelTimer(new TunedKernels(TuningStore.standard(console), settings.family()));
            Tally tally = new Tally(devices.stream().map(Device::info).toList(), settings.threadCap());
            // A file from -o appears only once complete, so the results of a stopped run go to standard output.
            Runnable printPart = () -> {
                // The lock keeps the process alive until whichever thread took the results has printed them.
                synchronized (tally) {
                    tally.take(false).ifPresent(part -> console.print(text(part)));
                }
            };
            Shutdown.onExit(printPart);
            try {
                if (grid) {
                    LengthGrid.measure(devices, timer, tally, console);
                } else {
                    measure(devices, timer, settings, deadline, tally, console);
                }
            } catch (RuntimeException stopped) {
                printPart.run();
                throw stopped;
            }
            Results results = tally.take(true).orElseThrow(() -> new SwaleException("nothing could be measured"));
            destination.write(text(results));
            destination.commit();
            if (plot != null) {
                Charts.write(results, plot);
            }
            if (!results.dissenters().isEmpty()) {
                throw new SwaleException("the scores of " + results.dissenters().get(0) + " differ from Swale's");
            }
        }
    }

    private String text(Results results) {
        return json ? JsonResults.of(results) : TextResults.of(results);
    }

    private void requireSense() {
        boolean own = queries != null || database != null || targets != null;
        if (own && (queries == null || (database == null) == (targets == null))) {
            throw new UsageException("give -q with either -d or -t");
        }
        if (own && (scale != null || !shapes.isEmpty())) {
            throw new UsageException("--scale and --shape apply to generated jobs, not to your own files");
        }
        if (grid && (own || peers || scale != null || rounds != null || !shapes.isEmpty())) {
            throw new UsageException(
                    "--grid measures kernels on its own data, so it takes no files, --peers, --shape, --scale or --rounds");
        }
        if (scale != null && !(scale >= 0.001 && scale <= 1000)) {
            throw new UsageException("--scale must be from 0.001 to 1000");
        }
        if (rounds != null && rounds < 1) {
            throw new UsageException("--rounds must be at least 1");
        }
        boolean searches = Shapes.named(shapes).contains(Shape.SCAN) && targets == null;
        if (plot != null && !searches) {
            throw new UsageException("--plot draws searches or the grid, and this run has neither");
        }
        if (plot != null) {
            Path picture = plot;
            UsageException.checking(() -> {
                Picture.check(picture);
                return picture;
            });
        }
    }

    private void measure(
            List<Device> devices, KernelTimer timer, Settings settings, double deadline, Tally tally, Console console) {
        List<Peer> installed = peers ? Peer.installed() : List.of();
        if (peers && installed.isEmpty()) {
            console.note("none of parasail_aligner, ssearch36, diamond and blastp is on the PATH");
        }
        Path folder = CacheFolder.temporary();
        Workloads maker = new Workloads(folder, Objects.requireNonNullElse(scale, 1.0));
        List<Workload> jobs = queries == null
                ? Shapes.named(shapes).stream()
                        .flatMap(shape -> maker.generated(shape).stream())
                        .toList()
                : List.of(maker.own(
                        queries, Objects.requireNonNullElse(database, targets), database != null, peers, console));
        Benchmark.Setup setup = new Benchmark.Setup(
                ChildJvm.command("org.swale.cli.MeasuredMain"), engine.limits(), settings.threadCap(), folder);
        Benchmark benchmark = new Benchmark(devices, installed, timer, setup, console);
        boolean hurried = rounds == null && scale == null && queries == null && !peers;
        for (int i = 0; i < jobs.size(); i++) {
            console.note("measuring " + jobs.get(i).name() + " (" + (i + 1) + " of " + jobs.size() + ")");
            double until = hurried
                    ? KernelTimingPool.now() + (deadline - KernelTimingPool.now()) / (jobs.size() - i)
                    : Double.POSITIVE_INFINITY;
            benchmark.measure(jobs.get(i), Objects.requireNonNullElse(rounds, ROUNDS), until, tally);
        }
    }
}
