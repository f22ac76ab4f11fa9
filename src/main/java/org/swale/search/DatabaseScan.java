package org.swale.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.swale.database.Chunk;
import org.swale.database.Database;
import org.swale.database.DatabasePass;
import org.swale.device.Shape;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.sequence.SequenceBlock;

/**
 * One pass over the database for a batch of queries: the part of a search that runs Scan kernels. The pass comes in
 * waves of bounded size. While the caller picks hits from one wave, the devices already scan the next.
 */
final class DatabaseScan implements AutoCloseable {
    private static final long MOST_VALUES = 1L << 23;
    private static final long MOST_RESIDUES = 24L << 20;

    /** Bounds stop paying once this share of their cells has to be computed again. */
    private static final double USELESS_BOUNDS = 0.4;

    /** Queries with spans up to this share their windows, which are then as short as windows get. */
    private static final int SHORT_SPAN = 255;

    private final Engine engine;
    private final SearchPlan plan;
    private final Database database;
    private final List<SearchQuery> queries;
    private final LongConsumer progress;
    private final Scheduler scheduler;
    private final ScanTasks allQueries;
    private final Rescorer rescorer;
    private final DatabasePass pass;

    /** What is left to queue of the chunk that was read last. */
    private final List<Unscanned> unscanned = new ArrayList<>();

    private @Nullable Wave current;
    private @Nullable Wave upcoming;
    private long currentCells;
    private long upcomingCells;
    private long rescoredCells;
    private long lettersRead;
    private boolean bounding = true;

    /** A chunk's windows for some of the queries, from the first that has not been queued. */
    private record Unscanned(ScanTasks tasks, TargetWindows windows, long residues, int first) {}

    DatabaseScan(Engine engine, SearchPlan plan, Database database, List<SearchQuery> queries, LongConsumer progress) {
        this.engine = engine;
        this.plan = plan;
        this.database = database;
        this.queries = queries;
        this.progress = progress;
        long letters = 0;
        for (SearchQuery query : queries) {
            letters += query.sequence().length();
        }
        // The first chunk loads while the devices start.
        pass = database.pass(plan.alphabets().target(), engine.memory() / 4 * 3);
        try {
            scheduler = engine.scheduler(Shape.SCAN, (long) plan.cells(letters, database.estimatedResidues()));
        } catch (RuntimeException failure) {
            pass.close();
            throw failure;
        }
        allQueries = new ScanTasks(engine, scheduler, plan.scoring(), queries);
        rescorer = new Rescorer(scheduler, plan.scoring(), queries);
    }

    boolean hasNext() {
        return upcoming != null || hasUnscanned();
    }

    /** The next wave, whose tasks may still be running. The wave after it is queued in the background. */
    Wave next() {
        bounding &= rescoredCells <= USELESS_BOUNDS * currentCells;
        rescoredCells = 0;
        Wave wave = upcoming != null ? upcoming : queueWave();
        current = wave;
        currentCells = upcomingCells;
        upcoming = null;
        scheduler.promoteBackground();
        if (hasUnscanned()) {
            queueWave();
        }
        return wave;
    }

    /** Gives exact scores to each query's candidates from the current wave. */
    void rescore(List<List<Candidate>> candidates) {
        rescoredCells += rescorer.rescore(candidates);
    }

    /** The letters of the database that have been read so far. */
    long lettersRead() {
        return lettersRead;
    }

    private boolean hasUnscanned() {
        return !unscanned.isEmpty() || pass.hasNext();
    }

    private Wave queueWave() {
        Wave wave = new Wave(queries.size());
        upcoming = wave;
        upcomingCells = 0;
        long mostValues = Math.min(MOST_VALUES, engine.memory() / 128);
        long mostCells = Math.min(MOST_RESIDUES, engine.memory() / 32) * Math.max(1, allQueries.rows());
        for (long values = 0; values <= mostValues && upcomingCells <= mostCells && hasUnscanned(); ) {
            if (unscanned.isEmpty()) {
                cutIntoWindows(pass.next());
            } else {
                values += queueSlice(wave, unscanned.remove(0));
            }
        }
        return wave;
    }

    private void cutIntoWindows(Chunk chunk) {
        if (lettersRead == 0 && mostTargetsAreHits(chunk)) {
            bounding = false;
        }
        lettersRead += chunk.block().residues();
        SequenceBlock whole = TargetWindows.residues(chunk, plan);
        for (ScanTasks tasks : TargetWindows.hasLongTargets(whole) ? bySpan() : List.of(allQueries)) {
            TargetWindows windows = new TargetWindows(chunk, whole, tasks::span, ScanTasks.LANES * scheduler.slots());
            if (windows.block().count() > 0) {
                tasks.requireRange(windows.block().length(0));
                unscanned.add(new Unscanned(tasks, windows, windows.block().residues(), 0));
            }
        }
    }

    /** The queries in classes whose spans differ by less than twofold, so that short queries get short windows. */
    private List<ScanTasks> bySpan() {
        Map<Long, List<SearchQuery>> classes = new TreeMap<>();
        for (SearchQuery query : queries) {
            classes.computeIfAbsent(-Long.highestOneBit(query.span() | SHORT_SPAN), unused -> new ArrayList<>())
                    .add(query);
        }
        return classes.values().stream()
                .map(alike -> new ScanTasks(engine, scheduler, plan.scoring(), alike))
                .toList();
    }

    /** Queues the next windows, and returns the number of values that they will give. */
    private long queueSlice(Wave wave, Unscanned rest) {
        ScanTasks tasks = rest.tasks();
        SequenceBlock block = rest.windows().block();
        int from = rest.first();
        int to = from + 1;
        if (plan.profile() == null && ScanTasks.needsLongPairRoute(block.length(from), rest.residues())) {
            tasks.scoreAsLongPairs(wave, rest.windows(), from);
            progress.accept(tasks.rows() * block.length(from));
        } else {
            to = tasks.sliceEnd(block, from, rest.residues());
            tasks.submit(wave, rest.windows(), from, to, bounding, progress);
        }
        for (int window = from; window < to; window++) {
            upcomingCells += Math.max(1, tasks.rows()) * block.length(window);
        }
        if (to < block.count()) {
            unscanned.add(0, new Unscanned(tasks, rest.windows(), rest.residues(), to));
        }
        return (long) (to - from) * tasks.forms();
    }

    /** True if so many targets will be reported that the bounding pass would save nothing. */
    private boolean mostTargetsAreHits(Chunk chunk) {
        SequenceBlock block = chunk.block();
        double targets = (double) block.count() * database.estimatedResidues() / (block.residues() + 1);
        return plan.top() > targets / 8
                && block.count() > ScanTasks.LANES
                && HitLimits.of(plan, queries.get(0), database, 0, false).lowestScore() <= 1;
    }

    /** Drops the scan tasks that have not started. */
    @Override
    public void close() {
        if (current != null) {
            current.cancel();
        }
        if (upcoming != null) {
            upcoming.cancel();
        }
        pass.close();
    }
}
