package org.swale.cli.command;

import org.jspecify.annotations.Nullable;
import org.swale.Job;
import org.swale.cli.console.Console;
import org.swale.cli.option.PairOptions;
import org.swale.support.UsageException;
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

    @Option(
            names = "--pairs",
            paramLabel = "FILE",
            description = "Aligns only the listed pairs: a query's id and a target's id on each line, or PAF.")
    private @Nullable String pairFile;

    @Override
    public void run(Console console) {
        JobMaker maker = Job::align;
        if (pairing != null) {
            maker = PairOptions.choice("--pairing", pairing, Pairs.values()) == Pairs.ZIP
                    ? Job::alignPairs
                    : Job::alignCross;
        }
        if (queryFile.equals("-") && targetFile.equals("-")) {
            throw new UsageException("-q and -t cannot both be standard input");
        }
        run(queryFile, targetFile, pairFile == null ? maker : listed(pairFile, console), console);
    }

    private JobMaker listed(String file, Console console) {
        if (pairing != null) {
            throw new UsageException("--pairs says which records meet, so it contradicts --pairing");
        }
        if (file.equals("-") && (queryFile.equals("-") || targetFile.equals("-"))) {
            throw new UsageException("--pairs and a sequence file cannot both be standard input");
        }
        output.protect(file);
        return (queries, targets, scoring, options) ->
                Job.alignListed(queries, targets, console.pairList(file), scoring, options);
    }
}
