package org.swale.cli.compat;

import java.util.List;
import java.util.Optional;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.cli.console.Console;
import org.swale.support.UsageException;

/** A command that stands in for another program. The scripts of {@code bin/compat} start these. */
public abstract class CompatCommand {
    public static final List<String> NAMES =
            List.of("blastp", "blastn", "blastx", "tblastn", "tblastx", "psiblast", "jackhmmer");

    /** The variable that makes all the commands exact or fast. */
    static final String MODE = "SWALE_COMPAT";

    final String name;

    CompatCommand(String name) {
        this.name = name;
    }

    public static Optional<CompatCommand> named(String name) {
        if (!NAMES.contains(name)) {
            return Optional.empty();
        }
        return Optional.of(name.equals("jackhmmer") ? new JackhmmerCommand() : new BlastCommand(name));
    }

    public final void run(List<String> arguments, Console console) {
        if (arguments.contains("-h") || arguments.contains("-help") || arguments.contains("--help")) {
            // Proteinortho takes the version from the end of the line after DESCRIPTION.
            console.print("USAGE\n  " + name + " " + synopsis() + "\n\nDESCRIPTION\n" + version() + "\n"
                    + paragraph("These flags mean what they mean to " + name + ":", table().honoured())
                    + paragraph("These only tune its heuristics, and have no effect:", table().tuning())
                    + "Any other flag is refused. " + MODE
                    + "=exact or fast chooses the search. See docs/pipelines.md.\n");
        } else if (arguments.contains("-version") || arguments.contains("--version")) {
            console.print(version());
        } else {
            run(new Flags(name, table(), arguments), console);
        }
    }

    private static String paragraph(String heading, String flags) {
        return heading + "\n" + flags.replaceAll("(.{1,96})( |$)", "  $1\n") + "\n";
    }

    abstract Flags.Table table();

    abstract String synopsis();

    /** The lines in which pipelines look for the program's version. */
    abstract String version();

    abstract void run(Flags flags, Console console);

    /** Whether the search is to be heuristic: as the environment says, or else as this program's default is. */
    static boolean isFast(boolean byDefault) {
        String mode = System.getenv().getOrDefault(MODE, "");
        return switch (mode) {
            case "" -> byDefault;
            case "exact" -> false;
            case "fast" -> true;
            default -> throw new UsageException(MODE + " must be exact or fast, not '" + mode + "'");
        };
    }

    static Swale open(int threads, Console console) {
        return Swale.open(Settings.defaults()
                .listener(console)
                .cluster(console.cluster())
                .threads(Math.min(threads, Runtime.getRuntime().availableProcessors())));
    }
}
