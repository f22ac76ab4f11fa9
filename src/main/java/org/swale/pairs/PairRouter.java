package org.swale.pairs;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Ends;
import org.swale.alignment.Recurrence;
import org.swale.device.GapModelLimits;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.longpair.LongPairAligner;
import org.swale.pairs.convex.ConvexRoute;
import org.swale.pairs.similar.SimilarRoute;
import org.swale.schedule.Engine;
import org.swale.schedule.HostChoices;
import org.swale.scoring.Scoring;
import org.swale.support.Internal;

/**
 * Sends each encoded pair down its {@link Route}, for pair jobs and search hits alike. Every route gives the same alignment
 * as the scalar aligner would under the same rules, so the choice only changes time and memory. A job keeps one router.
 * It is thread-safe, but waits for the scheduler, and so must not be called from a scheduled task.
 */
@Internal
public final class PairRouter {
    private final Engine engine;
    private final AlignOptions options;
    private final SimilarRoute similar;
    private final BatchRoute batches;
    private final ConvexRoute convex;

    /** A router for one caller's exact alignments. Similar pairs take that one thread, and the kernels take all. */
    public PairRouter(Engine engine) {
        this(
                engine,
                new HostChoices(
                        engine.hostChoices().mostRescored(),
                        engine.hostChoices().batchCellNanos() / engine.threads()));
    }

    /** The same with other choices than the engine's, for the autotuner to time. */
    public PairRouter(Engine engine, HostChoices choices) {
        this(engine, AlignOptions.defaults(), choices);
    }

    /** A router that obeys the options' band and X-drop. The recurrence, ends and depth come with each request. */
    PairRouter(Engine engine, AlignOptions options, HostChoices choices) {
        this.engine = engine;
        this.options = options;
        batches = new BatchRoute(engine);
        similar = new SimilarRoute(engine, choices, options.band(), options.xdrop());
        convex = new ConvexRoute(engine.memory() / (2L * engine.threads()));
    }

    /** Each pair's alignment, in the request's order, with gaps placed left. */
    public List<Alignment> align(PairRequest request) {
        BatchWork work = request.work();
        for (int pair = 0; pair < work.count(); pair++) {
            requireFit(
                    work.queries().get(pair).length,
                    work.targets().get(pair).length,
                    work.scoring(),
                    work.recurrence(),
                    work.ends());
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
        @Nullable Alignment[] found = alignSimilar(request);
        Route[] routes = new Route[found.length];
        for (int pair = 0; pair < routes.length; pair++) {
            routes[pair] = found[pair] != null ? Route.SIMILAR : Route.of(engine, options, work, pair);
        }
        for (int pair : taking(Route.CONVEX, routes)) {
            // Like any other job, this one fails if its engine is closed or a named device is missing.
            engine.scheduler(Shape.BATCH, 0);
            found[pair] = convex.align(work, pair);
        }
        batches.align(request, ScanRoute.align(engine, request, taking(Route.BATCH, routes), found), found);
        for (int pair : taking(Route.WINDOWS, routes)) {
            found[pair] = new WindowRoute(engine, work, pair).align(this, request.jobCells());
        }
        for (int pair : taking(Route.SCALAR, routes)) {
            found[pair] = work.alignByScalar(pair);
        }
        return found;
    }

    /** The alignments of the pairs that the route of similar pairs takes, and null for the others. */
    @Nullable
    Alignment[] alignSimilar(PairRequest request) {
        return Route.offersSimilar(request.work().recurrence())
                ? similar.align(request.work(), request.strands(), request.jobCells())
                : new Alignment[request.work().count()];
    }

    private static int[] taking(Route route, Route[] routes) {
        int[] pairs = new int[routes.length];
        int count = 0;
        for (int pair = 0; pair < routes.length; pair++) {
            if (routes[pair] == route) {
                pairs[count++] = pair;
            }
        }
        return Arrays.copyOf(pairs, count);
    }

    /** Whether the latest batch went to a GPU or an accelerator. */
    boolean isOnCard() {
        return batches.isOnCard();
    }

    /** Refuses a pair that is too large for the gap model, or whose scores could leave the range of the cells. */
    void requireFit(int rows, int columns, Scoring scoring, Recurrence recurrence, Ends ends) {
        if (recurrence instanceof Recurrence.GapTable table) {
            GapModelLimits.requireFit(rows, columns, scoring, table.model(), engine.memory(Long.MAX_VALUE));
        } else if (recurrence instanceof Recurrence.TwoPiece pieces) {
            GapModelLimits.requireRange(rows, columns, scoring, pieces.model());
        } else {
            scoring.requireRange(rows, columns, ends.floored());
        }
        similar.requireRange(rows, columns, scoring, recurrence, ends);
    }
}
