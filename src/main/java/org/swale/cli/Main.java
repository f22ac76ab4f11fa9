package org.swale.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.swale.cli.command.AlignCommand;
import org.swale.cli.command.AllPairsCommand;
import org.swale.cli.command.AutotuneCommand;
import org.swale.cli.command.BenchCommand;
import org.swale.cli.command.DevicesCommand;
import org.swale.cli.command.KernelCommand;
import org.swale.cli.command.MakeDbCommand;
import org.swale.cli.command.SearchCommand;
import org.swale.cli.command.SimulateCommand;
import org.swale.cli.command.StatsCommand;
import org.swale.cli.command.Subcommand;
import org.swale.cli.compat.CompatCommand;
import org.swale.cli.console.Console;
import org.swale.support.Destination;
import org.swale.support.StandardOutput;
import org.swale.support.SwaleException;
import org.swale.support.UsageException;
import org.swale.support.Version;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The {@code swale} command: picks the subcommand, and turns every failure into one line and an exit status. */
public final class Main {
    private static final List<Class<? extends Subcommand>> COMMANDS = List.of(
            SearchCommand.class,
            MakeDbCommand.class,
            AlignCommand.class,
            AllPairsCommand.class,
            DevicesCommand.class,
            AutotuneCommand.class,
            BenchCommand.class,
            KernelCommand.class,
            StatsCommand.class,
            SimulateCommand.class);

    private Main() {}

    public static void main(String[] arguments) {
        EarlyStart.consider(arguments);
        System.exit(
                run(arguments, new Console(StandardOutput.open(), System.err, Boolean.getBoolean("swale.terminal"))));
    }

    /** Runs a command line and returns its exit status: 0 done, 1 bad input or a failure, 2 bad usage. */
    public static int run(String[] arguments, Console console) {
        try {
            Optional<CompatCommand> compat = CompatCommand.named(arguments.length == 0 ? "" : arguments[0]);
            if (compat.isPresent()) {
                compat.get().run(List.of(arguments).subList(1, arguments.length), console);
                return 0;
            }
            Optional<Subcommand> plain = QuickParser.parse(arguments);
            if (plain.isPresent()) {
                plain.get().run(console);
            } else {
                execute(parser(arguments.length == 0 ? "" : arguments[0]).parseArgs(arguments), console);
            }
            return 0;
        } catch (Destination.ClosedPipe reader) {
            return 0;
        } catch (CommandLine.ParameterException usage) {
            String help = usage.getCommandLine().getCommandSpec().qualifiedName() + " --help";
            console.note(usage.getMessage() + ". See '" + help + "'.");
            return 2;
        } catch (UsageException usage) {
            console.note(String.valueOf(usage.getMessage()));
            return 2;
        } catch (SwaleException failure) {
            console.note(String.valueOf(failure.getMessage()));
            return 1;
        } catch (OutOfMemoryError full) {
            console.note("out of memory. Set a lower --memory, or a larger heap with SWALE_JAVA_OPTS=-Xmx16g.");
            return 1;
        } catch (RuntimeException | LinkageError bug) {
            if (Boolean.getBoolean("swale.trace")) {
                throw bug;
            }
            console.note("internal error: " + bug + ". SWALE_JAVA_OPTS=-Dswale.trace=true shows where.");
            return 1;
        } finally {
            console.clearProgress();
        }
    }

    private static void execute(ParseResult parsed, Console console) {
        ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        if (parsed.isVersionHelpRequested() || last.isVersionHelpRequested()) {
            console.print("swale " + Version.text() + "\n");
        } else if (parsed.isUsageHelpRequested() || last.isUsageHelpRequested()) {
            StringWriter help = new StringWriter();
            last.commandSpec().commandLine().usage(new PrintWriter(help), CommandLine.Help.Ansi.OFF);
            console.print(help.toString());
        } else if (last.commandSpec().userObject() instanceof Subcommand command) {
            command.run(console);
        } else {
            throw new UsageException(
                    "name a command: " + String.join(", ", commands().keySet()) + ". See 'swale --help'.");
        }
    }

    /** Reading a command's options takes time at each start, so only the named one is read, if there is one. */
    static CommandLine parser(String name) {
        CommandSpec swale = CommandSpec.create().name("swale").mixinStandardHelpOptions(true);
        swale.usageMessage().description("Exact Smith-Waterman alignment on any hardware.");
        CommandLine parser = new CommandLine(swale);
        Map<String, Class<? extends Subcommand>> commands = commands();
        commands.forEach((commandName, type) -> {
            if (commandName.equals(name) || !commands.containsKey(name)) {
                parser.addSubcommand(commandName, type);
            }
        });
        for (String other : commands.containsKey(name) ? List.<String>of() : CompatCommand.NAMES) {
            CommandSpec listed = CommandSpec.create();
            listed.usageMessage().description("Stands in for " + other + ", and takes the flags that its -h lists.");
            parser.addSubcommand(other, listed);
        }
        return parser.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100);
    }

    private static Map<String, Class<? extends Subcommand>> commands() {
        Map<String, Class<? extends Subcommand>> commands = new LinkedHashMap<>();
        COMMANDS.forEach(type ->
                commands.put(type.getAnnotation(CommandLine.Command.class).name(), type));
        return commands;
    }
}
