package org.swale.cli.command;

import org.jspecify.annotations.Nullable;
import org.swale.cli.console.Console;
import org.swale.cli.console.UsageException;
import org.swale.cli.option.PairOptions;
import org.swale.io.SequenceReader;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.PairInput;
import org.swale.pairs.PairSource;
import org.swale.pairs.Pairing;
import org.swale.report.ReportContext;
import org.swale.scoring.Scoring;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code swale align}. */
@Command(name = "align", description = "Aligns pairs of sequences of any length, from reads to chromosomes.")
public final class AlignCommand extends PairCommand {
    private enum Pairs {
        ZIP,
        CROSS
    }

    @Option(
            names = {"-q", "--query"},
            required = true,
            order = -3,
            paramLabel = "FILE",
            description = "The queries; - is standard input.")
    private String queryFile = "";

    @Option(
            names = {"-t", "--target"},
            required = true,
            order = -2,
            paramLabel = "FILE",
            description = "The targets; - is standard input.")
    private String targetFile = "";

    @Option(
            names = "--pairing",
            paramLabel = "zip|cross",
            description = "Record n with record n, or each with each. Default: zip; cross if a file has one record.")
    private @Nullable String pairing;

    AlignCommand() {
        super(ReportContext.Kind.PAIRS);
    }

    @Override
    public void run(Console console) {
        AlignOptions options = checkedOptions(console);
        Pairs chosen = pairing == null ? null : PairOptions.choice("--pairing", pairing, Pairs.values());
        if (queryFile.equals("-") && targetFile.equals("-")) {
            throw new UsageException("-q and -t cannot both be standard input");
        }
        output.protect(queryFile, targetFile);
        try (SequenceReader queries = console.sequences(queryFile);
                SequenceReader targets = console.sequences(targetFile)) {
            Scoring scoring = scoring(queries.guess(), targets.guess(), console);
            ReportContext job = ReportContext.pairs(scoring, isLocalAndAffine(options));
            write(pairs(chosen, PairInput.of(queries), PairInput.of(targets)), options, job, console);
        }
    }

    private static PairSource pairs(@Nullable Pairs chosen, PairInput queries, PairInput targets) {
        if (chosen == null) {
            return Pairing.zipOrOneAgainstAll(queries, targets);
        }
        return chosen == Pairs.ZIP ? Pairing.zip(queries, targets) : Pairing.cross(queries, targets);
    }
}
