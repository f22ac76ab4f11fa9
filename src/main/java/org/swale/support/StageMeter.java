package org.swale.support;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Adds up what each stage of an engine's searches took in, what survived it, and its time. Thread-safe. */
@Internal
public final class StageMeter {
    private final Map<String, Stage> stages = new LinkedHashMap<>();

    /**
     * One stage's totals.
     *
     * @param seconds how long the searches worked in this stage or waited for it
     */
    public record Stage(String name, long in, long out, double seconds) {}

    /** Adds a step of a stage that ends now, and began at this value of {@link System#nanoTime}. */
    public synchronized void add(String name, long in, long out, long began) {
        double seconds = (System.nanoTime() - began) / 1e9;
        Stage before = stages.getOrDefault(name, new Stage(name, 0, 0, 0));
        stages.put(name, new Stage(name, before.in + in, before.out + out, before.seconds + seconds));
    }

    /** The stages in the order in which they first ran. */
    public synchronized List<Stage> stages() {
        return List.copyOf(stages.values());
    }
}
