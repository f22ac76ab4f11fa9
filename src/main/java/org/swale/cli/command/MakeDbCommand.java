package org.swale.cli.command;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swale.cli.console.Console;
import org.swale.cli.console.UsageException;
import org.swale.cli.option.OutputOptions;
import org.swale.cli.option.SizeConverter;
import org.swale.database.Database;
import org.swale.database.StoredDatabase;
import org.swale.io.AlphabetGuess;
import org.swale.io.Alphabets;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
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
        if (memory < 1) {
            throw new UsageException("the memory cap must be above 0");
        }
        OutputOptions.protectInput(input, output);
        try (Database source = Database.open(input, console);
                SequenceSource records = source.records()) {
            AlphabetGuess guess = source.guess();
            Alphabet chosen = Alphabets.common(Optional.ofNullable(alphabet), guess, guess, console);
            AlphabetGuess stored =
                    alphabet == null ? guess : new AlphabetGuess(guess.input(), chosen, AlphabetGuess.Confidence.CLEAR);
            Database.Size size = StoredDatabase.write(records, stored, output, memory);
            console.note(String.format(
                    Locale.ROOT,
                    "wrote %s: %,d %s sequences, %,d residues",
                    output,
                    size.sequences(),
                    Alphabets.word(chosen),
                    size.residues()));
        }
    }
}
