package org.swale.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swale.device.Device;
import org.swale.support.Listener;
import org.swale.support.Shutdown;
import org.swale.support.SwaleException;
import org.swale.tuning.timing.KernelTimingPool;

/** Measures a job on each device and each peer, as whole processes in alternation. */
public final class Benchmark {
    /** A measured process ends its messages with this and the number of cells that it pruned. */
    public static final String PRUNED = "pruned cells: ";

    private final List<Device> devices;
    private final List<Peer> peers;
    private final KernelTimer kernels;
    private final Setup setup;
    private final Listener listener;
    private final Set<List<Object>> started = new HashSet<>();

    /**
     * How processes are run.
     *
     * @param swale the command that starts Swale, to which a job's arguments are added
     * @param options the limits and kernel options, which follow the job's arguments
     */
    public record Setup(List<String> swale, List<String> options, int threads, Path folder) {}

    public Benchmark(List<Device> devices, List<Peer> peers, KernelTimer kernels, Setup setup, Listener listener) {
        this.devices = devices;
        this.peers = peers;
        this.kernels = kernels;
        this.setup = setup;
        this.listener = listener;
    }

    /**
     * Measures one job, and brings the tally up to date after each round. A device or peer that fails is noted and left out.
     *
     * @param deadline no round but the first starts if it would end after this, on the clock of {@link KernelTimingPool#now}
     * @throws SwaleException if two devices disagree
     */
    public void measure(Workload job, int rounds, double deadline, Tally tally) {
        Map<Device, KernelSpeed> speeds = new LinkedHashMap<>();
        for (Device device : devices) {
            attempt(device.info().id(), job, () -> {
                speeds.put(
                        device, kernels.time(device, job.shape(), job.targets().meanLength(), job.timingWork()));
                warmCaches(device, job);
            });
        }
        Map<Peer, List<ProcessRun>> theirs = new LinkedHashMap<>();
        for (Peer peer : peers) {
            if (peer.can(job) && attempt(peer, job, () -> prepare(peer, job))) {
                theirs.put(peer, new ArrayList<>());
            }
        }
        Map<Device, List<ProcessRun>> ours = new LinkedHashMap<>();
        speeds.keySet().forEach(device -> ours.put(device, new ArrayList<>()));
        Map<Peer, Measurement.Verdict> verdicts = new LinkedHashMap<>();
        double roundSeconds = 0;
        for (int round = 0;
                round < rounds && (round == 0 || KernelTimingPool.now() + roundSeconds < deadline);
                round++) {
            double began = KernelTimingPool.now();
            ours.entrySet()
                    .removeIf(own -> !attempt(
                            own.getKey().info().id(), job, () -> own.getValue().add(run(own.getKey(), job))));
            theirs.entrySet()
                    .removeIf(peer ->
                            !attempt(peer.getKey(), job, () -> peer.getValue().add(run(peer.getKey(), job))));
            roundSeconds = KernelTimingPool.now() - began;
            // The signal that ends this process ends the measured ones too, so this round may lack some.
            Shutdown.requireRunning();
            if (ours.isEmpty()) {
                return;
            }
            requireSameOutput(List.copyOf(ours.keySet()), job);
            if (round == 0) {
                verdicts.putAll(verdicts(
                        theirs.keySet(), output(ours.keySet().iterator().next()), job));
            }
            verdicts.keySet().retainAll(theirs.keySet());
            tally.put(job, measurements(job, ours, theirs, verdicts, speeds));
        }
    }

