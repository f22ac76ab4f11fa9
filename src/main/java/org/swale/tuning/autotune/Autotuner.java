package org.swale.tuning.autotune;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.LengthBin;
import org.swale.support.Listener;
import org.swale.support.Progress;
import org.swale.support.SwaleException;
import org.swale.tuning.KernelChoice;
import org.swale.tuning.KernelConfiguration;
import org.swale.tuning.SourceKey;
import org.swale.tuning.TunedKernels;
import org.swale.tuning.TuningFile;
import org.swale.tuning.TuningStore;
import org.swale.tuning.timing.KernelTimingPool;
import org.swale.tuning.timing.TimingSamples;

/** Shares a time budget among devices and shapes, searches each, and stores every result as soon as it stands. */
public final class Autotuner {
    /** With less than this, not even the present kernel can be timed. */
    private static final double LEAST_SECONDS = 0.5;

    private final TuningStore store;
    private final TimingSamples samples;
    private final @Nullable Family forced;
    private final Listener listener;

    /** One search to make. Its weight sets its share of the budget. */
    public record Subject(Device device, Shape<?> shape, double weight) {
        @Override
        public String toString() {
            return device.info().id() + " " + shape;
        }
    }

    /** The outcome for one bin, with the speeds of the whole device. */
    public record Result(
            Subject subject,
            LengthBin bin,
            KernelConfiguration was,
            double before,
            KernelConfiguration is,
            double after,
            int tried) {}

    public Autotuner(TuningStore store, TimingSamples samples, @Nullable Family forced, Listener listener) {
        this.store = store;
        this.samples = samples;
        this.forced = forced;
        this.listener = listener;
    }

    /**
     * Tunes in order. A subject that fails is noted and skipped.
     *
     * @param deadline on the clock of {@link KernelTimingPool#now}
     * @throws SwaleException if the results cannot be stored, or nothing could be tuned
     */
    public List<Result> tune(List<Subject> subjects, double deadline) {
        store.requireWritable();
        double began = KernelTimingPool.now();
        List<Session> sessions = new ArrayList<>();
        for (Subject subject : subjects) {
            sessions.add(new Session(
                    subject,
                    () -> listener.progress(Progress.ofTime(
                            "tuning " + subject, (long) (1000 * (KernelTimingPool.now() - began)), (long)
                                    (1000 * (deadline - began))))));
        }
        share(sessions, deadline);
        // Time that some searches did not need is shared among the others. Any rest then goes to each in turn.
        share(sessions.stream().filter(Session::wantsMore).toList(), deadline);
        for (Session session : sessions) {
            share(session.wantsMore() ? List.of(session) : List.of(), deadline);
        }
        List<Result> results = sessions.stream().flatMap(Session::results).toList();
        List<String> skipped = sessions.stream()
                .filter(session -> session.search == null && !session.failed)
                .map(session -> session.subject.toString())
                .toList();
        if (results.isEmpty()) {
            throw new SwaleException(
                    skipped.isEmpty() ? "no kernel could be tuned" : "the budget is too short to time any kernel");
        }
        if (!skipped.isEmpty()) {
            listener.note("no time was left for " + String.join(", ", skipped) + ". Raise --budget.");
        }
        if (skipped.isEmpty() && sessions.stream().anyMatch(Session::wantsMore)) {
            listener.note("some candidates were not reached. A second run, or a larger --budget, may find more.");
        }
        sessions.forEach(Session::noteFailures);
        return results;
    }

    private static void share(List<Session> sessions, double deadline) {
        for (int i = 0; i < sessions.size() && deadline - KernelTimingPool.now() > LEAST_SECONDS; i++) {
            double left = deadline - KernelTimingPool.now();
            double weights = sessions.stream()
                    .skip(i)
                    .mapToDouble(session -> session.subject.weight())
                    .sum();
            double share = left * sessions.get(i).subject.weight() / weights;
            sessions.get(i).work(Math.min(left, Math.max(4 * LEAST_SECONDS, share)));
        }
    }

