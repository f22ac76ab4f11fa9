package org.swale.device.backend.trial;

import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swale.support.CacheFolder;

/** A child JVM that runs {@link TrialMain}, as its parent sees it. One thread at a time may give it a job. */
final class TrialProcess {
    private static final List<String> FLAGS = List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:-PrintWarnings",
            // It starts quickly, and fits any limit on memory or addresses that its parent does.
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Xms16m",
            "-Xmx256m",
            "-XX:CompressedClassSpaceSize=32m",
            "-XX:ReservedCodeCacheSize=32m",
            "-XX:-UsePerfData",
            "-XX:-CreateCoredumpOnCrash",
            "--enable-native-access=ALL-UNNAMED",
            "-Djna.platform.library.path=");

    /** Flags in these are meant for the parent. An agent among them might open the same port a second time. */
    private static final List<String> FLAG_VARIABLES =
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    /** The line of a JVM's crash report that names the native library at fault. */
    private static final Pattern FAULTY_FRAME = Pattern.compile("# C +\\[([^+\\]]+).*");

    private final Path folder;
    private final Process process;
    private final BufferedReader output;
    private final DataOutputStream input;
    private String lastWords = "";

    /** Starts the process; {@link #awaitOutcome} then waits until it is ready. */
    TrialProcess(Map<String, String> environment) throws IOException {
        folder = CacheFolder.scratch();
        try {
            String main = TrialMain.class.getName().replace('.', '/') + ".class";
            Files.createDirectories(folder.resolve(main).getParent());
            Files.write(folder.resolve(main), Objects.requireNonNull(resource(main)));
            ProcessBuilder builder = new ProcessBuilder(command()).redirectErrorStream(true);
            builder.environment().keySet().removeAll(FLAG_VARIABLES);
            // Otherwise glibc reserves 64 MiB of addresses for each thread.
            builder.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
            builder.environment().putAll(environment);
            process = builder.start();
        } catch (IOException | RuntimeException failure) {
            CacheFolder.delete(folder.toFile());
            throw new IOException(failure);
        }
        output = process.inputReader(StandardCharsets.UTF_8);
        input = new DataOutputStream(process.getOutputStream());
    }

    private List<String> command() {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(FLAGS);
        command.add("-XX:ErrorFile=" + folder.resolve("crash.log"));
        command.add(
                "-XX:ActiveProcessorCount=" + Math.min(2, Runtime.getRuntime().availableProcessors()));
        // These decide where the caches are.
        for (String property : List.of("user.home", "java.io.tmpdir")) {
            command.add("-D" + property + "=" + System.getProperty(property));
        }
        command.add("-D" + TrialMain.FOLDER + "=" + folder);
        command.addAll(List.of("-cp", folder.toString(), TrialMain.class.getName(), TrialWorker.class.getName()));
        return command;
    }

    /** Runs a job, and returns the {@link TrialWorker}'s outcome; empty if the process died. */
    Optional<String> run(String request) {
        lastWords = "";
        try {
            send(request.getBytes(StandardCharsets.UTF_8));
        } catch (IOException died) {
            return Optional.empty();
        }
        return awaitOutcome();
    }

    /** Serves the child's requests for resources until it reports, or dies. */
    Optional<String> awaitOutcome() {
        try {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                if (line.startsWith(TrialMain.MARK + TrialMain.DONE)) {
                    return Optional.of(line.substring((TrialMain.MARK + TrialMain.DONE).length()));
                } else if (line.startsWith(TrialMain.MARK + TrialMain.NEED)) {
                    send(resource(line.substring((TrialMain.MARK + TrialMain.NEED).length())));
                } else {
                    overhear(line);
                }
            }
            return Optional.empty();
        } catch (IOException died) {
            return Optional.empty();
        }
    }

    private void overhear(String line) {
        Matcher frame = FAULTY_FRAME.matcher(line);
        if (frame.matches()) {
            lastWords = "in " + frame.group(1);
        } else if (!line.isBlank() && !line.startsWith("#")) {
            lastWords = line.strip();
        }
    }

    private void send(byte @Nullable [] answer) throws IOException {
        input.writeInt(answer == null ? -1 : answer.length);
        if (answer != null) {
            input.write(answer);
        }
        input.flush();
    }

    private static byte @Nullable [] resource(String name) throws IOException {
        try (InputStream in = TrialProcess.class.getResourceAsStream("/" + name)) {
            return in == null ? null : in.readAllBytes();
        }
    }

    /** What the process printed last during its job, or else the library in which it crashed. */
    String lastWords() {
        return lastWords;
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** The exit status of a process that has died. */
    int status() {
        return process.onExit().join().exitValue();
    }

    /** Ends the process and the linker that it may be running, and deletes its folder. */
    void stop() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        status();
        CacheFolder.delete(folder.toFile());
    }
}
