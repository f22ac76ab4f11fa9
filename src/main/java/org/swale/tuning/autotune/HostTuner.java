package org.swale.tuning.autotune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.pairs.PairRequest;
import org.swale.pairs.PairRouter;
import org.swale.schedule.Engine;
import org.swale.schedule.HostChoices;
import org.swale.schedule.Scheduler;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;
import org.swale.sequence.Simulator;
import org.swale.tuning.timing.KernelTimingPool;

/** Fits the host's choices between routes to the speeds of an engine's tuned kernels. */
public final class HostTuner {
    private static final double[] BATCH_CELL_NANOS = {0.02, 0.04, 0.08, 0.16, 0.32, 0.64};

    /** Another value must save this share of the time to replace the present one. */
    private static final double LEAST_GAIN = 0.05;

    private static final int FEWEST_ROUNDS = 10;

    /** The cells that the engine is told of, which are enough for it to start its devices and vector code. */
    private static final long LARGE_JOB = 1L << 40;

    private final Engine engine;

    /**
     * What was found.
     *
     * @param pairGain the share by which the speed on pairs of mixed similarity rose
     */
    public record Result(HostChoices was, HostChoices is, double pairGain) {}

    public HostTuner(Engine engine) {
        this.engine = engine;
    }

    /** Tunes until a deadline on the clock of {@link KernelTimingPool#now}. A choice that there is no time for stays as it is. */
    public Result tune(double deadline) {
        HostChoices was = engine.hostChoices();
        double mostRescored = mostRescored(was, (2 * KernelTimingPool.now() + deadline) / 3);
        BatchWork pairs = mixedPairs();
        List<Runnable> runs = new ArrayList<>(List.of(pairRun(was, pairs)));
        for (double nanos : BATCH_CELL_NANOS) {
            runs.add(pairRun(new HostChoices(mostRescored, nanos), pairs));
        }
        double[] seconds = relativeTimes(runs, deadline).orElse(new double[] {1});
        int best = 0;
        for (int run = 1; run < seconds.length; run++) {
            best = seconds[run] < Math.min(seconds[best], (1 - LEAST_GAIN) * seconds[0]) ? run : best;
        }
        double nanos = best == 0 ? was.batchCellNanos() : BATCH_CELL_NANOS[best - 1];
        return new Result(was, new HostChoices(mostRescored, nanos), seconds[0] / seconds[best] - 1);
    }

    /** The share of cells at which bounding them all and rescoring that share, a query at a time, costs as much as scoring them all. */
    private double mostRescored(HostChoices was, double deadline) {
        Simulator simulator = new Simulator(Alphabet.PROTEIN, 1);
        Scoring scoring = Scoring.blosum62();
        List<QueryProfile> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (int i = 0; i < 512; i++) {
            targets.add(
                    Alphabet.PROTEIN.encode(simulator.random("target", 700 - i).residues()));
            if (i % 128 == 0) {
                queries.add(new QueryProfile(targets.get(i), scoring.substitutions()));
            }
        }
        ScanWork all = new ScanWork(queries, SequenceBlock.of(targets), scoring);
        Scheduler scheduler = engine.scheduler(Shape.SCAN, LARGE_JOB);
        if (scheduler.hasCard()
                || Scheduler.await(scheduler.submit(
                        Shape.SCAN, kernel -> kernel.bounds(all).isEmpty()))) {
            return was.mostRescored();
        }
        return relativeTimes(
                        List.of(
                                scanRun(scheduler, kernel -> kernel.bounds(all).orElseThrow().length),
                                scanRun(scheduler, kernel -> score(kernel, all)),
                                scanRun(
                                        scheduler,
                                        kernel -> queries.stream()
                                                .mapToLong(query -> score(
                                                        kernel, new ScanWork(List.of(query), all.targets(), scoring)))
                                                .sum())),
                        deadline)
                .map(times -> Math.round(100 * Math.max(0.05, Math.min(0.9, (times[1] - times[0]) / times[2]))) / 100.0)
                .orElse(was.mostRescored());
    }

    private static long score(ScanKernel kernel, ScanWork work) {
        CellType narrowest = kernel.cellTypes(work).get(0);
        return kernel.scores(work, narrowest).length;
    }

    private static Runnable scanRun(Scheduler scheduler, ToLongFunction<ScanKernel> pass) {
        return () -> Scheduler.await(scheduler.submit(Shape.SCAN, pass::applyAsLong));
    }

    /** Each length and divergence has about as many cells. They lie on both sides of where a band starts to pay. */
    private static BatchWork mixedPairs() {
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        List<byte[]> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (int turn = 0; turn < 256; turn++) {
            for (int length = 125, every = 1; length <= 2000; length *= 2, every *= 4) {
                for (double divergence = 0.02; divergence < 0.4 && turn % every == 0; divergence *= 2) {
                    Sequence target = simulator.random("target", length);
                    targets.add(Alphabet.DNA.encode(target.residues()));
                    queries.add(Alphabet.DNA.encode(simulator
                            .mutate("query", target, divergence, divergence / 5)
                            .residues()));
                }
            }
        }
        return new BatchWork(queries, targets, Scoring.dna(), Mode.LOCAL.ends(), Depth.PATH);
    }

    private Runnable pairRun(HostChoices choices, BatchWork pairs) {
        PairRouter router = new PairRouter(engine, choices);
        return () -> router.align(new PairRequest(pairs, null, LARGE_JOB, 1));
    }

    /**
     * Each run's time over the first one's: the median of the later half of the rounds, since the earlier ones wait for
     * the JIT compiler. Empty if the deadline leaves too few rounds to tell a gain from noise.
     */
    private static Optional<double[]> relativeTimes(List<Runnable> runs, double deadline) {
        List<double[]> rounds = new ArrayList<>();
        while (KernelTimingPool.now() < deadline) {
            double[] seconds = new double[runs.size()];
            for (int turn = 0; turn < seconds.length; turn++) {
                int run = (turn + rounds.size()) % seconds.length;
                double began = KernelTimingPool.now();
                runs.get(run).run();
                seconds[run] = KernelTimingPool.now() - began;
            }
            rounds.add(seconds);
        }
        if (rounds.size() < FEWEST_ROUNDS) {
            return Optional.empty();
        }
        List<double[]> warm = rounds.subList(rounds.size() / 2, rounds.size());
        double[] medians = new double[runs.size()];
        Arrays.setAll(
                medians,
                run -> warm.stream()
                        .mapToDouble(seconds -> seconds[run] / seconds[0])
                        .sorted()
                        .toArray()[warm.size() / 2]);
        return Optional.of(medians);
    }
}
