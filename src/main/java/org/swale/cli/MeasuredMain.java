package org.swale.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import org.swale.bench.Benchmark;
import org.swale.cli.console.Console;

/** The {@code swale} command as {@code swale bench} runs it: the same, but it ends by telling how much it pruned. */
public final class MeasuredMain {
    private MeasuredMain() {}

    public static void main(String[] arguments) {
        Console console = new Console(new FileOutputStream(FileDescriptor.out), System.err, false);
        int status = Main.run(arguments, console);
        if (status == 0) {
            System.err.println(Benchmark.PRUNED + console.mostPruned());
        }
        System.exit(status);
    }
}
