package org.swale;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.Parameters;
import org.swale.schedule.DeviceSet;
import org.swale.schedule.Engine;
import org.swale.schedule.HostChoices;
import org.swale.schedule.Scheduler;
import org.swale.support.DeviceProfile;
import org.swale.support.Listener;
import org.swale.support.StageMeter;
import org.swale.tuning.ProvenKernels;
import org.swale.tuning.TunedKernels;
import org.swale.tuning.TuningStore;
import org.swale.tuning.forecast.CostModel;

/** Opens the chosen devices when a job first needs them, and lets each kernel prove itself before it gets work. */
final class DeviceEngine implements Engine, AutoCloseable {
    private final Settings settings;
    private final StageMeter stages = new StageMeter();
    private final TuningStore store;
    private final ProvenKernels kernels;
    private final Device host;

    /** For each shape, the cells of all its jobs so far. */
    private final Map<Shape<?>, Double> cellsSoFar = new HashMap<>();

    /** For each kind of recurrence that has had work, the scheduler of the chosen devices that accept it. */
    private final Map<Class<?>, Scheduler> started = new LinkedHashMap<>();

    private final List<DeviceSet> deviceSets = new ArrayList<>();
    private @Nullable Scheduler scalar;
    private @Nullable HostChoices hostChoices;
    private boolean closed;

    DeviceEngine(Settings settings) {
        this.settings = settings;
        store = TuningStore.standard(settings.listener());
        kernels = new ProvenKernels(new TunedKernels(store, settings.family()));
        host = JavaDevice.scalar(settings.threadCap());
    }

    @Override
    public synchronized Scheduler scheduler(Shape<?> shape, Recurrence recurrence, long cells) {
        if (closed) {
            throw new IllegalStateException("the engine is closed");
        }
        // Tiny jobs add up, so a program that runs many of them gets the devices once those would have paid off.
        double soFar = cellsSoFar.getOrDefault(shape, 0.0) + cells;
        cellsSoFar.put(shape, soFar);
        Scheduler full = started.get(recurrence.getClass());
        if (settings.isAutomatic() && CostModel.isTiny(soFar, full == null ? List.of() : full.devices())) {
            if (scalar == null) {
                scalar = new Scheduler(List.of(host), Tuning.fixed(null, any -> Parameters.NONE), listener());
            }
            return scalar;
        }
        if (full == null) {
            DeviceSet devices = DeviceSurvey.of(settings, recurrence).deviceSet();
            deviceSets.add(devices);
            full = new Scheduler(devices, kernels, listener());
            started.put(recurrence.getClass(), full);
        }
        return full;
    }

    @Override
    public Device host() {
        return host;
    }

    /** The devices that have been started, and last the scalar code that runs tiny jobs. */
    synchronized List<DeviceProfile> profile() {
        List<DeviceProfile> profiles = new ArrayList<>();
        started.values().forEach(scheduler -> profiles.addAll(scheduler.profile()));

        profiles.addAll(scalar == null ? List.of() : scalar.profile());
        return profiles;
    }

    CostModel costModel() {
        return new CostModel(this, kernels);
    }

    @Override
    public boolean allowsShortcuts() {
        return !settings.namesKernel();
    }

    @Override
    public synchronized HostChoices hostChoices() {
        if (hostChoices == null) {
            hostChoices = store.readHost(settings.deviceChoice().text());
        }
        return hostChoices;
    }

    @Override
    public StageMeter stages() {
        return stages;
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
        started.values().forEach(Scheduler::close);
        deviceSets.forEach(DeviceSet::close);
    }
}
