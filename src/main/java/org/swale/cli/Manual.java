package org.swale.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.StringJoiner;
import org.swale.support.Version;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the release's man page and shell completion from the commands' own option descriptions. */
public final class Manual {
    private static final String CLOSING = """
            .SH ENVIRONMENT
            .TP
            .B JAVA_HOME
            The JDK to use, 17 or later.
            .TP
            .B SWALE_JAVA_OPTS
            More flags for the JVM, such as \\-Xmx16g.
            .TP
            .B XDG_CACHE_HOME
            Tuning and compiled kernels are kept in its folder swale. Default: ~/.cache.
            .TP
            .B SWALE_COMPAT
            exact or fast: the search of the commands that stand in for BLAST and jackhmmer.
            .TP
            .B BLASTDB
            Folders in which to look for a BLAST database.
            .SH EXIT STATUS
            0 when done, 1 for bad input or a failure, and 2 for bad usage.
            .SH SEE ALSO
            README.md and docs/ in Swale's folder.
            """;

    private Manual() {}

    /** Takes the release's top folder. */
    public static void main(String[] arguments) throws IOException {
        CommandLine swale = Main.parser("");
        write(Path.of(arguments[0], "share/man/man1/swale.1"), manPage(swale));
        write(Path.of(arguments[0], "share/bash-completion/completions/swale"), AutoComplete.bash("swale", swale));
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    private static String manPage(CommandLine swale) {
        StringJoiner page = new StringJoiner("\n")
                .add(".TH SWALE 1 \"\" \"Swale " + Version.text() + "\"")
                .add(".ad l\n.nh\n.SH NAME")
                .add("swale \\- " + text(swale.getCommandSpec().usageMessage().description()))
                .add(".SH SYNOPSIS\n.B swale\n.I COMMAND\n.RI [ OPTIONS ]")
                .add(".SH DESCRIPTION\nResults go to standard output, and messages to standard error.")
                .add("Every command also takes \\-\\-help and \\-\\-version.\n.SH COMMANDS");
        swale.getSubcommands().forEach((name, command) -> {
            CommandSpec spec = command.getCommandSpec();
            if (!spec.usageMessage().hidden()) {
                page.add(".SS swale " + name).add(text(spec.usageMessage().description()));
                for (OptionSpec option : spec.options()) {
                    if (!option.hidden() && !option.usageHelp() && !option.versionHelp()) {
                        page.add(entry(option));
                    }
                }
            }
        });
        return page.add(CLOSING).toString();
    }

    private static String entry(OptionSpec option) {
        String value = option.arity().max() == 0 ? "" : " \\fI" + text(option.paramLabel());
        return ".TP\n\\fB" + text(String.join(", ", option.names())) + value + "\\fR\n" + text(option.description())
                + (option.required() ? " Required." : "");
    }

    /** One line that roff takes for plain text. */
    private static String text(String... lines) {
        String joined = String.join(" ", lines).replace("%n", " ").replace("%%", "%");
        return "\\&" + joined.replace('\n', ' ').replace("\\", "\\e").replace("-", "\\-");
    }
}
