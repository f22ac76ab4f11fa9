package org.swale.cli;

import picocli.CommandLine.Command;

/** A command that is not built yet. */
@Command(name = "simulate", hidden = true)
final class SimulateCommand extends Subcommand {
    @Override
    void run(Console console) {
        throw new UsageException("this build has no simulate command");
    }
}
