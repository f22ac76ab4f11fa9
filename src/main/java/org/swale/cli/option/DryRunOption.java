package org.swale.cli.option;

import org.swale.Job;
import org.swale.Output;
import org.swale.Swale;
import org.swale.cli.console.Console;
import picocli.CommandLine.Option;

/** The option that predicts a job in place of running it. */
public final class DryRunOption {
    @Option(
            names = "--dry-run",
            description = "Prints the plan, the memory and the expected time, and writes no results.")
    private boolean dryRun;

    public void runOrForecast(Swale swale, Job job, Output output, Console console) {
        if (dryRun) {
            console.print(swale.forecast(job, output));
        } else {
            swale.run(job, output);
        }
    }
}
