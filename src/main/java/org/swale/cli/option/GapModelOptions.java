package org.swale.cli.option;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.swale.Settings;
import org.swale.cli.console.Console;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.support.UsageException;
import picocli.CommandLine.Option;

/** The options for gap costs that are not affine. */
public final class GapModelOptions {
    @Option(
            names = "--gap-open2",
            paramLabel = "N",
            description = "With --gap-extend2, a second affine cost. Each gap is charged the lesser of the two.")
    private @Nullable Double open2;

    @Option(names = "--gap-extend2", paramLabel = "N", description = "See --gap-open2.")
    private @Nullable Double extend2;

    @Option(names = "--gap-log", description = "A gap of length k costs open + extend x (1 + log2 k), rounded.")
    private boolean logarithmic;

    @Option(
            names = "--gap-log-affine",
            paramLabel = "WEIGHT",
            description = "A gap of length k costs open + k x extend + WEIGHT x ln k, rounded.")
    private @Nullable Double logWeight;

    @Option(
            names = "--gap-table",
            paramLabel = "FILE",
            description = "The costs of gaps of length 1, 2, 3 and so on, one on each line.")
    private @Nullable String table;

    /** The option that asks for a model, or null if gap costs are affine. */
    @Nullable
    private String given() {
        if (table != null) {
            return "--gap-table";
        }
        if (logarithmic) {
            return "--gap-log";
        }
        if (logWeight != null) {
            return "--gap-log-affine";
        }
        return open2 != null || extend2 != null ? "--gap-open2" : null;
    }

    @Nullable
    public String file() {
        return table;
    }

    /** Call it early: it refuses options that contradict each other. */
    public void check(ScoringOptions scoring, AlignOptions options, Settings settings) {
        if ((open2 == null) != (extend2 == null)) {
            throw new UsageException("give both --gap-open2 and --gap-extend2");
        }
        if ((open2 == null ? 0 : 1) + (logarithmic ? 1 : 0) + (logWeight == null ? 0 : 1) + (table == null ? 0 : 1)
                > 1) {
            throw new UsageException("give only one of --gap-open2, --gap-log, --gap-log-affine and --gap-table");
        }
        if (table != null && scoring.hasGapCosts()) {
            throw new UsageException("--gap-table has every gap's cost, so it contradicts --gap-open and --gap-extend");
        }
        if (given() != null && open2 == null && options.isHeuristic()) {
            throw new UsageException(
                    "--band and --xdrop need affine gap costs or two-piece ones, so they contradict " + given());
        }
        String model = given();
        if (model != null) {
            options.refuseLongPairOptions(model);
        }
        if (given() != null && settings.namesKernel()) {
            throw new UsageException(
                    given() + " has a kernel of its own, so it contradicts --kernel and --kernel-binary");
        }
    }

    /** The options with the chosen model, if there is one. The scoring gives the first gap costs. */
    public AlignOptions applyTo(AlignOptions options, Scoring scoring, Console console) {
        double open = scoring.points(scoring.gapOpen());
        double extend = scoring.points(scoring.gapExtend());
        return UsageException.checking(() -> {
            if (open2 != null && extend2 != null) {
                return options.gapModel(GapModel.twoPiece(open, extend, open2, extend2));
            }
            if (logarithmic) {
                return options.gapModel(GapModel.logarithmic(open, extend));
            }
            if (logWeight != null) {
                return options.gapModel(GapModel.logAffine(open, extend, logWeight));
            }
            return table == null
                    ? options
                    : options.gapModel(GapModel.read(Path.of(console.localCopy(table)), console));
        });
    }
}
