package org.swale.cli.command;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.swale.cli.console.Console;
import org.swale.cli.option.OutputOptions;
import org.swale.database.Database;
import org.swale.io.Alphabets;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceStats;
import org.swale.support.Destination;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code swale stats}. */
@Command(name = "stats", description = "Prints the counts, lengths and composition of sequences.")
public final class StatsCommand extends Subcommand {
    @Option(
            names = {"-i", "--input"},
            required = true,
            paramLabel = "SEQUENCES",
            description = "A sequence file, a database, or - for standard input.")
    private String input;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output.")
    private @Nullable Path output;

    @Option(names = "--alphabet", paramLabel = "protein|dna", description = "Default: detected.")
    private @Nullable Alphabet alphabet;

    @Override
    public void run(Console console) {
        OutputOptions.protectInput(input, output);
        try (Destination destination = console.destination(output);
                Database source = Database.open(input, console);
                SequenceSource records = source.records()) {
            Alphabet chosen = Alphabets.common(Optional.ofNullable(alphabet), source.guess(), source.guess(), console);
            SequenceStats stats = new SequenceStats();
            for (Sequence record = records.next(); record != null; record = records.next()) {
                stats.add(record);
            }
            destination.write(table(stats, chosen));
            destination.commit();
        }
    }

    private static String table(SequenceStats stats, Alphabet alphabet) {
        long count = stats.sequences();
        StringJoiner rows = new StringJoiner("\n", "", "\n")
                .add("alphabet\t" + alphabet.name().toLowerCase(Locale.ROOT))
                .add("sequences\t" + count)
                .add("residues\t" + stats.residues())
                .add("empty\t" + stats.empty())
                .add("min_length\t" + stats.length(0))
                .add("median_length\t" + ratio((long) stats.length((count - 1) / 2) + stats.length(count / 2), 2))
                .add("mean_length\t" + ratio(stats.residues(), count))
                .add("max_length\t" + stats.length(count - 1))
                .add("n50\t" + stats.n50());
        if (alphabet == Alphabet.DNA) {
            rows.add("gc_percent\t" + ratio(100 * stats.count("GCS"), stats.count("GCSATUW")));
        }
        for (char letter : "ABCDEFGHIJKLMNOPQRSTUVWXYZ*".toCharArray()) {
            long found = stats.count(String.valueOf(letter));
            if (found > 0) {
                rows.add(letter + "\t" + found + "\t" + ratio(100 * found, stats.residues()) + "%");
            }
        }
        return rows.toString();
    }

    private static String ratio(long part, long whole) {
        return whole == 0 ? "NA" : String.format(Locale.ROOT, "%.2f", (double) part / whole);
    }
}
