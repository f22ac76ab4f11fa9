package org.swale.cli;

import picocli.CommandLine.Command;

/** A command that is not built yet. */
@Command(name = "align", hidden = true)
final class AlignCommand extends Subcommand {
    @Override
    void run(Console console) {
        throw new UsageException("this build has no align command");
    }
}
