package org.swale.cli.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swale.cli.console.Console;
import org.swale.cli.option.OutputOptions;
import org.swale.database.Database;
import org.swale.io.Alphabets;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.Destination;
import org.swale.support.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code swale simulate}. */
@Command(name = "simulate", description = "Writes seeded random sequences, or mutated copies, as FASTA.")
public final class SimulateCommand extends Subcommand {
    private static final int LINE = 80;

    @Option(
            names = {"-n", "--count"},
            paramLabel = "N",
            description = "How many random sequences. Default: 10.")
    private @Nullable Long count;

    @Option(
            names = {"-l", "--length"},
            paramLabel = "N|MIN-MAX",
            description = "Their length, or a range to draw it from. Default: 300.")
    private @Nullable String length;

    @Option(names = "--alphabet", paramLabel = "protein|dna", description = "Default: protein, or detected from -i.")
    private @Nullable Alphabet alphabet;

    @Option(
            names = {"-i", "--input"},
            paramLabel = "SEQUENCES",
            description = "Writes mutated copies of these, and no random sequences.")
    private @Nullable String input;

    @Option(
            names = "--copies",
            paramLabel = "N",
            description = "Mutated copies of each sequence. Default: 1 with -i, else 0.")
    private @Nullable Integer copies;

    @Option(
            names = "--substitutions",
            paramLabel = "RATE",
            description = "The chance that a residue of a copy is changed. Default: 0.05.")
    private @Nullable Double substitutions;

    @Option(
            names = "--indels",
            paramLabel = "RATE",
            description = "The chance that an insertion or deletion starts at a residue. Default: 0.01.")
    private @Nullable Double indels;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same output. Default: 1.")
    private long seed = 1;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output.")
    private @Nullable Path output;

    @Override
    public void run(Console console) {
        checkOptions();
        try (Destination out = console.destination(output)) {
            if (input == null) {
                writeRandom(out);
            } else {
                OutputOptions.protectInput(input, output);
                writeCopiesOfFile(input, out, console);
            }
            out.commit();
        }
    }

    private void checkOptions() {
        if (input != null && (count != null || length != null)) {
            throw new UsageException("--count and --length are for random sequences, so they cannot go with -i");
        }
        if ((count != null && count < 1) || (copies != null && copies < (input == null ? 0 : 1))) {
            throw new UsageException("--count and --copies must be at least 1");
        }
        for (Double rate : Arrays.asList(substitutions, indels)) {
            if (rate != null && !(rate >= 0 && rate <= 1)) {
                throw new UsageException("--substitutions and --indels must be from 0 to 1");
            }
            if (rate != null && copiesEach() == 0) {
                throw new UsageException("--substitutions and --indels need -i or --copies");
            }
        }
    }

    private int copiesEach() {
        return Objects.requireNonNullElse(copies, input == null ? 0 : 1);
    }

    private void writeRandom(Destination out) {
        Matcher range =
                Pattern.compile("(\\d{1,10})(?:-(\\d{1,10}))?").matcher(Objects.requireNonNullElse(length, "300"));
        long min = range.matches() ? Long.parseLong(range.group(1)) : -1;
        long max = min < 0 || range.group(2) == null ? min : Long.parseLong(range.group(2));
        if (min < 0 || min > max || max > Sequence.MAX_LENGTH) {
            throw new UsageException(
                    "--length must be a number or a range such as 100-500, up to " + Sequence.MAX_LENGTH);
        }
        Alphabet letters = Objects.requireNonNullElse(alphabet, Alphabet.PROTEIN);
        Simulator simulator = new Simulator(letters, seed);
        Simulator mutator = mutator(letters);
        for (long i = 1; i <= Objects.requireNonNullElse(count, 10L); i++) {
            Sequence sequence = simulator.random("random_" + i, simulator.length((int) min, (int) max));
            write(sequence, out);
            writeCopies(sequence, mutator, out);
        }
    }

    private void writeCopiesOfFile(String file, Destination out, Console console) {
        try (Database source = Database.open(file, console);
                SequenceSource records = source.records()) {
            Simulator mutator =
                    mutator(Alphabets.common(Optional.ofNullable(alphabet), source.guess(), source.guess(), console));
            for (Sequence record = records.next(); record != null; record = records.next()) {
                writeCopies(record, mutator, out);
            }
        }
    }

    /** Mutations have a stream of their own, so they neither change nor echo the random sequences of the seed. */
    private Simulator mutator(Alphabet letters) {
        return new Simulator(letters, ~seed);
    }

    private void writeCopies(Sequence original, Simulator mutator, Destination out) {
        double changes = Objects.requireNonNullElse(substitutions, 0.05);
        double gaps = Objects.requireNonNullElse(indels, 0.01);
        for (int copy = 0; copy < copiesEach(); copy++) {
            write(mutator.mutate(original.id() + "_copy" + (copy + 1), original, changes, gaps), out);
        }
    }

    private static void write(Sequence sequence, Destination out) {
        out.write(">" + sequence.title() + "\n");
        for (int from = 0; from < sequence.length(); from += LINE) {
            out.write(sequence.residues(), from, Math.min(LINE, sequence.length() - from));
            out.write('\n');
        }
    }
}
