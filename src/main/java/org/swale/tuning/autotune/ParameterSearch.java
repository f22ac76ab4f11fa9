package org.swale.tuning.autotune;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.WilcoxonSignedRankTest;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.LengthBin;
import org.swale.tuning.KernelConfiguration;

/**
 * Finds the fastest configuration of one shape on one device, overall and for each length bin, from few noisy timings.
 *
 * <p>A {@link SpeedModel} picks candidates, and each is timed briefly in turn with the starting configuration, so that
 * drift in the machine's speed cancels. After every few, successive halving finds the best of those that looked good,
 * and that one meets the champion, the fastest configuration so far, in a duel of paired timings. The duel takes fresh
 * timings, because the luckiest of many is biased.
 */
final class ParameterSearch {
    private static final int ATTEMPTS_A_ROUND = 10;
    private static final int CONTENDERS = 4;
    private static final int DUEL_PAIRS = 5;
    private static final double CLEAR_WIN = 0.02;

    /** A bin with a kernel of its own costs every job another kernel's start. */
    private static final double CLEAR_WIN_IN_A_BIN = 0.04;

    /** A proof builds a kernel's other variants, so it takes about as long as this many timings. */
    private static final double PROOF = 2;

    private static final double CHANCE = 0.01;
    private static final double WORTH_TRYING = 0.002;

    /** A bin's fastest configuration so far, with its speed and that of the one that it began with. */
    record Standing(LengthBin bin, KernelConfiguration configuration, double before, double after) {}

    private final Timings timings;
    private final CandidateSpace candidates;
    private final KernelConfiguration start;
    private final Map<LengthBin, KernelConfiguration> original;
    private final Map<LengthBin, KernelConfiguration> champions;
    private final Map<KernelConfiguration, String> failures = new LinkedHashMap<>();
    private final Set<KernelConfiguration> barred = new HashSet<>();
    private final Set<KernelConfiguration> proven = new HashSet<>();

    /** For each bin, the logarithm of each tried candidate's speed over the start's. */
    private final Map<LengthBin, Map<KernelConfiguration, Double>> results = new EnumMap<>(LengthBin.class);

    private final Map<LengthBin, List<Double>> startSpeeds = new EnumMap<>(LengthBin.class);
    private boolean finished;
    private double deadline;
    private double attemptSeconds;
    private double slowestAttempt;
    private double timingSeconds;

    /** The incumbents are what runs now, for {@link LengthBin#ANY} and each of the timings' bins. */
    ParameterSearch(Timings timings, CandidateSpace candidates, Map<LengthBin, KernelConfiguration> incumbents) {
        this.timings = timings;
        this.candidates = candidates;
        original = new EnumMap<>(incumbents);
        champions = new EnumMap<>(incumbents);
        start = champion(LengthBin.ANY);
    }

    /** Keeps candidates that are known to fail from being tried. */
    void bar(Collection<KernelConfiguration> known) {
        barred.addAll(known);
    }

    /**
     * Searches until the deadline, or until nothing is worth trying.
     *
     * @param first candidates to try before the model's
     * @param checkpoint runs whenever there are new standings to keep
     * @throws DeviceException if the starting configuration fails
     */
    void run(double until, List<KernelConfiguration> first, Runnable checkpoint) {
        deadline = until;
        timeStart();
        Stream.concat(original.values().stream(), first.stream()).forEach(candidate -> {
            if (isOpen(candidate) && (original.containsValue(candidate) || hasTimeForAnAttempt())) {
                attempt(candidate);
            }
        });
        original.replaceAll((bin, incumbent) -> failures.containsKey(incumbent) ? start : incumbent);
        champions.putAll(original);
        resume(until, checkpoint);
    }

    /** Goes on with a search that has {@link #run}. */
    void resume(double until, Runnable checkpoint) {
        deadline = until;
        SpeedModel model = new SpeedModel(candidates);
        int made;
        do {
            made = 0;
            while (made < ATTEMPTS_A_ROUND && hasTimeForAnAttempt() && attemptNext(model)) {
                made++;
            }
            champions.keySet().forEach(this::settle);
            checkpoint.run();
        } while (made == ATTEMPTS_A_ROUND);
    }

    /** Whether nothing is left that is worth trying. */
    boolean isFinished() {
        return finished;
    }

    List<Standing> standings() {
        List<Standing> standings = new ArrayList<>();
        champions.forEach((bin, champion) -> {
            double speed = geometricMean(bin, one -> median(Objects.requireNonNull(startSpeeds.get(one))));
            KernelConfiguration first = Objects.requireNonNull(original.get(bin));
            standings.add(new Standing(
                    bin, champion, speed * Math.exp(result(first, bin)), speed * Math.exp(result(champion, bin))));
        });
        return standings;
    }

