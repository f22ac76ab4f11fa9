package org.swale.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.swale.io.SequenceReader;
import org.swale.support.SwaleException;
import picocli.CommandLine.Command;

/** One of {@code swale}'s commands, with its options already parsed. */
@Command(mixinStandardHelpOptions = true, sortOptions = false, abbreviateSynopsis = true)
abstract class Subcommand {
    abstract void run(Console console);

    /** Refuses an output file that would replace an input. */
    static void protectInput(String input, @Nullable Path output) {
        if (output == null || input.equals("-") || !Files.isRegularFile(output)) {
            return;
        }
        try {
            Path source = SequenceReader.path(input);
            if (Files.exists(source) && Files.isSameFile(source, output)) {
                throw new UsageException(output + " is an input, so it cannot be the output too");
            }
        } catch (IOException failure) {
            throw SwaleException.of(input, failure);
        }
    }
}
