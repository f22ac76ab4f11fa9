package org.swale.cli.option;

import picocli.CommandLine.Option;

/** The option that predicts a job in place of running it. */
public final class DryRunOption {
    @Option(
            names = "--dry-run",
            description = "Prints the plan, the memory and the expected time, and writes no results.")
    private boolean dryRun;

    public boolean isSet() {
        return dryRun;
    }
}
