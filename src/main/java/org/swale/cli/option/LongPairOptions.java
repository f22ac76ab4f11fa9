package org.swale.cli.option;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.cli.console.Console;
import org.swale.cli.console.UsageException;
import org.swale.longpair.LongPairJob;
import org.swale.longpair.LongPairPlan;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.LongRoute;
import org.swale.report.OutputFormat;
import org.swale.report.ReportContext;
import org.swale.report.plot.DotPlot;
import org.swale.report.plot.Picture;
import org.swale.schedule.Engine;
import org.swale.sequence.Sequence;
import org.swale.tuning.forecast.Forecast;
import org.swale.tuning.forecast.PairForecast;
import picocli.CommandLine.Option;

/** The options of {@code align} and {@code allpairs} that matter most for long pairs. */
public final class LongPairOptions {
    private enum Bounds {
        SEEDS,
        PAIRS,
        BOTH,
        NONE
    }

    @Option(
            names = "--alignments",
            paramLabel = "N",
            description = "Up to N local alignments a pair, best first; no two align the same residues. Default: 1.")
    private int alignments = 1;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draws the alignments as a .png or .svg dot plot.")
    private @Nullable Path plotFile;

    @Option(
            names = "--checkpoint",
            paramLabel = "DIR",
            description = "Saves the progress of long pairs there; the same command resumes from it.")
    private @Nullable Path checkpoint;

    @Option(names = "--no-prune", description = "Computes every cell of a long pair, for measuring.")
    private boolean everyCell;

    @Option(
            names = "--bounds",
            paramLabel = "FROM",
            description = "Where a long pair's first bound comes from, for measuring: seeds, pairs (in allpairs), both"
                    + " or none. With it, align too reports the share pruned. Default: both.")
    private @Nullable String bounds;

    private @Nullable DotPlot plot;

    /** Refuses options that make no sense, and returns the depth that the output and the plot need. */
    public Depth check(AlignOptions options, OutputFormat format) {
        if (alignments < 1) {
            throw new UsageException("--alignments must be at least 1");
        }
        if (alignments > 1 && !options.ends().floored()) {
            throw new UsageException("--alignments finds further local alignments, so it needs --mode local");
        }
        if (alignments > 1 && format.isMatrix()) {
            throw new UsageException("a matrix has one value for each pair, so it cannot show --alignments");
        }
        if (options.isHeuristic()) {
            refuse("--band or --xdrop");
        }
        sources(true);
        Path file = plotFile;
        if (file != null) {
            plot = UsageException.checking(() -> {
                Picture.check(file);
                return new DotPlot();
            });
        }
        return depth(format);
    }

    public Depth depth(OutputFormat format) {
        return plots() ? Depth.PATH : format.depth();
    }

    public boolean plots() {
        return plotFile != null;
    }

    public boolean checkpoints() {
        return checkpoint != null;
    }

    /** Refuses the options that another way of aligning would ignore. */
    public void refuse(String other) {
        if (alignments > 1 || checkpoint != null) {
            throw new UsageException(
                    (alignments > 1 ? "--alignments" : "--checkpoint") + " does not work with " + other);
        }
    }

    private Set<LongPairPlan.Bound> sources(boolean allPairs) {
        Bounds chosen = bounds == null ? Bounds.BOTH : PairOptions.choice("--bounds", bounds, Bounds.values());
        Set<LongPairPlan.Bound> sources = new HashSet<>();
        if (chosen == Bounds.SEEDS || chosen == Bounds.BOTH) {
            sources.add(LongPairPlan.Bound.SEEDS);
        }
        if (allPairs && (chosen == Bounds.PAIRS || chosen == Bounds.BOTH)) {
            sources.add(LongPairPlan.Bound.PAIRS);
        }
        return sources;
    }

    public LongPairJob open(Engine engine, ReportContext job, AlignOptions options) {
        LongPairPlan plan = new LongPairPlan(
                job.scoring(),
                options.ends(),
                options.strands(),
                options.depth(),
                alignments,
                !everyCell,
                sources(job.kind() == ReportContext.Kind.ALL_PAIRS));
        return new LongPairJob(engine, plan, checkpoint);
    }

    public Forecast forecast(PairForecast pairs) {
        return pairs.exact(!everyCell, alignments);
    }

    public LongRoute route(LongPairJob longPairs) {
        return new LongRoute() {
            @Override
            public List<Alignment> align(Sequence query, Sequence target) {
                return longPairs.align(query, target);
            }

            @Override
            public boolean takesEveryPair() {
                return alignments > 1;
            }
        };
    }

    /** The hits that the plot needs: all or none. */
    public List<Hit> drawn(List<Hit> hits) {
        return plot == null ? List.of() : hits;
    }

    /** Takes the hits in the order of the output. */
    public void draw(List<Hit> hits) {
        if (plot != null) {
            hits.forEach(plot::add);
        }
    }

    public void writePlot() {
        if (plot != null && plotFile != null) {
            plot.write(plotFile);
        }
    }

    /** Says what pruning saved. */
    public void notePruning(LongPairJob longPairs, ReportContext job, Console console) {
        if (longPairs.cells() > 0
                && alignments == 1
                && (bounds != null || job.kind() == ReportContext.Kind.ALL_PAIRS)) {
            console.note(String.format(
                    Locale.ROOT,
                    "pruning saved %.1f%% of the %.3g cells of the long pairs",
                    100 * longPairs.prunedCells() / longPairs.cells(),
                    longPairs.cells()));
        }
    }
}
