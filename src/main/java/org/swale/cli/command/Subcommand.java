package org.swale.cli.command;

import org.swale.cli.console.Console;
import picocli.CommandLine.Command;

/** One of {@code swale}'s commands, with its options already parsed. */
@Command(mixinStandardHelpOptions = true, sortOptions = false, abbreviateSynopsis = true)
public abstract class Subcommand {
    public abstract void run(Console console);
}
