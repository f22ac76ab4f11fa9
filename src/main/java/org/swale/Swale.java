package org.swale;

import org.swale.schedule.Engine;
import org.swale.support.Internal;

/**
 * The engine: it finds devices and runs jobs on them. It is thread-safe, never prints and never exits. Opening one
 * costs nothing, because devices start when a job first needs them.
 */
public final class Swale implements AutoCloseable {
    private final DeviceEngine engine;

    private Swale(Settings settings) {
        engine = new DeviceEngine(settings);
    }

    /** An engine with the default settings. */
    public static Swale open() {
        return open(Settings.defaults());
    }

    /** An engine with the given devices, limits and listener. */
    public static Swale open(Settings settings) {
        return new Swale(settings);
    }

    @Internal
    public Engine engine() {
        return engine;
    }

    /** Cancels the jobs that are still running, and releases the devices. */
    @Override
    public void close() {
        engine.close();
    }
}
