package org.swale.cli;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.swale.cli.console.Console;
import org.swale.testing.Programs;

/** Runs the command line inside the test's JVM. */
public final class Cli {
    private Cli() {}

    public static Programs.Result swale(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(out, new PrintStream(err, true, StandardCharsets.UTF_8), false);
        int status = Main.run(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new), console);
        return new Programs.Result(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }
}
