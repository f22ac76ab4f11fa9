package org.swale.tuning.autotune;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.LengthBin;
import org.swale.tuning.KernelConfiguration;

/** Replays a sweep with a clock of its own, which charges for builds, warm-ups and timings as a device would. */
final class Recording implements Timings {
    private static final double TIMING_SECONDS = 0.016;
    private static final double WARM_UP_SECONDS = 0.12;
    private static final int SWEEP_TIMINGS = 5;

    final Set<KernelConfiguration> wrong = new HashSet<>();
    final Set<KernelConfiguration> wrongInProof = new HashSet<>();

    /** For each configuration and bin, timings relative to the defaults. */
    private final Map<KernelConfiguration, double[][]> speeds;

    private final double buildSeconds;
    private final Random random;
    private final Set<Object> prepared = new HashSet<>();
    private double clock;
    private double pace;
    private double drift = 1;

    Recording(Map<KernelConfiguration, double[][]> speeds, double buildSeconds, long seed) {
        this.speeds = speeds;
        this.buildSeconds = buildSeconds;
        random = new Random(seed);
    }

    @Override
    public List<LengthBin> bins() {
        return List.of(LengthBin.SHORT, LengthBin.MEDIUM, LengthBin.LONG);
    }

    @Override
    public double gcups(KernelConfiguration candidate, LengthBin bin) {
        // Only these two are compiled in.
        clock += prepared.add(List.of(
                        candidate.parameters().text("lanes"),
                        candidate.parameters().text("columns")))
                ? buildSeconds
                : 0;
        clock += prepared.add(candidate) ? WARM_UP_SECONDS : 0;
        if (wrong.contains(candidate)) {
            throw new DeviceException("a wrong score");
        }
        double[] timings = speeds.get(candidate)[bins().indexOf(bin)];
        drift = Math.max(0.6, Math.min(1, drift + 0.004 * random.nextGaussian()));
        double speed = timings[random.nextInt(timings.length)] * drift;
        // The first candidate sets the size of the workloads.
        pace = pace == 0 ? truth(candidate, LengthBin.ANY) : pace;
        clock += TIMING_SECONDS * pace / speed;
        return 100 * speed;
    }

    @Override
    public void prove(KernelConfiguration candidate) {
        clock += 2 * buildSeconds;
        if (wrongInProof.contains(candidate)) {
            throw new DeviceException("a wrong score in wide cells");
        }
    }

    @Override
    public double now() {
        return clock;
    }

    /** The time that timing everything takes. */
    double sweep(KernelConfiguration defaults) {
        gcups(defaults, LengthBin.SHORT);
        for (KernelConfiguration candidate : speeds.keySet()) {
            bins().forEach(bin -> IntStream.range(0, SWEEP_TIMINGS).forEach(turn -> gcups(candidate, bin)));
        }
        return clock;
    }

    /** A configuration's speed by the whole recording. */
    double truth(KernelConfiguration candidate, LengthBin bin) {
        if (bin == LengthBin.ANY) {
            return Math.exp(bins().stream()
                    .mapToDouble(one -> Math.log(truth(candidate, one)))
                    .average()
                    .orElseThrow());
        }
        double[] timings = speeds.get(candidate)[bins().indexOf(bin)].clone();
        Arrays.sort(timings);
        return timings[timings.length / 2];
    }

    double best(LengthBin bin) {
        return speeds.keySet().stream()
                .mapToDouble(candidate -> truth(candidate, bin))
                .max()
                .orElseThrow();
    }
}
