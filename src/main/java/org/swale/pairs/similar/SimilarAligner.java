package org.swale.pairs.similar;

import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.device.column.Recurrence;
import org.swale.device.shape.batch.BatchWork;
import org.swale.schedule.Engine;

/**
 * One thread's aligner. For each pair it guesses a path, whose score the best path must reach, and then proves the best
 * path by whichever of {@link DiagonalTransition} and {@link ColumnAligner} that score leaves less to do.
 */
final class SimilarAligner {
    /** The result for a strand that is proved to score less than the other. */
    private static final Alignment BEATEN = Alignment.between(Integer.MIN_VALUE, 0, 0, 0, 0, Cigar.EMPTY);

    /** The most rows that diagonal transition may keep for its traceback. */
    private static final long MOST_KEPT_ROWS = 1 << 22;

    private final Recurrence recurrence;
    private final OptionalInt bandWidth;
    private final OptionalInt xdrop;

    /** Whether no other route could align the pairs. */
    private final boolean takesAll;

    private final int threads;
    private final long mostKeptRows;
    private final ColumnKernels kernels;
    private final ColumnAligner columns;
    private final @Nullable DiagonalTransition transition;
    private final GuessedPath[] guesses;
    private final Corridor corridor = new Corridor();
    private final Allowance allowance = new Allowance();
    private final Penalties penalties;
    private byte[] query = new byte[0];
    private byte[] target = new byte[0];
    private Band band = new Band(0, 0);

    SimilarAligner(Engine engine, Recurrence recurrence, OptionalInt bandWidth, OptionalInt xdrop) {
        this.recurrence = recurrence;
        this.bandWidth = bandWidth;
        this.xdrop = xdrop;
        takesAll = recurrence.twoPiece() || bandWidth.isPresent() || xdrop.isPresent();
        threads = engine.threads();
        long memory = engine.memory() / threads;
        mostKeptRows = Math.min(MOST_KEPT_ROWS, memory / 16);
        kernels = new ColumnKernels(recurrence, cells -> engine.columnKernels(recurrence, cells));
        columns = new ColumnAligner(recurrence, kernels, ColumnAligner.Sizes.within(memory));
        transition = DiagonalTransition.of(recurrence);
        guesses = new GuessedPath[] {new GuessedPath(recurrence), new GuessedPath(recurrence)};
        penalties = new Penalties(recurrence, Math.max(1, recurrence.matrix().max()));
    }

    Recurrence recurrence() {
        return recurrence;
    }

    /** Aligns one query with the one or two strands of a target, from pair {@code first} on, or leaves them all null. */
    void align(BatchWork work, int first, int strands, @Nullable Alignment[] found) {
        if (xdrop.isPresent()) {
            for (int pair = first; pair < first + strands; pair++) {
                begin(work, pair);
                found[pair] = byColumns(work, ColumnSweep.ANY_SCORE);
            }
            return;
        }
        int rows = work.queries().get(first).length;
        int length = work.targets().get(first).length;
        if (!takesAll && !allowance.allowsTry(strands * Estimate.kernelNanos(rows, length))) {
            return;
        }
        int leader = 0;
        for (int strand = 0; strand < strands; strand++) {
            guesses[strand].find(
                    work.queries().get(first + strand), work.targets().get(first + strand));
            allowance.spend(Estimate.guessNanos(rows, length));
            leader = guesses[strand].score() > guesses[leader].score() ? strand : leader;
        }
        if (!takesAll && !guesses[leader].isAnchored()) {
            return;
        }
        begin(work, first + leader);
        Alignment best = alongGuess(work, guesses[leader]);
        found[first + leader] = best;
        if (best != null && strands > 1) {
            begin(work, first + 1 - leader);
            found[first + 1 - leader] =
                    Objects.requireNonNullElse(atLeast(work, best.score(), estimate(best.score())), BEATEN);
        }
    }

    private void begin(BatchWork work, int pair) {
        query = work.queries().get(pair);
        target = work.targets().get(pair);
        band = Band.of(bandWidth, query.length, target.length, recurrence.ends());
        columns.begin(query, target);
    }

