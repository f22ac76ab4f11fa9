package org.swale.pairs.similar;

import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.device.Shape;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.VectorKernels;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.similar.ColumnAligner.Method;
import org.swale.schedule.Engine;
import org.swale.schedule.HostChoices;

/**
 * One thread's aligner. For each pair it guesses a path, whose score the best path must reach, and then proves the best
 * path by whichever of {@link DiagonalTransition} and {@link ColumnAligner} that score leaves less to do.
 */
final class SimilarAligner {
    /** The result for a strand that is proved to score less than the other. */
    private static final Alignment BEATEN = Alignment.between(Integer.MIN_VALUE, 0, 0, 0, 0, Cigar.EMPTY);

    /** How much longer vector code takes to warm up than OpenCL takes to start. */
    private static final double WARM_UP_NANOS = 1e9;

    /** A card is left the pairs of which a sweep would fill more than this share. */
    private static final double CARD_SHARE = 0.1;

    /** A Batch kernel finds a score in about this share of the time of a path. */
    private static final double SCORE_SHARE = 0.5;

    private final Engine engine;
    private final ColumnScoring rules;
    private final OptionalInt bandWidth;
    private final OptionalInt xdrop;

    /** Whether no other route could align the pairs. */
    private final boolean takesAll;

    private final ColumnKernels kernels;
    private final ColumnAligner columns;
    private final @Nullable DiagonalTransition transition;
    private final @Nullable UngappedPath ungapped;
    private final GuessedPath[] guesses;
    private final RowRanges corridor = new RowRanges();
    private final Allowance allowance = new Allowance();
    private final Estimator estimator;
    private long jobCells;

    /** What the Batch kernel would take for the work in hand, as a share of its time with paths. */
    private double batchShare;

    private byte[] query = new byte[0];
    private byte[] target = new byte[0];
    private Band band = new Band(0, 0);

    SimilarAligner(Engine engine, HostChoices choices, ColumnScoring rules, OptionalInt bandWidth, OptionalInt xdrop) {
        this.engine = engine;
        this.rules = rules;
        this.bandWidth = bandWidth;
        this.xdrop = xdrop;
        takesAll = rules.twoPiece() || bandWidth.isPresent() || xdrop.isPresent();
        long memory = engine.memory() / engine.threads();
        kernels = new ColumnKernels(rules, cells -> engine.host().columnKernels(rules, cells));
        columns = new ColumnAligner(rules, kernels, ColumnAligner.TraceLimits.within(memory));
        transition = DiagonalTransition.of(rules);
        ungapped = UngappedPath.of(rules);
        guesses = new GuessedPath[] {new GuessedPath(rules), new GuessedPath(rules)};
        estimator = new Estimator(rules, transition == null ? 0 : memory, choices);
    }

    ColumnScoring rules() {
        return rules;
    }

    /** Fills in the alignments of the pairs that it takes, as {@link SimilarRoute#align} describes. */
    void align(BatchWork work, int strands, long cellsOfJob, @Nullable Alignment[] found) {
        jobCells = cellsOfJob > 0 ? cellsOfJob : work.cells();
        batchShare = work.needsPath() ? 1 : SCORE_SHARE;
        for (int pair = 0; pair < found.length; pair += strands) {
            if (xdrop.isPresent()) {
                alignUnderXdrop(work, pair, strands, found);
            } else if (takesAll
                    || isWorthTrying(
                            work.queries().get(pair).length, work.targets().get(pair).length, strands)) {
                alignStrands(work, pair, strands, found);
            }
        }
    }

    /** Without diagonal transition, even identical sequences take a sweep, which small pairs cannot pay for. */
    private boolean isWorthTrying(int rows, int length, int strands) {
        double batchNanos = estimator.batch(rows, length);
        boolean couldWin = transition != null
                || (long) rows * length > BatchWork.MAX_CELLS
                || 2 * estimator.sweep(length, 0, true) < batchNanos;
        return couldWin && allowance.allowsTry(strands * batchNanos);
    }