    /** One subject's search, which may be given time more than once. */
    private final class Session {
        private final Subject subject;
        private final Runnable progress;
        private final Map<LengthBin, KernelConfiguration> incumbents = new EnumMap<>(LengthBin.class);
        private @Nullable DeviceTimings timings;
        private @Nullable ParameterSearch search;
        private boolean failed;

        Session(Subject subject, Runnable progress) {
            this.subject = subject;
            this.progress = progress;
        }

        boolean wantsMore() {
            return !failed && (search == null || !search.isFinished());
        }

        void work(double seconds) {
            try {
                ParameterSearch begun = search;
                if (begun == null) {
                    begin(seconds);
                } else {
                    begun.resume(KernelTimingPool.now() + seconds, () -> save(subject, begun));
                }
            } catch (DeviceException failure) {
                failed = true;
                listener.note(subject + " was not tuned: " + failure.getMessage());
            } finally {
                if (timings != null) {
                    timings.close();
                }
            }
        }

        private void begin(double seconds) {
            double deadline = KernelTimingPool.now() + seconds;
            Device device = subject.device();
            Shape<?> shape = subject.shape();
            TuningFile known = store.read(device, shape);
            TunedKernels lookup = new TunedKernels(store, forced);
            if (lookup.choose(device, shape, LengthBin.ANY).origin() == KernelChoice.Origin.PROPERTY) {
                throw new DeviceException("-Dswale." + shape + " fixes its parameters");
            }
            List<KernelConfiguration> defaults = new ArrayList<>();
            Stream.concat(Stream.of(LengthBin.ANY), samples.bins(shape).stream())
                    .forEach(bin -> {
                        incumbents.put(bin, lookup.choose(device, shape, bin).configuration());
                        defaults.add(lookup.untuned(device, shape, bin).configuration());
                    });
            defaults.add(KernelConfiguration.defaults(Tuning.factory(device, shape, forced)));
            listener.note("tuning " + subject);
            timings = new DeviceTimings(
                    device, shape, samples, lookup.gcups(device, shape), Math.min(2, seconds / 2), progress);
            ParameterSearch fresh = new ParameterSearch(timings, CandidateSpace.of(device, shape, forced), incumbents);
            fresh.bar(known.failures().stream()
                    .filter(failure -> failure.configuration().on(device, shape).isPresent())
                    .filter(failure -> failure.source().equals(source(subject, failure.configuration())))
                    .map(TuningFile.Failure::configuration)
                    .filter(candidate -> !incumbents.containsValue(candidate))
                    .toList());
            fresh.run(deadline, defaults, () -> save(subject, fresh));
            search = fresh;
        }

        Stream<Result> results() {
            ParameterSearch done = search;
            return done == null
                    ? Stream.empty()
                    : done.standings().stream()
                            .map(standing -> new Result(
                                    subject,
                                    standing.bin(),
                                    Objects.requireNonNull(incumbents.get(standing.bin())),
                                    standing.before(),
                                    standing.configuration(),
                                    standing.after(),
                                    done.tried()));
        }

        void noteFailures() {
            if (search != null && !search.failures().isEmpty()) {
                listener.note(subject + ": " + search.failures().size() + " of " + search.tried()
                        + " candidates failed; the reasons are in "
                        + store.path(subject.device().info(), subject.shape()));
            }
        }
    }

    /** Merges with the file as it is now, so that bins and families that this run left alone keep their rows. */
    private void save(Subject subject, ParameterSearch search) {
        List<TuningFile.Row> rows = search.standings().stream()
                .map(standing -> new TuningFile.Row(
                        forced,
                        standing.bin(),
                        standing.configuration(),
                        source(subject, standing.configuration()),
                        standing.after() / KernelChoice.cores(subject.device())))
                .toList();
        List<TuningFile.Failure> failures = search.failures().entrySet().stream()
                .map(failure ->
                        new TuningFile.Failure(failure.getKey(), source(subject, failure.getKey()), failure.getValue()))
                .toList();
        TuningFile file = store.read(subject.device(), subject.shape());
        store.write(subject.device().info(), subject.shape(), file.with(rows, failures));
    }

    private static String source(Subject subject, KernelConfiguration configuration) {
        return SourceKey.of(Tuning.factory(subject.device(), subject.shape(), configuration.family()));
    }
}
