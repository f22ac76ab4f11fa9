package org.swale.tuning.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.Pair;
import org.swale.pairs.PairInput;
import org.swale.pairs.PairJob;
import org.swale.pairs.PairSource;
import org.swale.pairs.Pairing;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.tuning.timing.BatchWorkload;
import org.swale.tuning.timing.KernelTimingPool;
import org.swale.tuning.timing.TileWorkload;
import org.swale.tuning.timing.TimingSamples;

/** Predicts a job of pairs without running it. */
public final class PairForecast {
    private static final int SAMPLE_PAIRS = 2048;
    private static final int SAMPLE_RESIDUES = 1 << 20;
    private static final double SECONDS_A_PAIR = 1e-6;
    private static final double SECONDS_A_RESIDUE = 2e-9;
    private static final double SECONDS_A_LONG_RESIDUE = 0.3e-6;

    /** A long pair's tiles wait for each other at the corners of the matrix, and its path computes some again. */
    private static final double TILE_EFFORT = 1.05;

    /** A job sorts and packs its pairs anew for each call, and its data is not in the cache. */
    private static final double BATCH_EFFORT = 1.3;

    /** The JIT compiler's work on the host code, which a job pays once it is long enough. */
    private static final double COMPILING_SECONDS = 0.4;

    private static final long BORDER_BYTES = 512L << 20;
    private static final int TIMED_LENGTH = 400;
    private static final int LONGEST_TRIED = 100_000;

    /** A job's pairs are not in the cache, as a timing's are, and its threads disturb each other. */
    private static final double SIMILAR_EFFORT = 1.2;

    private final CostModel model;
    private final Scoring scoring;
    private final AlignOptions options;
    private final List<Sequence> queries = new ArrayList<>();
    private final List<Sequence> targets = new ArrayList<>();
    private final Sum batched = new Sum();
    private final Sum tiled = new Sum();
    private double scale = 1;
    private double readSeconds;

    /** Totals over pairs. */
    private static final class Sum {
        private double pairs;
        private double cells;
        private double residues;
        private double targetResidues;
        private long largestCells;
        private long largestResidues;

        static Sum of(List<Pair> pairs) {
            Sum sum = new Sum();
            pairs.forEach(sum::add);
            return sum;
        }

        void add(Pair pair) {
            long both = (long) pair.query().length() + pair.target().length();
            pairs++;
            cells += pair.cells();
            residues += both;
            targetResidues += pair.target().length();
            largestCells = Math.max(largestCells, pair.cells());
            largestResidues = Math.max(largestResidues, both);
        }
    }

    /** Reads the pairs, or as many as it takes to judge the rest. */
    public PairForecast(CostModel model, PairSource source, Scoring scoring, AlignOptions options) {
        this.model = model;
        this.scoring = scoring;
        this.options = options;
        double began = KernelTimingPool.now();
        for (Pair pair = source.next(); pair != null; pair = source.next()) {
            scoring.requireRange(
                    pair.query().length(),
                    pair.target().length(),
                    options.ends().floored());
            boolean fits = BatchWork.fits(pair.query().length(), pair.target().length());
            if (pair.cells() > 0 && queries.size() < SAMPLE_PAIRS && batched.residues + tiled.residues < SAMPLE_RESIDUES
                    || (fits && batched.cells == 0)) {
                queries.add(pair.query());
                targets.add(pair.target());
            }
            (fits || pair.cells() == 0 ? batched : tiled).add(pair);
            double cells = batched.cells + tiled.cells;
            boolean tired =
                    batched.pairs % 1024 == 0 && KernelTimingPool.now() - began > SearchForecast.READING_SECONDS;
            if (tired && cells > 0 && source.estimatedCells() > 2 * cells) {
                scale = source.estimatedCells() / cells;
                break;
            }
        }
        readSeconds = scale * (KernelTimingPool.now() - began);
    }

    /** The forecast for a job with this source and these options. */
    public Forecast of(PairJob job) {
        if (!job.hasSimilarRoute()) {
            return byTiming(job);
        }
        // Chromosomes are cut short for a timing only if no other route could take them.
        List<Pair> sample = IntStream.range(0, queries.size())
                .mapToObj(i -> new Pair(queries.get(i), targets.get(i)))
                .filter(pair -> job.runsOnCallers()
                        || Math.max(pair.query().length(), pair.target().length()) <= LONGEST_TRIED)
                .map(pair -> new Pair(
                        TimingSamples.cut(pair.query(), LONGEST_TRIED),
                        TimingSamples.cut(pair.target(), LONGEST_TRIED)))
                .toList();
        Sum tried = Sum.of(sample);
        double residues = scale * (batched.residues + tiled.residues);
        SimilarTiming timing = SimilarTiming.of(
                job, sample, (long) tried.residues, residues, (long) (scale * (batched.cells + tiled.cells)));
        if (timing.taken().isEmpty()) {
            return byKernels(
                    1, options.prunes() && tiled.cells > 0 ? Forecast.Trust.UPPER_BOUND : Forecast.Trust.EXPECTED);
        }
        Sum taken = Sum.of(timing.taken());
        double threads = Math.min(scale * (batched.pairs + tiled.pairs), model.cores());
        model.add(
                String.format(
                        Locale.ROOT,
                        "%.0f%% of the pairs from a part of their matrix, timed now",
                        100 * taken.pairs / tried.pairs),
                SIMILAR_EFFORT * residues * timing.secondsAResidue() / threads + timing.warmUpSeconds());
        boolean sampled = Math.max(batched.largestResidues, tiled.largestResidues) <= 2L * LONGEST_TRIED;
        return byKernels(
                job.runsOnCallers() ? 0 : sampled ? 1 - taken.cells / tried.cells : 1,
                sampled ? Forecast.Trust.EXPECTED : Forecast.Trust.ROUGH);
    }