    private void alignUnderXdrop(BatchWork work, int first, int strands, @Nullable Alignment[] found) {
        for (int pair = first; pair < first + strands; pair++) {
            begin(work, pair);
            Cell end = columns.endUnderXdrop(band, xdrop.getAsInt(), work.needsPath());
            found[pair] = work.needsPath() ? Objects.requireNonNull(columns.trace(end)) : work.ending(end);
        }
    }

    /** Aligns the strand with the better guess. The other then has to reach its score. */
    private void alignStrands(BatchWork work, int first, int strands, @Nullable Alignment[] found) {
        int rows = work.queries().get(first).length;
        int length = work.targets().get(first).length;
        if (ungapped != null && strands == 1) {
            Alignment best =
                    ungapped.align(work.queries().get(first), work.targets().get(first));
            if (best != null) {
                allowance.save(estimator.batch(rows, length));
                found[first] = work.needsPath() ? best : work.ending(new Cell(best.score(), rows, length));
                return;
            }
        }
        int leader = 0;
        for (int strand = 0; strand < strands; strand++) {
            guesses[strand].find(
                    work.queries().get(first + strand), work.targets().get(first + strand));
            allowance.spend(Estimator.guess(rows, length));
            leader = guesses[strand].score() > guesses[leader].score() ? strand : leader;
        }
        if (!takesAll && !guesses[leader].isAnchored() && (long) rows * length <= BatchWork.MAX_CELLS) {
            return;
        }
        begin(work, first + leader);
        Alignment best = alongGuess(work, guesses[leader]);
        found[first + leader] = best;
        if (best != null && strands > 1) {
            begin(work, first + 1 - leader);
            Alignment other = atLeast(
                    work,
                    guesses[1 - leader],
                    best.score(),
                    estimate(best.score(), kernels.hasVectors()),
                    Method.STRIPS);
            found[first + 1 - leader] = other == null ? BEATEN : other;
        }
    }

    private void begin(BatchWork work, int pair) {
        query = work.queries().get(pair);
        target = work.targets().get(pair);
        band = Band.of(bandWidth, query.length, target.length, rules.ends());
        columns.begin(query, target);
    }

    /** The pair's alignment, or null if the kernels would find it sooner. */
    private @Nullable Alignment alongGuess(BatchWork work, GuessedPath guess) {
        boolean inBand = bandWidth.isEmpty() || guess.isInside(band);
        long least = inBand ? guess.score() : ColumnSweep.ANY_SCORE;
        Estimate estimate = estimate(least);
        double corridorNanos = estimator.sweep(target.length, guess.corridorCells(), kernels.mayHaveVectors());
        if (inBand && guess.isAnchored() && corridorNanos < estimate.nanos() / 2) {
            // Where differences are dense, the guess may lose twice what the best path does.
            Estimate hoped = estimate((least + columns.highestScore()) / 2);
            if (hoped.nanos() + corridorNanos < estimate.nanos()
                    && (takesAll || allowance.couldTake(hoped.nanos() + corridorNanos, kernelNanos(hoped)))) {
                allowance.spend(corridorNanos);
                guess.widen(corridor);
                Cell better = columns.end(corridor, ColumnSweep.ANY_SCORE, Method.STRIPS, false);
                least = better == null ? least : Math.max(least, better.score());
                estimate = estimate(least);
            }
        }
        if (!takesAll && !allowance.couldTake(estimate.nanos(), kernelNanos(estimate))) {
            return null;
        }
        if (!estimate.favoursTransition() && !kernels.hasVectors()) {
            // The vector kernels are started once doing without them has cost as much as their warm-up.
            kernels.count(Estimator.savedByVectors(estimate, estimate(least, false)));
            estimate = estimate(least);
        }
        if (!takesAll && !allowance.takes(estimate.nanos(), kernelNanos(estimate))) {
            return null;
        }
        estimate = estimate.favoursTransition() ? estimate : estimate(least, kernels.hasVectors());
        // Strips are in vain if the best path through them leaves the band, as that of an unrelated pair would.
        Method method = bandWidth.isEmpty() || (inBand && guess.isAnchored()) ? Method.STRIPS : Method.COLUMNS;
        Alignment best = atLeast(work, guess, least, estimate, method);
        // The corridor may have left the band, and have scored more than any path inside.
        return best != null ? best : byColumns(work, ColumnSweep.ANY_SCORE, Method.COLUMNS);
    }