    /** The candidates that failed, with the reasons. */
    Map<KernelConfiguration, String> failures() {
        return failures;
    }

    /** How many configurations have been tried, the starting one included. */
    int tried() {
        return results(LengthBin.ANY).size() + failures.size();
    }

    private void timeStart() {
        double began = timings.now();
        gcups(start, LengthBin.ANY);
        startSpeeds.clear();
        double warm = timings.now();
        gcups(start, LengthBin.ANY);
        gcups(start, LengthBin.ANY);
        timingSeconds = (timings.now() - warm) / 2;
        // About half of the first timing went on what is done only once: starting the runtime, and sizing the
        // workloads.
        attemptSeconds = (timings.now() - began) / 2;
        slowestAttempt = attemptSeconds;
        champions.keySet().forEach(bin -> results(bin).put(start, 0.0));
    }

    private boolean isOpen(KernelConfiguration candidate) {
        return !results(LengthBin.ANY).containsKey(candidate) && !barred.contains(candidate);
    }

    /** Leaves time for the halving, the duels and a winner's proof, if any candidate has earned them. */
    private boolean hasTimeForAnAttempt() {
        boolean promising =
                champions.keySet().stream().anyMatch(bin -> !contenders(bin).isEmpty());
        double settling = promising ? PROOF * slowestAttempt + 10 * DUEL_PAIRS * timingSeconds : 0;
        return timings.now() + 1.5 * attemptSeconds + settling < deadline;
    }

    /**
     * The model aims at the overall speed, and at the bins' once that has nothing more to gain. Last come the champion's
     * neighbours, in case there is a peak too narrow for the model.
     */
    private boolean attemptNext(SpeedModel model) {
        for (LengthBin bin : champions.keySet()) {
            Optional<SpeedModel.Suggestion> next = model.suggest(results(bin), this::isOpen);
            if (next.isPresent() && next.get().expectedGain() >= WORTH_TRYING) {
                attempt(next.get().configuration());
                return true;
            }
        }
        Optional<KernelConfiguration> near =
                candidates.near(champion(LengthBin.ANY)).filter(this::isOpen).findFirst();
        near.ifPresent(this::attempt);
        finished = near.isEmpty();
        return !finished;
    }

    private void attempt(KernelConfiguration candidate) {
        double began = timings.now();
        try {
            for (LengthBin bin : timings.bins()) {
                // Disturbances only ever slow a run, so the faster of two is the truer.
                double own = gcups(candidate, bin);
                double reference = gcups(start, bin);
                if (own > reference / 4) {
                    own = Math.max(own, gcups(candidate, bin));
                    reference = Math.max(reference, gcups(start, bin));
                }
                results(bin).put(candidate, Math.log(own / reference));
            }
            double overall = geometricMean(LengthBin.ANY, bin -> Math.exp(result(candidate, bin)));
            results(LengthBin.ANY).put(candidate, Math.log(overall));
        } catch (DeviceException failure) {
            fail(candidate, failure);
        }
        attemptSeconds = Math.max(timings.now() - began, 0.7 * attemptSeconds);
        if (candidate.family() == start.family()) {
            slowestAttempt = Math.max(slowestAttempt, timings.now() - began - 4 * timingSeconds);
        }
    }

    private void fail(KernelConfiguration candidate, DeviceException failure) {
        failures.put(candidate, String.valueOf(failure.getMessage()));
        barred.add(candidate);
        results.values().forEach(byCandidate -> byCandidate.remove(candidate));
        champions.replaceAll((bin, champion) -> champion.equals(candidate) ? start : champion);
        original.replaceAll((bin, champion) -> champion.equals(candidate) ? start : champion);
    }

    /** The few that look faster than a bin's champion, the fastest first. */
    private List<KernelConfiguration> contenders(LengthBin bin) {
        double bar = result(champion(bin), bin);
        return results(bin).keySet().stream()
                .filter(candidate -> result(candidate, bin) > bar + margin(candidate, bin) / 2)
                .sorted(Comparator.comparingDouble(candidate -> -result(candidate, bin)))
                .limit(CONTENDERS)
                .toList();
    }

    private double margin(KernelConfiguration challenger, LengthBin bin) {
        boolean free =
                bin == LengthBin.ANY || champions.containsValue(challenger) || original.containsValue(challenger);
        return free ? CLEAR_WIN : CLEAR_WIN_IN_A_BIN;
    }

    private void settle(LengthBin bin) {
        List<KernelConfiguration> contenders = contenders(bin);
        while (contenders.size() > 1
                && timings.now() + (2 * CONTENDERS + 6 * DUEL_PAIRS) * cost(bin) + PROOF * slowestAttempt < deadline) {
            contenders = fasterHalf(contenders, bin);
        }
        if (!contenders.isEmpty()
                && timings.now() + 4 * DUEL_PAIRS * cost(bin) + proofSeconds(contenders.get(0)) < deadline) {
            KernelConfiguration challenger = contenders.get(0);
            try {
                duel(challenger, bin);
            } catch (DeviceException failure) {
                if (challenger.equals(start)) {
                    throw failure;
                }
                fail(challenger, failure);
                settle(bin);
            }
        }
    }

