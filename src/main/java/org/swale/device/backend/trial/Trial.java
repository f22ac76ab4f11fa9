package org.swale.device.backend.trial;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.TimerTask;
import org.swale.device.backend.KernelCache;
import org.swale.device.kernel.DeviceException;
import org.swale.support.AddressSpace;
import org.swale.support.Shutdown;
import org.swale.support.Version;

/**
 * One run of untried native code in a child process. If the code crashes, hangs or gives a wrong answer there, this
 * process gets a {@link DeviceException} and never runs it. Such a failure is remembered for an hour.
 */
public final class Trial {
    /** With this system property at {@code false}, no child is started. */
    public static final String SWITCH = "swale.trials";

    private static final long FAILURE_MILLIS = 60 * 60 * 1000;
    /** Far longer than any compiler takes over one of Swale's kernels. */
    private static final int PATIENCE_MINUTES = 10;
    /** The exit statuses after SIGHUP, SIGINT, SIGKILL and SIGTERM, which come from outside. */
    private static final List<Integer> KILLED = List.of(129, 130, 137, 143);

    private final String subject;
    private final String request;
    private final String key;

    /** What the child does. It needs a constructor with no arguments, and throws {@link DeviceException} to fail. */
    public interface Job {
        void run(List<String> arguments);
    }

    /**
     * @param subject what is on trial, to open a message, such as "its lanes scan kernel"
     * @param circumstances all else that the verdict depends on, such as the driver's version
     */
    public Trial(String subject, String circumstances, Class<? extends Job> job, String... arguments) {
        this.subject = subject;
        request = job.getName() + TrialWorker.SEPARATOR + String.join(TrialWorker.SEPARATOR, arguments);
        key = request + '\n' + circumstances + '\n' + Version.text();
    }

    /** In a trial process, the folder that its parent will delete; empty in any other process. */
    public static Optional<Path> folder() {
        return Optional.ofNullable(System.getProperty(TrialMain.FOLDER)).map(Path::of);
    }

    /** Sets an environment variable for all later trials. */
    public static void setEnvironment(String variable, String value) {
        TrialPool.setEnvironment(variable, value);
    }

    /** Like {@link #run}, but a pass is remembered too. */
    public boolean runOnce() {
        KernelCache pass = new KernelCache("passed-trial", key);
        if (pass.read().isPresent()) {
            return true;
        }
        boolean passed = run();
        if (passed) {
            pass.write(new byte[0]);
        }
        return passed;
    }

    /**
     * Runs the job, unless it has failed lately.
     *
     * @return true if it passed; false if there is no verdict, as where no child can be started or the device is busy
     * @throws DeviceException if it failed
     */
    public boolean run() {
        Optional<ByteBuffer> failure = failure().read().map(ByteBuffer::wrap);
        if (failure.isPresent()
                && Math.abs(System.currentTimeMillis() - failure.get().getLong()) < FAILURE_MILLIS) {
            throw new DeviceException(
                    StandardCharsets.UTF_8.decode(failure.get()).toString());
        }
        return runAfresh();
    }

    /** Like {@link #run}, whatever is remembered. */
    public boolean runAfresh() {
        Optional<TrialProcess> taken = folder().isPresent() || "false".equals(System.getProperty(SWITCH))
                ? Optional.empty()
                : TrialPool.take();
        if (taken.isEmpty()) {
            return false;
        }
        TrialProcess child = taken.get();
        TimerTask timeout = TrialPool.after(PATIENCE_MINUTES * 60_000L, () -> TrialPool.stop(child));
        Optional<String> outcome = child.run(request);
        boolean timedOut = !timeout.cancel();
        if (outcome.equals(Optional.of(TrialWorker.PASSED))) {
            TrialPool.giveBack(child);
            return true;
        }
        int status = outcome.isEmpty() ? child.status() : 0;
        // Code that has gone wrong may have damaged the child's memory.
        TrialPool.stop(child);
        Shutdown.requireRunning();
        if (outcome.isEmpty()) {
            throw timedOut
                    ? remember(subject + " did not finish a trial run in " + PATIENCE_MINUTES + " minutes")
                    : death(status, child.lastWords());
        }
        if (outcome.get().startsWith(TrialWorker.FAILED)) {
            throw remember(outcome.get().substring(TrialWorker.FAILED.length()));
        }
        return false;
    }

    private DeviceException death(int status, String lastWords) {
        if (KILLED.contains(status)) {
            return new DeviceException(subject + " was killed in a trial run, perhaps for lack of memory");
        }
        return remember(
                subject + " crashed in a trial run (" + (lastWords.isEmpty() ? "status " + status : lastWords) + ")");
    }

    private DeviceException remember(String message) {
        byte[] text = message.getBytes(StandardCharsets.UTF_8);
        failure()
                .write(ByteBuffer.allocate(Long.BYTES + text.length)
                        .putLong(System.currentTimeMillis())
                        .put(text)
                        .array());
        return new DeviceException(message);
    }

    /** A failure says nothing about another build of Swale, or about a process with more room. */
    private KernelCache failure() {
        return new KernelCache("failed-trial", key + '\n' + Version.buildTime() + '\n' + AddressSpace.limit());
    }
}
