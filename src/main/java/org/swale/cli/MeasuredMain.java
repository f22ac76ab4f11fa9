package org.swale.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.swale.bench.Benchmark;

/** The {@code swale} command as {@code swale bench} runs it: the same, but it ends by telling how much it pruned. */
final class MeasuredMain {
    private MeasuredMain() {}

    public static void main(String[] arguments) {
        Console console = new Console(new FileOutputStream(FileDescriptor.out), System.err, false);
        int status = Main.run(arguments, console);
        if (status == 0) {
            System.err.println(Benchmark.PRUNED + console.mostPruned());
        }
        System.exit(status);
    }

    /** The command that starts it in a JVM like this one. */
    static List<String> command() {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), MeasuredMain.class.getName()));
        return command;
    }
}
