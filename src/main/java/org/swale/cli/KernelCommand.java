package org.swale.cli;

import picocli.CommandLine.Command;

/** A command that is not built yet. */
@Command(name = "kernel", hidden = true)
final class KernelCommand extends Subcommand {
    @Override
    void run(Console console) {
        throw new UsageException("this build has no kernel command");
    }
}
