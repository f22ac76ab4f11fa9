package org.swale.cli;

import picocli.CommandLine.Command;

/** A command that is not built yet. */
@Command(name = "search", hidden = true)
final class SearchCommand extends Subcommand {
    @Override
    void run(Console console) {
        throw new UsageException("this build has no search command");
    }
}
