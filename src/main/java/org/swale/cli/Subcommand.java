package org.swale.cli;

import picocli.CommandLine.Command;

/** One of {@code swale}'s commands, with its options already parsed. */
@Command(mixinStandardHelpOptions = true, sortOptions = false, abbreviateSynopsis = true)
abstract class Subcommand {
    abstract void run(Console console);
}