    private static List<Measurement> measurements(
            Workload job,
            Map<Device, List<ProcessRun>> ours,
            Map<Peer, List<ProcessRun>> theirs,
            Map<Peer, Measurement.Verdict> verdicts,
            Map<Device, KernelSpeed> speeds) {
        List<Measurement> measurements = new ArrayList<>();
        ours.forEach((device, runs) -> {
            List<Measurement.Race> races = new ArrayList<>();
            verdicts.forEach(
                    (peer, verdict) -> races.add(race(peer, Objects.requireNonNull(theirs.get(peer)), runs, verdict)));
            measurements.add(new Measurement(
                    job,
                    device.info().id(),
                    seconds(runs),
                    Math.min(job.cells(), pruned(runs.get(0))),
                    runs.stream().mapToLong(ProcessRun::peakBytes).max().orElse(0),
                    Objects.requireNonNull(speeds.get(device)),
                    races));
        });
        return measurements;
    }

    private boolean attempt(Object who, Workload job, Runnable step) {
        try {
            step.run();
            return true;
        } catch (SwaleException failure) {
            listener.note(who + " is left out of " + job.name() + ": " + failure.getMessage());
            return false;
        }
    }

    /** Runs the job once untimed, because the first run of a kernel builds and tests it. */
    private void warmCaches(Device device, Workload job) {
        if (started.add(List.of(device, job.shape(), job.isDna()))) {
            run(device, job);
        }
    }

    private void prepare(Peer peer, Workload job) {
        peer.preparation(job, output(peer)).ifPresent(command -> ProcessRun.of(command.get(0), command, output(peer)));
    }

    private ProcessRun run(Device device, Workload job) {
        List<String> command = Stream.of(
                        setup.swale(),
                        job.arguments(),
                        setup.options(),
                        List.of("--device", device.info().id()))
                .flatMap(List::stream)
                .toList();
        return ProcessRun.of("swale", command, output(device));
    }

    private ProcessRun run(Peer peer, Workload job) {
        return ProcessRun.of(peer.toString(), peer.command(job, output(peer), setup.threads()), output(peer));
    }

    private Path output(Device device) {
        return setup.folder().resolve("device" + devices.indexOf(device) + ".out");
    }

    private Path output(Peer peer) {
        return setup.folder().resolve(peer + ".out");
    }

    private void requireSameOutput(List<Device> finished, Workload job) {
        Device first = finished.get(0);
        for (Device other : finished) {
            try {
                if (Files.mismatch(output(first), output(other)) >= 0) {
                    throw new SwaleException(
                            first.info().id() + " and " + other.info().id() + " gave different results for "
                                    + job.name() + ". 'swale devices --self-test' may tell which is wrong.");
                }
            } catch (IOException failure) {
                throw SwaleException.of(output(other), failure);
            }
        }
    }

    private Map<Peer, Measurement.Verdict> verdicts(Set<Peer> finished, Path ours, Workload job) {
        Map<Peer, Measurement.Verdict> verdicts = new LinkedHashMap<>();
        for (Peer peer : finished) {
            attempt(peer, job, () -> {
                boolean same = peer.isExact() && peer.scores(job, output(peer)).agreesWith(Scores.tabular(ours));
                Measurement.Verdict otherwise =
                        peer.isExact() ? Measurement.Verdict.DIFFERENT : Measurement.Verdict.HEURISTIC;
                verdicts.put(peer, same ? Measurement.Verdict.SAME : otherwise);
            });
        }
        return verdicts;
    }

    private static Measurement.Race race(
            Peer peer, List<ProcessRun> theirs, List<ProcessRun> ours, Measurement.Verdict verdict) {
        List<Double> ratios = IntStream.range(0, ours.size())
                .mapToObj(round -> theirs.get(round).seconds() / ours.get(round).seconds())
                .toList();
        return new Measurement.Race(peer, seconds(theirs), Spread.of(ratios), verdict);
    }

    private static Spread seconds(List<ProcessRun> runs) {
        return Spread.of(runs.stream().map(ProcessRun::seconds).toList());
    }

    private static long pruned(ProcessRun run) {
        return run.messages()
                .lines()
                .filter(line -> line.startsWith(PRUNED))
                .mapToLong(line -> Long.parseLong(line.substring(PRUNED.length())))
                .sum();
    }
}
