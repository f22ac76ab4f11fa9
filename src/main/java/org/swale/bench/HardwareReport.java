package org.swale.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.swale.support.AtomicFile;
import org.swale.support.CacheFolder;
import org.swale.support.Listener;
import org.swale.support.Shutdown;
import org.swale.support.SwaleException;
import org.swale.support.Version;
import org.swale.tuning.timing.KernelTimingPool;

/**
 * One text file that says how Swale does on this machine's devices. Each step is a process of its own, and the file is
 * written again around each, so it is there even if a driver crashes or takes the machine down.
 */
public final class HardwareReport {
    private static final int FORMAT = 1;
    private static final int MOST_OUTPUT_BYTES = 1 << 18;

    /** The folders of an absolute path, whose names may be those of a person or a project. */
    private static final Pattern FOLDERS = Pattern.compile("(?<![\\w.~)/-])(?:[A-Z]:)?[/\\\\](?:[^\\s/\\\\]+[/\\\\])+");

    private final Path file;
    private final Duration patience;
    private final Listener listener;

    /** Holds the steps' cache, so that the user's tuning neither colours the report nor is changed by it. */
    private final Path scratch = CacheFolder.temporary();

    private final StringBuilder text = new StringBuilder();

    /** A step's heading in the report, and its arguments. */
    public record Step(String title, List<String> arguments) {}

    /** A report to a file. A step that takes longer than {@code patience} is stopped. */
    public HardwareReport(Path file, Duration patience, Listener listener) {
        this.file = file;
        this.patience = patience;
        this.listener = listener;
    }

    /** The steps of {@code swale devices --report}, each with the options that choose devices. */
    public static List<Step> steps(List<String> options) {
        return Stream.of(
                        "devices",
                        "devices --self-test",
                        "autotune --budget 60",
                        "bench --shape scan --rounds 1",
                        "bench --shape batch --rounds 1",
                        "bench --shape tile --rounds 1")
                .map(line -> new Step(
                        "swale " + line,
                        Stream.concat(Stream.of(line.split(" ")), options.stream())
                                .toList()))
                .toList();
    }

    /** Runs a program with each step's arguments, whatever became of the step before, and returns how many failed. */
    public int write(List<String> program, List<Step> steps) {
        text.append(String.format(
                Locale.ROOT,
                "Swale hardware report, format %d\nswale %s on %s %s %s, Java %s, %d cores\n",
                FORMAT,
                Version.text(),
                System.getProperty("os.name"),
                System.getProperty("os.version"),
                System.getProperty("os.arch"),
                System.getProperty("java.version"),
                Runtime.getRuntime().availableProcessors()));
        int failed = 0;
        for (Step step : steps) {
            text.append("\n## ").append(step.title()).append("\n\n");
            save(text + "This step began, but did not end.\n");
            listener.note("running " + step.title());
            failed += run(Stream.concat(program.stream(), step.arguments().stream())
                            .toList())
                    ? 0
                    : 1;
            save(text.toString());
        }
        return failed;
    }

    /** Appends a command's output and outcome to the text, and says whether it succeeded. */
    private boolean run(List<String> command) {
        Path log = scratch.resolve("step.log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().put("XDG_CACHE_HOME", scratch.toString());
        double began = KernelTimingPool.now();
        try {
            OptionalInt status = await(builder.start());
            Shutdown.requireRunning();
            try (InputStream output = Files.newInputStream(log)) {
                text.append(withoutFolders(new String(output.readNBytes(MOST_OUTPUT_BYTES), StandardCharsets.UTF_8)));
            }
            boolean passed = status.equals(OptionalInt.of(0));
            String outcome = passed
                    ? "Passed"
                    : status.isPresent() ? "FAILED with status " + status.getAsInt() : "FAILED to end, and was stopped";
            text.append(String.format(Locale.ROOT, "\n%s after %.0f s.\n", outcome, KernelTimingPool.now() - began));
            return passed;
        } catch (IOException failure) {
            text.append("FAILED to run: ")
                    .append(withoutFolders(failure.toString()))
                    .append('\n');
            return false;
        }
    }

    /** A process's exit status, or none if it had to be stopped. Neither it nor its children outlive this process. */
    private OptionalInt await(Process process) throws IOException {
        Runnable stop = () -> {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        };
        Shutdown.onExit(stop);
        try {
            process.getOutputStream().close();
            return process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)
                    ? OptionalInt.of(process.exitValue())
                    : OptionalInt.empty();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the report was interrupted");
        } finally {
            if (process.isAlive()) {
                stop.run();
            }
        }
    }

    /** Leaves only the last name of each path. The home and working folders go first, as their names may have spaces. */
    private static String withoutFolders(String output) {
        String left = output;
        for (String folder : List.of(System.getProperty("user.dir"), System.getProperty("user.home"))) {
            left = folder.length() > 1 ? left.replaceAll("(?<![\\w.])" + Pattern.quote(folder) + "\\b", "/-/-") : left;
        }
        return FOLDERS.matcher(left).replaceAll(".../");
    }

    private void save(String content) {
        try {
            AtomicFile.write(file, content.getBytes(StandardCharsets.UTF_8));
        } catch (IOException failure) {
            throw SwaleException.of(file.toString(), failure);
        }
    }
}
