package org.swale.cli.command;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts Swale again in a process of its own. */
final class ChildJvm {
    private ChildJvm() {}

    /** The command that runs a class in a JVM like this one, with some more flags and the ordinary standard output. */
    static List<String> command(String mainClass, String... flags) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.removeIf(flag -> flag.startsWith("-Dswale.stdout=") || flag.startsWith("-Dswale.terminal="));
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
        return command;
    }
}
