package org.swale.cli.command;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.cli.console.Cluster;
import org.swale.cli.console.Console;
import org.swale.cli.console.Destination;
import org.swale.cli.option.DryRunOption;
import org.swale.cli.option.EngineOptions;
import org.swale.cli.option.GapModelOptions;
import org.swale.cli.option.LongPairOptions;
import org.swale.cli.option.OutputOptions;
import org.swale.cli.option.PairOptions;
import org.swale.cli.option.ScoringOptions;
import org.swale.io.AlphabetGuess;
import org.swale.io.Alphabets;
import org.swale.longpair.LongPairJob;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.PairJob;
import org.swale.pairs.PairSource;
import org.swale.pairs.PairStream;
import org.swale.report.Report;
import org.swale.report.ReportContext;
import org.swale.report.Rows;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Listener;
import org.swale.tuning.forecast.Forecast;
import org.swale.tuning.forecast.PairForecast;
import picocli.CommandLine.Mixin;

/** What {@code align} and {@code allpairs} share: their options, and the way from pairs to a report. */
public abstract class PairCommand extends Subcommand {
    private record Formatted(Rows rows, List<Hit> drawn) {}

    @Mixin
    PairOptions pairOptions = new PairOptions();

    @Mixin
    LongPairOptions longOptions = new LongPairOptions();

    @Mixin
    ScoringOptions scoringOptions = new ScoringOptions();

    @Mixin
    GapModelOptions gapModel = new GapModelOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Mixin
    EngineOptions engineOptions = new EngineOptions();

    @Mixin
    DryRunOption dryRun = new DryRunOption();

    private final ReportContext.Kind kind;

    PairCommand(ReportContext.Kind kind) {
        this.kind = kind;
    }

    /** Refuses options that make no sense, before any input is opened, and returns those for each pair. */
    final AlignOptions checkedOptions(Console console) {
        AlignOptions options =
                pairOptions.options().depth(longOptions.check(pairOptions.options(), output.format(kind)));
        scoringOptions.alphabet().ifPresent(pairOptions::requireStrands);
        gapModel.check(scoringOptions, options, engineOptions.settings(console));
        output.protect(gapModel.file());
        String model = gapModel.given();
        if (model != null) {
            longOptions.refuse(model);
        }
        return options;
    }

    final Scoring scoring(AlphabetGuess queries, AlphabetGuess targets, Console console) {
        Alphabet alphabet = Alphabets.common(scoringOptions.alphabet(), queries, targets, console);
        pairOptions.requireStrands(alphabet);
        return scoringOptions.scoring(alphabet);
    }

    private PairJob pairJob(Swale swale, AlignOptions options, ReportContext job) {
        return new PairJob(swale.engine(), job.scoring(), options);
    }

    private Forecast forecast(PairSource pairs, AlignOptions options, ReportContext job, Console console) {
        try (Swale swale = engineOptions.open(console)) {
            PairJob pairJob = pairJob(swale, options, job);
            PairForecast forecast = new PairForecast(swale.costModel(), pairs, job.scoring(), options);
            return pairJob.runsOnCallers() ? forecast.byTrial(pairJob) : longOptions.forecast(forecast);
        }
    }

    /** Whether E-values and bit scores mean anything for these alignments. */
    final boolean isLocalAndAffine(AlignOptions options) {
        return options.ends().floored() && gapModel.given() == null;
    }

    final void write(PairSource pairs, AlignOptions affine, ReportContext job, Console console) {
        AlignOptions options = gapModel.applyTo(affine, job.scoring());
        if (dryRun.isSet()) {
            console.print(forecast(pairs, options, job, console).toString());
            return;
        }
        Cluster cluster = console.cluster();
        if (cluster != null && longOptions.checkpoints()) {
            console.note("a checkpoint is kept by one machine, so this job runs on the driver alone");
        } else if (cluster != null) {
            writeFrom(cluster, pairs, job, console);
            return;
        }
        try (Swale swale = engineOptions.open(console);
                Destination out = output.destination(console);
                Report report = output.open(job, out, console);
                LongPairJob longPairs = longOptions.open(swale.engine(), job, options);
                PairStream<Formatted> rows = pairJob(swale, options, job).with(longOptions.route(longPairs)).stream(
                        pairs, hits -> new Formatted(report.format(hits), longOptions.drawn(hits)))) {
            for (Formatted next = rows.next(); next != null; next = rows.next()) {
                report.write(next.rows());
                longOptions.draw(next.drawn());
                if (rows.isIdle()) {
                    out.flush();
                }
            }
            report.finish();
            out.commit();
            longOptions.writePlot();
            longOptions.notePruning(longPairs, job, console);
        }
    }

    private void writeFrom(Cluster cluster, PairSource pairs, ReportContext job, Console console) {
        Alphabet alphabet = job.scoring().alphabet();
        try (Destination out = output.destination(console);
                Report report = output.open(job, out, console)) {
            if (output.format(kind).rowsStandAlone() && !longOptions.plots()) {
                cluster.formatPairs(pairs, alphabet, report::write, console);
            } else {
                Consumer<List<Hit>> sink = hits -> {
                    report.write(report.format(hits));
                    longOptions.draw(hits);
                };
                cluster.alignPairs(pairs, alphabet, sink, console);
            }
            report.finish();
            out.commit();
            longOptions.writePlot();
        }
    }

    /** An executor's share of {@link #writeFrom}, as hits. */
    public final void alignPart(Swale swale, Alphabet alphabet, PairSource pairs, Consumer<List<Hit>> sink) {
        stream(swale, partJob(alphabet), pairs, Function.identity(), sink);
    }

    /** An executor's share of {@link #writeFrom}, as rows. */
    public final byte[] formatPart(Swale swale, Alphabet alphabet, PairSource pairs) {
        ReportContext job = partJob(alphabet);
        ByteArrayOutputStream rows = new ByteArrayOutputStream();
        try (Report report = output.format(kind).open(job, OutputStream.nullOutputStream(), Listener.SILENT)) {
            stream(swale, job, pairs, report::bytes, rows::writeBytes);
        }
        return rows.toByteArray();
    }

    private ReportContext partJob(Alphabet alphabet) {
        Scoring scoring = scoringOptions.scoring(alphabet);
        boolean local = isLocalAndAffine(pairOptions.options());
        return kind == ReportContext.Kind.PAIRS
                ? ReportContext.pairs(scoring, local)
                : ReportContext.allPairs(scoring, local, List.of());
    }

    private <R> void stream(
            Swale swale, ReportContext job, PairSource pairs, Function<List<Hit>, R> finisher, Consumer<R> sink) {
        AlignOptions options =
                gapModel.applyTo(pairOptions.options().depth(longOptions.depth(output.format(kind))), job.scoring());
        try (LongPairJob longPairs = longOptions.open(swale.engine(), job, options);
                PairStream<R> runs =
                        pairJob(swale, options, job).with(longOptions.route(longPairs)).stream(pairs, finisher)) {
            for (R next = runs.next(); next != null; next = runs.next()) {
                sink.accept(next);
            }
        }
    }
}
