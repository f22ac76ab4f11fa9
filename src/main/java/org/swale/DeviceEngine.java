package org.swale;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.device.GapKernel;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.VectorKernels;
import org.swale.device.kernel.Parameters;
import org.swale.schedule.DeviceSet;
import org.swale.schedule.Engine;
import org.swale.schedule.HostChoices;
import org.swale.schedule.Scheduler;
import org.swale.support.DeviceProfile;
import org.swale.support.Listener;
import org.swale.tuning.ProvenKernels;
import org.swale.tuning.TunedKernels;
import org.swale.tuning.TuningStore;
import org.swale.tuning.forecast.CostModel;

/** Opens the chosen devices when a job first needs them, and lets each kernel prove itself before it gets work. */
final class DeviceEngine implements Engine, AutoCloseable {
    private final Settings settings;
    private @Nullable DeviceSet devices;
    private final TuningStore store;
    private final ProvenKernels kernels;
    private final GapKernels gapKernels;
    private final FrameshiftSchedulers frameshifts;

    /** For each shape, the cells of all its jobs so far. */
    private final Map<Shape<?>, Double> cellsSoFar = new HashMap<>();

    private @Nullable Scheduler full;
    private @Nullable Scheduler scalar;
    private @Nullable HostChoices hostChoices;
    private double columnCellsSoFar;
    private boolean closed;

    DeviceEngine(Settings settings) {
        this.settings = settings;
        store = TuningStore.standard(settings.listener());
        kernels = new ProvenKernels(new TunedKernels(store, settings.family()));
        gapKernels = new GapKernels(settings);
        frameshifts = new FrameshiftSchedulers(settings);
    }

    @Override
    public synchronized Scheduler scheduler(Shape<?> shape, long cells) {
        requireOpen();
        // Tiny jobs add up, so a program that runs many of them gets the devices once those would have paid off.
        double soFar = cellsSoFar.getOrDefault(shape, 0.0) + cells;
        cellsSoFar.put(shape, soFar);
        if (settings.isAutomatic() && CostModel.isTiny(soFar, full == null ? List.of() : full.devices())) {
            if (scalar == null) {
                scalar = new Scheduler(
                        List.of(JavaDevice.scalar(threads())), Tuning.fixed(null, any -> Parameters.NONE), listener());
            }
            return scalar;
        }
        if (full == null) {
            devices = DeviceSurvey.of(settings).deviceSet();
            full = new Scheduler(devices, kernels, listener());
        }
        return full;
    }

    /** The devices that have been started, and last the scalar code that runs tiny jobs. */
    synchronized List<DeviceProfile> profile() {
        List<DeviceProfile> profiles = new ArrayList<>(full == null ? List.of() : full.profile());
        profiles.addAll(frameshifts.profile());
        profiles.addAll(scalar == null ? List.of() : scalar.profile());
        return profiles;
    }

    @Override
    public synchronized Scheduler frameshiftScheduler(int cost) {
        requireOpen();
        return frameshifts.forCost(cost);
    }

    private synchronized void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the engine is closed");
        }
    }

    CostModel costModel() {
        return new CostModel(this, kernels);
    }

    @Override
    public GapKernel gapKernel(double steps) {
        requireOpen();
        return gapKernels.forWork(steps);
    }

    @Override
    public VectorKernels columnKernels(ColumnScoring rules, long moreCells) {
        synchronized (this) {
            columnCellsSoFar += moreCells;
            if (columnCellsSoFar < VectorKernels.WARM_UP_CELLS) {
                return VectorKernels.NONE;
            }
        }
        return JavaDevice.columnKernels(rules);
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
        frameshifts.close();
        if (scalar != null) {
            scalar.close();
        }
        if (full != null) {
            full.close();
        }
        if (devices != null) {
            devices.close();
        }
    }
}
