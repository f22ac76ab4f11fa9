package org.swale.cli.command;

import org.swale.Job;
import org.swale.cli.console.Console;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code swale allpairs}. */
@Command(name = "allpairs", description = "Aligns each unordered pair of a file once, the earlier record as the query.")
public final class AllPairsCommand extends PairCommand {
    @Option(
            names = {"-i", "--input"},
            required = true,
            order = -2,
            paramLabel = "FILE",
            description = "The sequences; - is standard input.")
    private String file = "";

    @Override
    public void run(Console console) {
        run(file, null, (queries, targets, scoring, options) -> Job.allPairs(queries, scoring, options), console);
    }
}
