package org.swale.cli;

import picocli.CommandLine.Option;

/** The option that predicts a job in place of running it. */
final class DryRunOption {
    @Option(
            names = "--dry-run",
            description = "Prints the plan, the memory and the expected time, and writes no results.")
    private boolean dryRun;

    boolean isSet() {
        return dryRun;
    }
}
