package org.swale.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.swale.device.DeviceInfo;

/** The results so far. They are taken once: at the end of the run, or by another thread if the run is stopped. */
public final class Tally {
    private final List<DeviceInfo> devices;
    private final int threads;
    private final Map<Workload, List<Measurement>> jobs = new LinkedHashMap<>();
    private final List<LengthGrid.Square> squares = new ArrayList<>();
    private boolean taken;

    public Tally(List<DeviceInfo> devices, int threads) {
        this.devices = devices;
        this.threads = threads;
    }

    /** Records a job's measurements, in place of those from its earlier rounds. */
    synchronized void put(Workload job, List<Measurement> measurements) {
        jobs.put(job, measurements);
    }

    synchronized void add(LengthGrid.Square square) {
        squares.add(square);
    }

    /** The results, unless there are none or they have been taken already. */
    public synchronized Optional<Results> take(boolean complete) {
        if (taken || (jobs.isEmpty() && squares.isEmpty())) {
            return Optional.empty();
        }
        taken = true;
        List<Measurement> measurements =
                jobs.values().stream().flatMap(List::stream).toList();
        return Optional.of(new Results(devices, threads, measurements, List.copyOf(squares), complete));
    }
}
