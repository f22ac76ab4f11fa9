package org.swale.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs other programs, and other JVMs, for tests. */
public final class Programs {
    private Programs() {}

    /** What a program did. */
    public record Result(int status, String out, String err) {
        /** The output of a run that must have succeeded. */
        public String success() {
            assertThat(status).as("exit status; standard error was: %s", err).isZero();
            return out;
        }

        /** The one line of a run that must have failed with this status and printed no result. */
        public String failure(int expectedStatus) {
            assertThat(status).as("exit status; standard error was: %s", err).isEqualTo(expectedStatus);
            assertThat(out).isEmpty();
            assertThat(err.lines()).singleElement().asString().startsWith("swale: ");
            return err.strip();
        }
    }

    /** A missing program fails the test in CI, and skips it elsewhere. */
    public static void require(String program) {
        boolean found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
        requireInstalled(found, program);
    }

    /** The same for the data that a package installs. */
    public static void requireFile(Path file) {
        requireInstalled(Files.exists(file), file);
    }

    private static void requireInstalled(boolean found, Object what) {
        if (System.getenv("CI") != null) {
            assertThat(found).as("%s is installed", what).isTrue();
        }
        assumeTrue(found, what + " is not installed");
    }

    public static Result run(Object... command) {
        return run(Map.of(), Arrays.stream(command).map(String::valueOf).toList());
    }

    /** Runs a command with extra environment variables and an empty standard input. */
    public static Result run(Map<String, String> environment, List<String> command) {
        try {
            Path out = Files.createTempFile("swale-test", ".out");
            Path err = Files.createTempFile("swale-test", ".err");
            ProcessBuilder builder =
                    new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
            builder.environment().putAll(environment);
            Process process = builder.start();
            try {
                process.getOutputStream().close();
                assertThat(process.waitFor(10, TimeUnit.MINUTES))
                        .as("%s ended", command)
                        .isTrue();
                return new Result(process.exitValue(), read(out), read(err));
            } finally {
                process.destroyForcibly();
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (InterruptedException interrupt) {
            throw new IllegalStateException(interrupt);
        }
    }

    /** The command that runs a class in a new JVM on the tests' class path, with no special flags. */
    public static List<String> java(Class<?> main, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        return command;
    }

    private static String read(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    }
}