    /** Adds the share of the cells that is left to the Batch and Tile kernels, and the host's work. */
    private Forecast byKernels(double share, Forecast.Trust trust) {
        // How many alignments "all" comes to is not known beforehand.
        int sweeps = options.alignments() == Integer.MAX_VALUE ? 2 : options.alignments();
        double times = scale * options.strands().list().size();
        model.add(new CostModel.Demand(
                Shape.BATCH,
                share * times * batched.cells,
                BATCH_EFFORT * sweeps,
                (int) (batched.targetResidues / batched.pairs),
                false,
                wanted -> BatchWorkload.of(queries, targets, scoring, options, wanted)));
        model.add(new CostModel.Demand(
                Shape.TILE,
                share * times * tiled.cells,
                TILE_EFFORT * sweeps,
                0,
                scoring.alphabet() == Alphabet.DNA,
                wanted -> new TileWorkload(wanted, scoring)));
        double host = times
                * (batched.pairs * SECONDS_A_PAIR
                        + (batched.residues + tiled.residues) * SECONDS_A_RESIDUE
                        + share * tiled.residues * SECONDS_A_LONG_RESIDUE);
        host += Math.min(COMPILING_SECONDS, host);
        return model.forecast(job(), readSeconds, host, bytes(), sweeps > 1 ? Forecast.Trust.ROUGH : trust);
    }

    /** For a convex gap model or a table of costs: a timing of the job itself on the starts of some pairs. */
    private Forecast byTiming(PairJob job) {
        int count = Math.min(queries.size(), 8 * model.engine().threads());
        List<Sequence> firsts = queries.stream()
                .limit(count)
                .map(query -> TimingSamples.cut(query, TIMED_LENGTH))
                .toList();
        List<Sequence> seconds = targets.stream()
                .limit(count)
                .map(target -> TimingSamples.cut(target, TIMED_LENGTH))
                .toList();
        Sum timing = new Sum();
        IntStream.range(0, count).forEach(i -> timing.add(new Pair(firsts.get(i), seconds.get(i))));
        double fastest = Double.POSITIVE_INFINITY;
        for (int turn = 0; turn < 3 && count > 0; turn++) {
            double began = KernelTimingPool.now();
            try (Stream<Hit> hits =
                    job.hits(Pairing.zip(PairInput.of("queries", firsts), PairInput.of("targets", seconds)))) {
                hits.forEach(hit -> {});
            }
            fastest = Math.min(fastest, KernelTimingPool.now() - began);
        }
        double times = (batched.cells + tiled.cells) / timing.cells;
        if (count > 0) {
            model.add("scaled up from a trial of " + Forecast.count(count, "pair", "pairs"), scale * times * fastest);
        }
        return model.forecast(
                job(), readSeconds, scale * batched.pairs * SECONDS_A_PAIR, bytes(), Forecast.Trust.ROUGH);
    }

    private String job() {
        String longOnes =
                tiled.pairs == 0 ? "" : " (" + Forecast.count(scale * tiled.pairs, "long one", "long ones") + ")";
        double cells = scale * options.strands().list().size() * (batched.cells + tiled.cells);
        return "alignment of " + Forecast.count(scale * (batched.pairs + tiled.pairs), "pair", "pairs") + longOnes
                + ", " + Forecast.cells(cells);
    }

    private long bytes() {
        boolean path = options.depth().compareTo(Depth.START) >= 0;
        int threads = model.engine().threads();
        double inFlight = Math.min(batched.residues, (threads + 3.0) * SAMPLE_RESIDUES) * 3;
        double moves = path ? (double) threads * Math.min(batched.largestCells, 8 << 20) : 0;
        double borders = path ? Math.min(model.engine().memory(BORDER_BYTES), tiled.largestCells / 4096.0) : 0;
        return (long) (inFlight + moves + borders + 20.0 * tiled.largestResidues);
    }
}
