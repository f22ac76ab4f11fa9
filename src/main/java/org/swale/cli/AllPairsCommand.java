package org.swale.cli;

import picocli.CommandLine.Command;

/** A command that is not built yet. */
@Command(name = "allpairs", hidden = true)
final class AllPairsCommand extends Subcommand {
    @Override
    void run(Console console) {
        throw new UsageException("this build has no allpairs command");
    }
}
