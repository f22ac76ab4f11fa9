package org.swale.pairs;

import org.swale.alignment.Recurrence;
import org.swale.device.shape.batch.BatchWork;
import org.swale.schedule.Engine;

/**
 * Every way of aligning a pair, and the choice among them. {@link PairRouter} runs the routes in this order. A
 * shortcut is offered the pairs of a later route, and takes only those that it would align sooner.
 */
enum Route {
    /** A part of the matrix, on the calling thread. It is also a shortcut for any pair under affine gap costs. */
    SIMILAR,
    /** Convex gap costs, on the calling thread. */
    CONVEX,
    /** A shortcut for pairs of {@link #BATCH}: local scores of one query against many targets, by a Scan kernel. */
    SCAN,
    /** A Batch kernel that accepts the recurrence. No Tile kernel takes profiles or barred pairs, so these come at any size. */
    BATCH,
    /** A short query against windows of a long target. */
    WINDOWS,
    /** The scalar aligner, for what no kernel takes. */
    SCALAR,
    /** Tile kernels on every device, one pair at a time. */
    TILES;

    private static final int ALWAYS_FITS = 1024;
    private static final long DEFAULT_MEMORY = 4L << 30;
    private static final int COLUMN_PADDING = 128;

    /** The route of a pair that no shortcut takes. */
    static Route of(Engine engine, AlignOptions options, BatchWork work, int pair) {
        int rows = work.queries().get(pair).length;
        int columns = work.targets().get(pair).length;
        if (work.recurrence() instanceof Recurrence.GapTable table) {
            return table.model().convex() == null ? BATCH : CONVEX;
        } else if (work.recurrence() instanceof Recurrence.Frameshifts) {
            return BATCH;
        } else if (work.recurrence() instanceof Recurrence.TwoPiece || options.isHeuristic()) {
            return SIMILAR;
        } else if (!isLong(engine, rows, columns)) {
            return rows > 0 && columns > 0 ? BATCH : SCALAR;
        } else if (work.barred() == null && WindowRoute.suits(work, pair)) {
            return WINDOWS;
        }
        return work.isPlain() ? TILES : rows > 0 && columns > 0 ? BATCH : SCALAR;
    }

    /**
     * Whether the options leave a pair no route but {@link #TILES}, so that it need not be encoded for the others. Only
     * tiles find further alignments, save checkpoints, or have their pruning measured.
     */
    static boolean isOnlyTiles(Engine engine, AlignOptions options, Pair pair) {
        return options.hasTileOptions() && (options.alignments() > 1 || mayBeTiles(engine, options, pair));
    }

    /** Whether a pair is long enough for {@link #TILES}, and the options allow that route. */
    static boolean mayBeTiles(Engine engine, AlignOptions options, Pair pair) {
        return !runsOnCallers(options)
                && isLong(engine, pair.query().length(), pair.target().length());
    }

    /** Whether {@link #SIMILAR} is offered the pairs under a recurrence. */
    static boolean offersSimilar(Recurrence recurrence) {
        return recurrence instanceof Recurrence.Affine || recurrence instanceof Recurrence.TwoPiece;
    }

    /** Whether each thread that calls the router keeps a core busy, so that no more should call it than there are cores. */
    static boolean runsOnCallers(AlignOptions options) {
        return options.gapModel() != null || options.isHeuristic();
    }

    /** Whether a pair is too large for a batch, or for every thread to keep such a matrix within the memory cap. */
    static boolean isLong(Engine engine, int rows, int columns) {
        if (Math.max(rows, columns) <= ALWAYS_FITS) {
            return false;
        }
        long share = engine.memory(DEFAULT_MEMORY) / engine.threads();
        return Math.max(rows, columns) > BatchWork.MAX_LENGTH
                || (long) rows * columns > BatchWork.MAX_CELLS
                || ((long) rows * Integer.BYTES + COLUMN_PADDING) * columns > share;
    }
}