    /** The pair's alignment, or null if the kernels would find it sooner. */
    private @Nullable Alignment alongGuess(BatchWork work, GuessedPath guess) {
        boolean inBand = bandWidth.isEmpty() || guess.isInside(band);
        long least = inBand ? guess.score() : ColumnSweep.ANY_SCORE;
        Estimate estimate = estimate(least);
        double corridorNanos = Estimate.COLUMN_NANOS * target.length + cellNanos() * guess.corridorCells();
        if (inBand && guess.isAnchored() && corridorNanos < estimate.nanos() / 2) {
            // Where differences are dense, the guess may lose twice what the best path does.
            Estimate hoped = estimate((least + columns.highestScore()) / 2);
            if (hoped.nanos() + corridorNanos < estimate.nanos()
                    && (takesAll || allowance.couldTake(hoped.nanos() + corridorNanos, kernelNanos(hoped)))) {
                allowance.spend(corridorNanos);
                guess.widen(corridor);
                Cell better = columns.end(corridor, ColumnSweep.ANY_SCORE, OptionalInt.empty(), false);
                least = better == null ? least : Math.max(least, better.score());
                estimate = estimate(least);
            }
        }
        if (!estimate.favoursTransition()) {
            kernels.count((long) estimate.cells());
            estimate = estimate(least);
        }
        if (!takesAll && !allowance.takes(estimate.nanos(), kernelNanos(estimate))) {
            return null;
        }
        Alignment best = atLeast(work, least, estimate);
        // The corridor may have left the band, and have scored more than any path inside.
        return best != null ? best : byColumns(work, ColumnSweep.ANY_SCORE);
    }

    private double kernelNanos(Estimate estimate) {
        return estimate.kernelNanos(query.length, target.length, threads);
    }

    private double cellNanos() {
        return (kernels.mayHaveVectors() ? Estimate.VECTOR_CELL_NANOS : Estimate.SCALAR_CELL_NANOS)
                * (recurrence.twoPiece() ? Estimate.TWO_PIECE : 1);
    }

    private Estimate estimate(long least) {
        int rows = query.length;
        int length = target.length;
        // Under a matrix, most residues cannot score as much as the best pair does. That loss opens no diagonal.
        long outOfReach = (long) recurrence.matrix().max() * Math.min(rows, length) - columns.highestScore();
        long limit = Math.max(0, penalties.of(rows, length, least + Math.max(0, outOfReach)));
        double widest = penalties.diagonals(rows, length, limit / 2, limit);
        double cells =
                length * Math.min(Math.min(rows + 1.0, band.diagonals()), (widest + Math.abs(length - rows)) / 2 + 1);
        double transitionNanos = Double.POSITIVE_INFINITY;
        double kept = limit * (3 + Math.max(widest / 2, penalties.diagonals(rows, length, limit / 4, limit)));
        if (transition != null && kept <= mostKeptRows) {
            double diagonalNanos = Estimate.DIAGONAL_NANOS * (recurrence.twoPiece() ? Estimate.TWO_PIECE : 1);
            transitionNanos = Estimate.PENALTY_NANOS * limit + diagonalNanos * kept;
        }
        return new Estimate(transitionNanos, Estimate.COLUMN_NANOS * length + cellNanos() * cells, cells);
    }

    /** The pair's alignment if it scores at least {@code least}, else null. */
    private @Nullable Alignment atLeast(BatchWork work, long least, Estimate estimate) {
        if (transition != null && estimate.favoursTransition()) {
            Cell end = transition.end(query, target, least);
            if (end == null) {
                return null;
            }
            if (bandWidth.isEmpty() && !work.needsPath()) {
                return work.ending(end);
            }
            PathWalk walk = new PathWalk(recurrence, query, target, end);
            walk.walk(transition);
            Alignment best = walk.alignment();
            // The best of all paths is the best in a band that holds it, ties included.
            if (bandWidth.isEmpty() || band.holds(best)) {
                return best;
            }
        }
        return byColumns(work, least);
    }

    private @Nullable Alignment byColumns(BatchWork work, long least) {
        Cell end = columns.end(band, least, xdrop, work.needsPath());
        if (least <= 0 && emptyAlignmentBeats(end)) {
            return Alignment.EMPTY;
        }
        if (end == null || !work.needsPath()) {
            return end == null ? null : work.ending(end);
        }
        PathWalk walk = new PathWalk(recurrence, query, target, end);
        columns.trace(walk);
        return walk.alignment();
    }

    /** Where free ends allow the empty alignment, it counts as inside every band. */
    private boolean emptyAlignmentBeats(@Nullable Cell end) {
        Ends ends = recurrence.ends();
        boolean skipsQuery = ends.start().query() && ends.end().target();
        boolean skipsTarget = ends.start().target() && ends.end().query();
        Cell empty = skipsQuery ? new Cell(0, query.length, 0) : new Cell(0, 0, target.length);
        return (skipsQuery || skipsTarget) && (end == null || empty.beats(end));
    }
}
