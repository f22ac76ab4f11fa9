package org.swale.device.backend.trial;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import org.swale.support.Shutdown;

/** The trial processes of this JVM. One that has finished a job waits a while for another, as kernels come in bursts. */
final class TrialPool {
    private static final long IDLE_MILLIS = 10_000;

    private static final Timer TIMER = new Timer("swale-trials", true);
    private static final Map<String, String> ENVIRONMENT = new HashMap<>();
    private static final Set<TrialProcess> RUNNING = new HashSet<>();
    /** Each idle process, and the task that will stop it. */
    private static final Map<TrialProcess, TimerTask> IDLE = new HashMap<>();

    private static volatile boolean cannotStart;

    static {
        Shutdown.onExit(TrialPool::stopAll);
    }

    private TrialPool() {}

    /** A process that is ready for a job; empty where none can be started. */
    static Optional<TrialProcess> take() {
        TrialProcess started;
        synchronized (TrialPool.class) {
            Shutdown.requireRunning();
            for (TrialProcess idle : List.copyOf(IDLE.keySet())) {
                Optional.ofNullable(IDLE.remove(idle)).ifPresent(TimerTask::cancel);
                if (idle.isAlive()) {
                    return Optional.of(idle);
                }
                stop(idle);
            }
            if (cannotStart) {
                return Optional.empty();
            }
            try {
                started = new TrialProcess(ENVIRONMENT);
            } catch (IOException refused) {
                cannotStart = true;
                return Optional.empty();
            }
            RUNNING.add(started);
        }
        if (started.awaitOutcome().isPresent()) {
            return Optional.of(started);
        }
        stop(started);
        Shutdown.requireRunning();
        cannotStart = true;
        return Optional.empty();
    }

    static synchronized void giveBack(TrialProcess process) {
        IDLE.put(process, after(IDLE_MILLIS, () -> stopIfIdle(process)));
    }

    /** Runs an action later, unless the returned task is cancelled. */
    static TimerTask after(long millis, Runnable action) {
        TimerTask task = new TimerTask() {
            @Override
            public void run() {
                action.run();
            }
        };
        TIMER.schedule(task, millis);
        return task;
    }

    /** Sets a variable for all later jobs. */
    static synchronized void setEnvironment(String variable, String value) {
        ENVIRONMENT.put(variable, value);
        List.copyOf(IDLE.keySet()).forEach(TrialPool::stop);
    }

    static synchronized void stop(TrialProcess process) {
        IDLE.remove(process);
        RUNNING.remove(process);
        process.stop();
    }

    private static synchronized void stopIfIdle(TrialProcess process) {
        if (IDLE.containsKey(process)) {
            stop(process);
        }
    }

    private static synchronized void stopAll() {
        new ArrayList<>(RUNNING).forEach(TrialPool::stop);
    }
}
