package org.swale.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.swale.support.SwaleException;
import org.swale.tuning.timing.KernelTimingPool;

/**
 * One finished process.
 *
 * @param peakBytes its greatest resident memory, or 0 where the system does not tell
 * @param messages its standard error
 */
record ProcessRun(double seconds, long peakBytes, String messages) {
    private static final String PEAK = "VmHWM:";

    /**
     * Runs a command to its end, with its standard output going to a file.
     *
     * @throws SwaleException with its last message, if it fails
     */
    static ProcessRun of(String name, List<String> command, Path output) {
        Path errors = output.resolveSibling(output.getFileName() + ".err");
        try {
            double began = KernelTimingPool.now();
            Process process = new ProcessBuilder(command)
                    .redirectOutput(output.toFile())
                    .redirectError(errors.toFile())
                    .start();
            long peak = watch(process);
            double seconds = KernelTimingPool.now() - began;
            String messages = new String(Files.readAllBytes(errors), StandardCharsets.UTF_8);
            if (process.exitValue() != 0) {
                String last = messages.strip().lines().reduce("", (earlier, later) -> later);
                throw new SwaleException(
                        name + " ended with status " + process.exitValue() + ": " + last.replaceFirst("^swale: ", ""));
            }
            return new ProcessRun(seconds, peak, messages);
        } catch (IOException failure) {
            throw SwaleException.of(name, failure);
        }
    }

    /** Waits for a process, which does not outlive this one, and returns its peak memory. */
    private static long watch(Process process) throws IOException {
        Thread stopper = new Thread(process::destroy);
        Runtime.getRuntime().addShutdownHook(stopper);
        try {
            process.getOutputStream().close();
            long peak = 0;
            while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
                peak = Math.max(peak, peakBytes(process));
            }
            return peak;
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the benchmark was interrupted");
        } finally {
            process.destroy();
            try {
                Runtime.getRuntime().removeShutdownHook(stopper);
            } catch (IllegalStateException shuttingDown) {
                // The hook is running.
            }
        }
    }

    private static long peakBytes(Process process) {
        try {
            for (String line : Files.readAllLines(Path.of("/proc/" + process.pid() + "/status"))) {
                if (line.startsWith(PEAK)) {
                    return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
                }
            }
            return 0;
        } catch (IOException endedOrNotLinux) {
            return 0;
        }
    }
}
