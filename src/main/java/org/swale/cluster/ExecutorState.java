package org.swale.cluster;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.io.Alphabets;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.support.Listener;

/** What an executor keeps from one task to the next: its open devices, and the plan of a search. Thread-safe. */
final class ExecutorState {
    private static final Map<String, ExecutorState> OPEN = new ConcurrentHashMap<>();
    private static final Pattern CORES = Pattern.compile("ExecutorBackend .*--cores (\\d+)");

    private final TaskConfig config;
    private final Queue<String> notes = new ConcurrentLinkedQueue<>();
    /** By the GPUs that Spark gave the task, if it hands out any. */
    private final Map<Optional<List<String>>, Swale> engines = new HashMap<>();

    private @Nullable SearchPlan plan;

    private ExecutorState(TaskConfig config) {
        this.config = config;
    }

    static ExecutorState of(TaskConfig config) {
        return OPEN.computeIfAbsent(config.id(), id -> new ExecutorState(config));
    }

    static void close(String id) {
        ExecutorState executor = OPEN.remove(id);
        if (executor != null) {
            synchronized (executor) {
                executor.engines.values().forEach(Swale::close);
            }
        }
    }

    Configuration hadoop() {
        return config.hadoop().value();
    }

    /** The plan that the driver made. Its notes have been told there. */
    synchronized SearchPlan plan(SearchOptions options, Alphabets alphabets) {
        if (plan == null) {
            plan = SearchPlan.of(options, alphabets, Listener.SILENT);
        }
        return plan;
    }

    /**
     * The running task's engine. Tasks without GPUs share one that has all the executor's cores, so one task's serial
     * steps overlap with another's kernels. A task with GPUs gets those, and its own cores.
     */
    @SuppressWarnings("deprecation") // what replaces cpus() is not in every Spark 4
    synchronized Swale swale() {
        TaskContext task = TaskContext.get();
        Optional<List<String>> gpus = Optional.ofNullable(task.resourcesJMap().get("gpu"))
                .map(ResourceInformation::addresses)
                .map(addresses -> Arrays.stream(addresses).sorted().toList());
        return engines.computeIfAbsent(gpus, key -> {
            int cores = cores(config.cores(), System.getProperty("sun.java.command", ""), task.cpus());
            Settings settings = config.localSettings()
                    .share(gpus.isPresent() ? task.cpus() : cores, Math.max(1, cores / task.cpus()))
                    .listener(new Listener() {
                        @Override
                        public void note(String message) {
                            notes.add(message);
                        }
                    });
            return Swale.open(gpus.map(Set::copyOf).map(settings::cards).orElse(settings));
        });
    }

    /** A standalone executor that takes all of its worker's cores learns their number only from its command line. */
    static int cores(int configured, String command, int taskCores) {
        Matcher stated = CORES.matcher(command);
        return stated.find() ? Integer.parseInt(stated.group(1)) : Math.max(configured, taskCores);
    }

    /** Hands on the notes that the engines have made since the last call. */
    void drainNotes(Consumer<String> sink) {
        for (String note = notes.poll(); note != null; note = notes.poll()) {
            sink.accept(note);
        }
    }
}
