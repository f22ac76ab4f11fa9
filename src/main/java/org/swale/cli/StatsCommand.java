package org.swale.cli;

import picocli.CommandLine.Command;

/** A command that is not built yet. */
@Command(name = "stats", hidden = true)
final class StatsCommand extends Subcommand {
    @Override
    void run(Console console) {
        throw new UsageException("this build has no stats command");
    }
}