    /** The time that this thread's pair is worth to the Batch or Tile kernels. */
    private double kernelNanos(Estimate estimate) {
        double cells = (double) query.length * target.length;
        if (cells <= BatchWork.MAX_CELLS) {
            return batchShare * estimator.batch(query.length, target.length);
        }
        if (estimate.cells() > CARD_SHARE * cells
                && engine.scheduler(Shape.TILE, (long) cells).hasCard()) {
            return 0;
        }
        // The tiles put all threads on one pair, and this route needs a pair for each.
        double pairs = Math.max(1, jobCells / cells);
        double busyShare = Math.min(1, pairs / engine.threads());
        boolean cold = !kernels.hasVectors() && estimate.cells() > VectorKernels.WARM_UP_CELLS;
        return busyShare * estimator.tiles(query.length, target.length, estimate.cells())
                - (cold ? WARM_UP_NANOS / pairs : 0);
    }

    private Estimate estimate(long least) {
        return estimate(least, kernels.mayHaveVectors());
    }

    private Estimate estimate(long least, boolean vectors) {
        return estimator.of(query.length, target.length, columns.highestScore() - least, band, vectors);
    }

    /** The pair's alignment if it scores at least {@code least}, else null. */
    private @Nullable Alignment atLeast(
            BatchWork work, GuessedPath guess, long least, Estimate estimate, Method method) {
        if (transition != null && estimate.favoursTransition()) {
            Cell end = transition.end(query, target, least, guess.chain());
            if (end == null) {
                return null;
            }
            if (bandWidth.isEmpty() && !work.needsPath()) {
                return work.ending(end);
            }
            PathWalk walk = new PathWalk(rules, query, target, end);
            if (!walk.walk(transition)) {
                throw noPath();
            }
            Alignment best = walk.alignment();
            // The best of all paths is the best in a band that holds it, ties included.
            if (bandWidth.isEmpty() || band.holds(best)) {
                return best;
            }
        }
        return byColumns(work, least, method);
    }

    private @Nullable Alignment byColumns(BatchWork work, long least, Method method) {
        boolean mayLeaveBand = bandWidth.isPresent() && method == Method.STRIPS;
        boolean forPath = work.needsPath() || mayLeaveBand;
        Cell end = columns.end(band, least, method, forPath);
        if (least <= 0 && emptyAlignmentBeats(end)) {
            return Alignment.EMPTY;
        }
        if (end == null || !forPath) {
            return end == null ? null : work.ending(end);
        }
        Alignment best = columns.trace(end);
        if (mayLeaveBand && (best == null || !band.holds(best))) {
            return byColumns(work, least, Method.COLUMNS);
        }
        if (best == null) {
            throw noPath();
        }
        return best;
    }

    private static IllegalStateException noPath() {
        return new IllegalStateException("no path earns the best score");
    }

    /** Where free ends allow the empty alignment, it counts as inside every band. */
    private boolean emptyAlignmentBeats(@Nullable Cell end) {
        Ends ends = rules.ends();
        boolean skipsQuery = ends.start().query() && ends.end().target();
        boolean skipsTarget = ends.start().target() && ends.end().query();
        Cell empty = skipsQuery ? new Cell(0, query.length, 0) : new Cell(0, 0, target.length);
        return (skipsQuery || skipsTarget) && (end == null || empty.beats(end));
    }
}
