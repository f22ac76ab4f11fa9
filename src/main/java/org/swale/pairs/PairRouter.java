package org.swale.pairs;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Ends;
import org.swale.device.GapKernel;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.longpair.LongPairAligner;
import org.swale.pairs.convex.ConvexRoute;
import org.swale.pairs.similar.SimilarRoute;
import org.swale.schedule.Engine;
import org.swale.schedule.HostChoices;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.support.Internal;

/**
 * Decides how each encoded pair is aligned, for pair jobs and search hits alike. Every route gives the same alignment
 * as the scalar aligner would under the same rules, so the choice only changes time and memory. A job keeps one router.
 * It is thread-safe, but waits for the scheduler, and so must not be called from a scheduled task.
 */
@Internal
public final class PairRouter {
    private static final int ALWAYS_FITS = 1024;
    private static final long DEFAULT_MEMORY = 4L << 30;
    private static final int COLUMN_PADDING = 128;

    /** The routes of a pair that has affine gap costs and is not similar enough for a shortcut. */
    private enum Route {
        BATCH,
        WINDOWS,
        SCALAR,
        TILES
    }

    private final Engine engine;
    private final AlignOptions options;
    private final SimilarRoute similar;
    private final BatchRoute batches;
    private final @Nullable ConvexRoute convex;

    /** A router for exact alignments under affine gap costs. */
    public PairRouter(Engine engine) {
        this(engine, engine.hostChoices());
    }

    /** The same with other choices than the engine's, for the autotuner to time. */
    public PairRouter(Engine engine, HostChoices choices) {
        this(engine, AlignOptions.defaults(), choices);
    }

    /** A router that obeys the options' gap model, band and X-drop. Ends and depth come with each request. */
    PairRouter(Engine engine, AlignOptions options, HostChoices choices) {
        this.engine = engine;
        this.options = options;
        batches = new BatchRoute(engine);
        GapModel model = options.gapModel();
        similar = new SimilarRoute(
                engine, choices, model != null && model.isTwoPiece() ? model : null, options.band(), options.xdrop());
        convex = model == null || model.convex() == null
                ? null
                : new ConvexRoute(model, engine.memory() / (2L * engine.threads()));
    }

    /** Each pair's alignment, in the request's order, with gaps placed left. */
    public List<Alignment> align(PairRequest request) {
        BatchWork work = request.work();
        for (int pair = 0; pair < work.count(); pair++) {
            requireFit(work.queries().get(pair).length, work.targets().get(pair).length, work.scoring(), work.ends());
        }
        @Nullable Alignment[] found = alignWithoutTiles(request);
        for (int pair = 0; pair < found.length; pair++) {
            if (found[pair] == null) {
                found[pair] = new LongPairAligner(engine)
                        .align(
                                work.queries().get(pair),
                                work.targets().get(pair),
                                work.scoring(),
                                work.ends(),
                                work.depth());
            }
        }
        return Arrays.asList(found);
    }

    /**
     * The same for pairs that have passed {@link #requireFit}, but with null for those that need tiles, which take every
     * device and so go one at a time.
     */
    @Nullable
    Alignment[] alignWithoutTiles(PairRequest request) {
        BatchWork work = request.work();
        if (convex != null) {
            // Like any other job, this one fails if its engine is closed or a named device is missing.
            engine.scheduler(Shape.BATCH, 0);
            return convex.align(work);
        }
        GapModel model = options.gapModel();
        if (model != null && !model.isTwoPiece()) {
            return new GapModelPairs(engine, model).align(work).toArray(new Alignment[0]);
        }
        @Nullable Alignment[] found = alignSimilar(request);
        int[] batch = pairsFor(Route.BATCH, work, found);
        batches.align(request, ScanRoute.align(engine, request, batch, found), found);
        if (batch.length < found.length) {
            for (int pair : pairsFor(Route.WINDOWS, work, found)) {
                found[pair] = new WindowRoute(engine, work, pair).align(this, request.jobCells());
            }
            for (int pair : pairsFor(Route.SCALAR, work, found)) {
                found[pair] = work.alignByScalar(pair);
            }
        }
        return found;
    }

    /** Whether the route of similar pairs is asked before any other. */
    boolean triesSimilarFirst() {
        GapModel model = options.gapModel();
        return convex == null && (model == null || model.isTwoPiece());
    }

    /** The alignments of the pairs that the route of similar pairs takes, and null for the others. */
    @Nullable
    Alignment[] alignSimilar(PairRequest request) {
        return similar.align(request.work(), request.strands(), request.jobCells());
    }

    /** The pairs that have no alignment yet, and whose route is this one. */
    private int[] pairsFor(Route route, BatchWork work, @Nullable Alignment[] found) {
        int[] pairs = new int[found.length];
        int count = 0;
        for (int pair = 0; pair < found.length; pair++) {
            if (found[pair] == null && route(work, pair) == route) {
                pairs[count++] = pair;
            }
        }
        return Arrays.copyOf(pairs, count);
    }

    /** No kernel takes an empty sequence, and no Tile kernel takes a profile. */
    private Route route(BatchWork work, int pair) {
        int rows = work.queries().get(pair).length;
        int columns = work.targets().get(pair).length;
        if (!isLong(engine, rows, columns)) {
            return rows > 0 && columns > 0 ? Route.BATCH : Route.SCALAR;
        }
        if (WindowRoute.suits(work, pair)) {
            return Route.WINDOWS;
        }
        return work.hasProfiles() ? Route.SCALAR : Route.TILES;
    }

    /** Whether the threads that call the router do the aligning themselves, as against waiting for devices. */
    boolean runsOnCallers() {
        return options.gapModel() != null || options.isHeuristic();
    }

    /** Whether the latest batch went to a GPU or an accelerator. */
    boolean isOnCard() {
        return batches.isOnCard();
    }

    /** Refuses a pair that is too large for the gap model, or whose scores could leave the range of the cells. */
    void requireFit(int rows, int columns, Scoring scoring, Ends ends) {
        GapModel model = options.gapModel();
        if (model == null) {
            scoring.requireRange(rows, columns, ends.floored());
        } else if (model.isTwoPiece()) {
            GapKernel.requireRange(rows, columns, scoring, model);
        } else {
            GapKernel.requireFit(rows, columns, scoring, model, engine.memory(Long.MAX_VALUE));
        }
        similar.requireRange(rows, columns, scoring, ends);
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
