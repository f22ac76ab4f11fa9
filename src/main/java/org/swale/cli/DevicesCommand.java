package org.swale.cli;

import picocli.CommandLine.Command;

/** A command that is not built yet. */
@Command(name = "devices", hidden = true)
final class DevicesCommand extends Subcommand {
    @Override
    void run(Console console) {
        throw new UsageException("this build has no devices command");
    }
}
