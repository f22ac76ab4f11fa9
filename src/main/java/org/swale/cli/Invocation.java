package org.swale.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.cli.command.PairCommand;
import org.swale.cli.command.SearchCommand;
import org.swale.cli.console.Cluster;
import org.swale.cli.console.Console;
import org.swale.cli.option.EngineOptions;
import org.swale.io.Alphabets;
import org.swale.pairs.PairSource;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;
import org.swale.support.SwaleException;
import picocli.CommandLine;

/** A command line as a cluster needs it: its driver runs it, and each executor reads from it what a task is to do. */
@Internal
public final class Invocation {
    private final CommandLine.ParseResult parsed;
    /** The driver has already said whatever there is to say of the options. */
    private final Console silent = new Console(
            OutputStream.nullOutputStream(),
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8),
            false);

    /** Reads a command line that the driver has accepted. One thread at a time may use the result. */
    public Invocation(List<String> arguments) {
        parsed = Main.parser(arguments.get(0))
                .parseArgs(arguments.toArray(String[]::new))
                .subcommand();
    }

    /** Runs a command line and returns its exit status. Getting the command line may fail as the command itself may. */
    public static int run(Supplier<List<String>> arguments, OutputStream out, PrintStream err, Cluster cluster) {
        Console console = new Console(out, err, false, cluster);
        try {
            return Main.run(arguments.get().toArray(String[]::new), console);
        } catch (SwaleException failure) {
            console.note(String.valueOf(failure.getMessage()));
            return 1;
        }
    }

    public Settings settings() {
        EngineOptions options = (EngineOptions) parsed.commandSpec().mixins().values().stream()
                .map(CommandLine.Model.CommandSpec::userObject)
                .filter(EngineOptions.class::isInstance)
                .findFirst()
                .orElseThrow();
        return options.settings(silent);
    }

    public SearchPlan searchPlan(Alphabets alphabets) {
        return ((SearchCommand) parsed.commandSpec().userObject()).plan(alphabets, silent);
    }

    /** Hands on runs of hits, in order. */
    public void alignPairs(Swale swale, Alphabet alphabet, PairSource pairs, Consumer<List<Hit>> sink) {
        ((PairCommand) parsed.commandSpec().userObject()).alignPart(swale, alphabet, pairs, sink);
    }

    /** The rows for some pairs, with no header or footer. */
    public byte[] formatPairs(Swale swale, Alphabet alphabet, PairSource pairs) {
        return ((PairCommand) parsed.commandSpec().userObject()).formatPart(swale, alphabet, pairs);
    }
}
