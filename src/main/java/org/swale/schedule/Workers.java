package org.swale.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;

/** Threads for a driver's own work on the host, as many as the engine allows. Each starts on first need. */
public final class Workers implements AutoCloseable {
    /** Small items go to each thread in about so many shares, which evens out their times. */
    private static final int SHARES = 16;

    private final int threads;
    private final ExecutorService pool;

    public Workers(Engine engine) {
        threads = engine.threads();
        pool = Executors.newFixedThreadPool(threads, task -> {
            Thread thread = new Thread(task, "swale-host");
            thread.setDaemon(true);
            return thread;
        });
    }

    /** Runs tasks side by side, and returns their results in order. */
    public <R> List<R> all(List<Callable<R>> tasks) {
        List<Future<R>> pending = tasks.stream().map(pool::submit).toList();
        return pending.stream().map(Scheduler::await).toList();
    }

    /** Applies a function to many small items, and returns the results in order. */
    public <T, R> List<R> each(List<T> items, Function<T, R> function) {
        int share = 1 + items.size() / (SHARES * threads);
        List<Callable<List<R>>> tasks = new ArrayList<>();
        for (int from = 0; from < items.size(); from += share) {
            List<T> some = items.subList(from, Math.min(items.size(), from + share));
            tasks.add(() -> some.stream().map(function).toList());
        }
        List<R> results = new ArrayList<>();
        all(tasks).forEach(results::addAll);
        return results;
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
