package org.swale.cli.command;

import org.jspecify.annotations.Nullable;
import org.swale.Job;
import org.swale.Output;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.cli.console.Console;
import org.swale.cli.option.DryRunOption;
import org.swale.cli.option.EngineOptions;
import org.swale.cli.option.GapModelOptions;
import org.swale.cli.option.LongPairOptions;
import org.swale.cli.option.OutputOptions;
import org.swale.cli.option.PairOptions;
import org.swale.cli.option.ScoringOptions;
import org.swale.io.SequenceFile;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.Scoring;
import org.swale.scoring.ScoringChoice;
import picocli.CommandLine.Mixin;

/** What {@code align} and {@code allpairs} share: their options, and the way from those to a job. */
public abstract class PairCommand extends Subcommand {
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

    /** Makes a command's job from its open inputs. */
    interface JobMaker {
        Job make(SequenceFile queries, SequenceFile targets, Scoring scoring, AlignOptions options);
    }

    /** Checks the options, opens the inputs and runs the job. With no target file, the queries are the targets too. */
    final void run(String queryFile, @Nullable String targetFile, JobMaker maker, Console console) {
        AlignOptions affine = longOptions.applyTo(pairOptions.options());
        Output results = longOptions.applyTo(output.output(console));
        ScoringChoice choice = scoringOptions.choice(console);
        choice.alphabet().ifPresent(pairOptions::requireStrands);
        Settings settings = engineOptions.settings(console);
        gapModel.check(scoringOptions, affine, settings);
        output.protect(gapModel.file(), queryFile, targetFile);
        try (Swale swale = Swale.open(settings);
                SequenceFile queries =
                        targetFile == null ? console.allSequences(queryFile) : console.sequences(queryFile);
                SequenceFile other = targetFile == null ? null : console.sequences(targetFile)) {
            SequenceFile targets = other == null ? queries : other;
            Scoring scoring = swale.scoring(choice, queries, targets);
            pairOptions.requireStrands(scoring.alphabet());
            AlignOptions options = gapModel.applyTo(affine, scoring, console);
            dryRun.runOrForecast(swale, maker.make(queries, targets, scoring, options), results, console);
        }
    }
}
