package org.swale.cli;

import picocli.CommandLine.Command;

/** A command that is not built yet. */
@Command(name = "makedb", hidden = true)
final class MakeDbCommand extends Subcommand {
    @Override
    void run(Console console) {
        throw new UsageException("this build has no makedb command");
    }
}
