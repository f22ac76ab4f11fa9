package org.swale.cli.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.cli.console.Console;
import org.swale.cli.option.OutputOptions;
import org.swale.cli.option.SizeConverter;
import org.swale.database.Database;
import org.swale.sequence.Alphabet;
import org.swale.support.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code swale makedb}. */
@Command(name = "makedb", description = "Stores sequences as a database that is searched with no parsing.")
public final class MakeDbCommand extends Subcommand {
    @Option(
            names = {"-i", "--input"},
            required = true,
            paramLabel = "SEQUENCES",
            description = "A sequence file, a BLAST database, or - for standard input.")
    private String input;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DATABASE",
            description = "The file to write. It appears only once complete.")
    private Path output;

    @Option(names = "--alphabet", paramLabel = "protein|dna", description = "Default: detected.")
    private @Nullable Alphabet alphabet;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = SizeConverter.class,
            description = "Caps the memory for data. Default: about 200m, whatever the input's size.")
    private long memory = Long.MAX_VALUE;

    @Override
    public void run(Console console) {
        if (output.toString().equals("-")) {
            throw new UsageException("a database cannot go to standard output. Give -o a file name.");
        }
        Settings settings =
                UsageException.checking(() -> Settings.defaults().memory(memory).listener(console));
        OutputOptions.protectInput(input, output);
        try (Swale swale = Swale.open(settings);
                Database source = console.database(input)) {
            if (alphabet == null) {
                swale.store(source, output);
            } else {
                swale.store(source, alphabet, output);
            }
        }
    }
}
