package org.swale;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.alignment.Mode;
import org.swale.io.SequenceFile;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.PairInput;
import org.swale.pairs.PairJob;
import org.swale.pairs.PairNotes;
import org.swale.pairs.PairSource;
import org.swale.pairs.Pairing;
import org.swale.report.FormattedHits;
import org.swale.report.OutputFormat;
import org.swale.report.Report;
import org.swale.report.ReportContext;
import org.swale.report.plot.DotPlot;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;
import org.swale.support.Destination;
import org.swale.support.Listener;
import org.swale.support.UsageException;
import org.swale.tuning.forecast.Forecast;
import org.swale.tuning.forecast.PairForecast;

/** Takes a job of pairs from its options to its hits or its report, on this machine or on a cluster. */
final class AlignJob extends Job {
    /** Starts on the pairs. A matrix also needs each sequence against itself. */
    private interface Pairs {
        PairSource open(boolean forMatrix, Listener listener);
    }

    /** A run of hits, already formatted. The hits themselves are kept only if they will be drawn. */
    private record Formatted(FormattedHits rows, List<Hit> drawn) {}

    private final ReportContext.Kind kind;
    private final Pairs pairs;
    private final List<Sequence> matrixSequences;
    private final Scoring scoring;
    private final AlignOptions options;

    private AlignJob(
            ReportContext.Kind kind,
            Pairs pairs,
            List<Sequence> matrixSequences,
            Scoring scoring,
            AlignOptions options) {
        this.kind = kind;
        this.pairs = pairs;
        this.matrixSequences = matrixSequences;
        this.scoring = options.atCommonScale(scoring);
        this.options = options;
    }

    static AlignJob of(
            BiFunction<PairInput, PairInput, PairSource> pairing,
            Iterable<Sequence> queries,
            Iterable<Sequence> targets,
            Scoring scoring,
            AlignOptions options) {
        Pairs pairs = (forMatrix, listener) ->
                pairing.apply(PairInput.of("the query list", queries), PairInput.of("the target list", targets));
        return new AlignJob(ReportContext.Kind.PAIRS, pairs, List.of(), scoring, options);
    }

    static AlignJob ofAllPairs(Iterable<Sequence> input, Scoring scoring, AlignOptions options) {
        List<Sequence> sequences = list(input);
        Pairs pairs = (forMatrix, listener) -> {
            if (sequences.size() == 1 && !forMatrix && input instanceof SequenceFile file) {
                listener.note(file.reader().name() + " has one record, so there are no pairs");
            }
            return Pairing.allPairs(sequences, forMatrix);
        };
        return new AlignJob(ReportContext.Kind.ALL_PAIRS, pairs, sequences, scoring, options.forAllPairs());
    }

    /** The hits in input order. Closing the stream cancels the job. */
    Stream<Hit> hits(Engine engine) {
        PairNotes.atStart(options, scoring.alphabet(), false, engine.listener());
        return new PairJob(engine, scoring, options).hits(pairs.open(false, engine.listener()));
    }

    @Override
    void run(DeviceEngine engine, Settings settings, Output output) {
        OutputFormat format = format(output);
        AlignOptions wanted = optionsFor(output);
        if (format.isIdentityMatrix() && !alignsWholeQuery()) {
            engine.listener()
                    .note("in this mode identity counts only the aligned stretch, so unrelated sequences can"
                            + " look alike. --mode global compares whole sequences.");
        }
        Path plotFile = output.plot();
        DotPlot plot = plotFile == null ? null : new DotPlot(scoring.alphabet());
        Cluster cluster = settings.cluster();
        try (PairJob job = new PairJob(engine, scoring, cluster == null ? wanted : wanted.withoutCheckpoint());
                Destination out = output.open();
                Report report = format.open(reportContext(format), out, engine.listener())) {
            PairNotes.atStart(
                    options.depth(wanted.depth()), scoring.alphabet(), format.needsStatistics(), engine.listener());
            PairSource source = pairs.open(format.isMatrix(), engine.listener());
            if (format.needsQueriesTogether()) {
                source.groupByQuery();
            }
            Function<List<Hit>, Formatted> formatter =
                    hits -> new Formatted(report.format(hits), plot == null ? List.of() : hits);
            Consumer<Formatted> writer = run -> {
                report.write(run.rows());
                if (plot != null) {
                    run.drawn().stream()
                            .filter(hit -> hit.length() > 0 || !wanted.hasLimits())
                            .forEach(plot::add);
                }
            };
            if (cluster == null) {
                job.run(source, formatter, writer, out::flush);
                job.noteIdleTileOptions();
            } else if (format.rowsStandAlone() && plot == null) {
                cluster.formatPairs(settings, engine, source, scoring, wanted, format, report::write);
            } else {
                cluster.alignPairs(
                        settings, engine, source, scoring, wanted, hits -> writer.accept(formatter.apply(hits)));
            }
            report.finish();
            out.commit();
            if (plot != null && plotFile != null) {
                plot.write(plotFile);
            }
            job.notePruning();
        }
    }

    @Override
    Forecast forecast(DeviceEngine engine, Output output) {
        AlignOptions wanted = optionsFor(output);
        try (PairJob job = new PairJob(engine, scoring, wanted.withoutCheckpoint())) {
            PairSource source = pairs.open(format(output).isMatrix(), engine.listener());
            return new PairForecast(engine.costModel(), source, scoring, wanted).of(job);
        }
    }

    private OutputFormat format(Output output) {
        OutputFormat format = output.format(kind);
        return options.correctsComposition(scoring.alphabet()) ? format.correctingComposition() : format;
    }

    /** The options, with only as much of each alignment as the output shows. */
    private AlignOptions optionsFor(Output output) {
        OutputFormat format = format(output);
        if (options.alignments() > 1 && format.isMatrix()) {
            throw new UsageException("a matrix has one value for each pair, so it cannot show --alignments");
        }
        if (options.hasLimits() && format.isMatrix()) {
            throw new UsageException("a matrix has a value for every pair, so it takes no limits. Use --outfmt 6.");
        }
        AlignOptions placed = format.runsAlongTarget() ? options.gapsByDefault(AlignOptions.Gaps.TARGET_LEFT) : options;
        AlignOptions marked = format.needsQueriesTogether() ? placed.markingFailures() : placed;
        return marked.depth(output.plot() == null ? format.depth() : Depth.PATH);
    }

    private boolean alignsWholeQuery() {
        return options.ends().equals(Mode.GLOBAL.ends()) || options.ends().equals(Mode.SEMI_GLOBAL.ends());
    }

    private ReportContext reportContext(OutputFormat format) {
        List<String> ids =
                format.isMatrix() ? matrixSequences.stream().map(Sequence::id).toList() : List.of();
        return new ReportContext(kind, new HitScoring(scoring), "", options.isLocalAndAffine(), ids);
    }
}