    private List<KernelConfiguration> fasterHalf(List<KernelConfiguration> contenders, LengthBin bin) {
        Map<KernelConfiguration, Double> speeds = new LinkedHashMap<>();
        for (int turn = 0; turn < 2 * CONTENDERS / contenders.size(); turn++) {
            for (KernelConfiguration candidate : contenders) {
                try {
                    if (!failures.containsKey(candidate)) {
                        speeds.merge(candidate, gcups(candidate, bin), Math::max);
                    }
                } catch (DeviceException failure) {
                    if (candidate.equals(start)) {
                        throw failure;
                    }
                    fail(candidate, failure);
                    speeds.remove(candidate);
                }
            }
        }
        return speeds.entrySet().stream()
                .sorted(Map.Entry.<KernelConfiguration, Double>comparingByValue()
                        .reversed())
                .limit((contenders.size() + 1) / 2)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** A win is clear if it is large enough and unlikely to be chance. A doubtful one gets more timings. */
    private void duel(KernelConfiguration challenger, LengthBin bin) {
        KernelConfiguration champion = champion(bin);
        List<Double> gains = new ArrayList<>();
        boolean large;
        boolean sure;
        do {
            for (int pair = 0; pair < DUEL_PAIRS; pair++) {
                gains.add(
                        pair % 2 == 0
                                ? Math.log(gcups(challenger, bin) / gcups(champion, bin))
                                : -Math.log(gcups(champion, bin) / gcups(challenger, bin)));
            }
            large = median(gains) > margin(challenger, bin);
            // Ranks, because a disturbed timing is far out. Five pairs are never enough, so they only end a lost duel.
            double[] beyond = gains.stream()
                    .mapToDouble(gain -> gain - margin(challenger, bin) / 2)
                    .toArray();
            sure = new WilcoxonSignedRankTest().wilcoxonSignedRankTest(beyond, new double[beyond.length], false)
                    < CHANCE;
        } while (large
                && !sure
                && gains.size() < 5 * DUEL_PAIRS
                && timings.now() + 2 * DUEL_PAIRS * cost(bin) + proofSeconds(challenger) < deadline);
        if (challenger.equals(start)) {
            results(bin).put(champion, -median(gains));
        } else {
            results(bin).put(challenger, result(champion, bin) + median(gains));
        }
        if (large && sure) {
            if (proven.add(challenger)) {
                timings.prove(challenger);
            }
            crown(challenger, champion, bin);
        }
    }

    /** The overall winner also takes the bins that its predecessor held, except where it looked slower. */
    private void crown(KernelConfiguration winner, KernelConfiguration loser, LengthBin won) {
        champions.replaceAll((bin, champion) -> {
            boolean follows =
                    won == LengthBin.ANY && champion.equals(loser) && result(winner, bin) >= result(loser, bin);
            return bin == won || follows ? winner : champion;
        });
    }

    private double gcups(KernelConfiguration candidate, LengthBin bin) {
        return geometricMean(bin, one -> {
            double gcups = timings.gcups(candidate, one);
            if (candidate.equals(start)) {
                startSpeeds.computeIfAbsent(one, any -> new ArrayList<>()).add(gcups);
            }
            return gcups;
        });
    }

    /** A bin's own figure; for {@link LengthBin#ANY}, the mean over all bins. */
    private double geometricMean(LengthBin bin, ToDoubleFunction<LengthBin> figure) {
        List<LengthBin> bins = bin == LengthBin.ANY ? timings.bins() : List.of(bin);
        return StatUtils.geometricMean(bins.stream().mapToDouble(figure).toArray());
    }

    private double proofSeconds(KernelConfiguration candidate) {
        return proven.contains(candidate) ? 0 : PROOF * slowestAttempt;
    }

    private double cost(LengthBin bin) {
        return bin == LengthBin.ANY
                ? timingSeconds
                : timingSeconds / timings.bins().size();
    }

    private KernelConfiguration champion(LengthBin bin) {
        return Objects.requireNonNull(champions.get(bin));
    }

    private Map<KernelConfiguration, Double> results(LengthBin bin) {
        return results.computeIfAbsent(bin, any -> new LinkedHashMap<>());
    }

    private double result(KernelConfiguration candidate, LengthBin bin) {
        return Objects.requireNonNull(results(bin).get(candidate));
    }

    private static double median(List<Double> values) {
        return StatUtils.percentile(array(values), 50);
    }

    private static double[] array(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
