package org.swale;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.Kernel;
import org.swale.device.Parameters;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.java.JavaDevice;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.support.Listener;

/** Opens the chosen devices when a job first needs them, and lets each kernel prove itself before it gets work. */
final class DeviceEngine implements Engine, AutoCloseable {
    /** Scalar code does this many cells in the time that a runtime takes to start. */
    private static final long TINY_JOB = 30_000_000;

    private final Settings settings;
    private final List<Device> opened = new ArrayList<>();
    private @Nullable Scheduler full;
    private @Nullable Scheduler scalar;
    private boolean closed;

    DeviceEngine(Settings settings) {
        this.settings = settings;
    }

    @Override
    public synchronized Scheduler scheduler(Shape<?> shape, long cells) {
        if (closed) {
            throw new IllegalStateException("the engine is closed");
        }
        if (full == null && cells < TINY_JOB && settings.deviceChoice().isAutomatic() && settings.family() == null) {
            if (scalar == null) {
                scalar = new Scheduler(
                        List.of(JavaDevice.scalar(threads())), Tuning.fixed(null, any -> Parameters.NONE), listener());
            }
            return scalar;
        }
        if (full == null) {
            opened.addAll(settings.deviceChoice().open(threads(), listener()));
            full = new Scheduler(
                    opened, selfTested(Tuning.fixed(settings.family(), DeviceEngine::overrides)), listener());
        }
        return full;
    }

    /** Parameters from a system property such as {@code -Dswale.scan=columns=4,rows=256}. */
    private static Parameters overrides(Shape<?> shape) {
        return Parameters.parse(System.getProperty("swale." + shape, ""));
    }

    private static Tuning selfTested(Tuning tuning) {
        Set<List<Object>> proven = ConcurrentHashMap.newKeySet();
        return new Tuning() {
            @Override
            public <K extends Kernel> K open(Device device, Shape<K> shape) {
                K kernel = tuning.open(device, shape);
                if (proven.add(List.of(device, shape))) {
                    shape.selfTest(kernel);
                }
                return kernel;
            }
        };
    }

    @Override
    public int threads() {
        return settings.threadCap();
    }

    @Override
    public long memory(long fallback) {
        return settings.memoryCap().orElse(fallback);
    }

    @Override
    public Listener listener() {
        return settings.listener();
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (scalar != null) {
            scalar.close();
        }
        if (full != null) {
            full.close();
        }
        opened.forEach(Device::close);
        opened.clear();
    }
}
