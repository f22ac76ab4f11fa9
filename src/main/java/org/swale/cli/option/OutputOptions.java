package org.swale.cli.option;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.swale.Output;
import org.swale.cli.console.Console;
import org.swale.support.SwaleException;
import org.swale.support.UsageException;
import picocli.CommandLine.Option;

/** The options that say where results go, and in what format. */
public final class OutputOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The output file, which appears only once complete. Default: standard output.")
    private String file = "-";

    @Option(
            names = "--outfmt",
            paramLabel = "FORMAT",
            completionCandidates = ColumnNames.class,
            description = {
                "6 (tabular; the default), 7 (with comments), 10 (with commas), 5 (XML), json, pair (or 0), sam or paf; for search also a3m or stockholm; for allpairs also"
                        + " score-matrix or identity-matrix. Columns may follow 6, 7, 10 and json, as in \"6 qseqid sseqid"
                        + " score\": ${COMPLETION-CANDIDATES}."
            })
    private String format = "6";

    @Option(
            names = "--profile",
            paramLabel = "FILE",
            description = "Writes what each device did, as JSON: bytes moved, launches, waits, cells and time.")
    private @Nullable String profile;

    /** The columns, for the help. */
    static final class ColumnNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Output.columnNames().iterator();
        }
    }

    public Output output(Console console) {
        Path results = path(file).toAbsolutePath().normalize();
        Output output = Output.to(console.place(file)).format(format);
        if (profile == null) {
            return output;
        }
        if (path(profile).toAbsolutePath().normalize().equals(results)) {
            throw new UsageException("--profile needs a file of its own, apart from the results");
        }
        return output.profile(() -> console.destination(profile));
    }

    /** Refuses a further output that would replace the results or the profile. */
    public void requireApart(String flag, String name) {
        Path further = path(name).toAbsolutePath().normalize();
        if (further.equals(path(file).toAbsolutePath().normalize())
                || (profile != null
                        && further.equals(path(profile).toAbsolutePath().normalize()))) {
            throw new UsageException(flag + " needs a name of its own, apart from the other outputs");
        }
    }

    /** Refuses an output file that would replace one of the inputs; null stands for one that was not given. */
    public void protect(@Nullable Object... inputs) {
        for (Object input : inputs) {
            if (input != null) {
                protectInput(input.toString(), file.equals("-") ? null : path(file));
                protectInput(input.toString(), profile == null || profile.equals("-") ? null : path(profile));
            }
        }
    }

    private static Path path(String name) {
        return UsageException.checking(() -> Path.of(name));
    }

    /** Refuses an output file that would replace an input. */
    public static void protectInput(String input, @Nullable Path output) {
        if (output == null || input.equals("-") || !Files.isRegularFile(output)) {
            return;
        }
        try {
            Path source = Path.of(input);
            if (Files.exists(source) && Files.isSameFile(source, output)) {
                throw new UsageException(output + " is an input, so it cannot be the output too");
            }
        } catch (InvalidPathException invalid) {
            // Opening the input will say so.
        } catch (IOException failure) {
            throw SwaleException.of(input, failure);
        }
    }
}
