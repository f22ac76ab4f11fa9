package org.swale.search.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.swale.database.Chunk;
import org.swale.database.Database;
import org.swale.database.DatabasePass;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.search.SearchPlan;
import org.swale.search.query.HitLimits;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.SequenceBlock;

/**
 * The candidate source that runs Scan kernels over every window, on CPUs and cards alike. While the caller picks hits from
 * one wave, the devices already scan the next. In a fast search, the {@link GaplessFilter} takes the place of the bounds
 * for the queries and targets that suit it.
 */
public final class DatabaseScan implements CandidateSource {
    private static final long MOST_VALUES = 1L << 23;
    private static final long MOST_RESIDUES = 24L << 20;

    /** One group of vector lanes holds about this many residues of primers or adapters. */
    private static final long TINY_RESIDUES = 1024;

    /** A wave has at most this many residues for each card, and this share of the card's memory. */
    private static final long CARD_RESIDUES = 256L << 20;

    private static final int CARD_SHARE = 16;

    /** A card lists this many windows for each hit wanted, so that a second scan is rarely needed, and at least so many. */
    private static final long LISTED_A_HIT = 16;

    private static final long FEWEST_LISTED = 4096;

    /** A card lists up to one in so many windows by their gapless scores, which is several times more than usually pass. */
    private static final int LISTED_GAPLESS = 8;

    /** Queries with spans up to this share their windows, which are then as short as windows get. */
    static final int SHORT_SPAN = 255;

    private final Engine engine;
    private final SearchPlan plan;
    private final Database database;
    private final List<SearchQuery> queries;
    private final LongConsumer progress;
    private final Scheduler scheduler;
    private final ScanTasks allQueries;
    private final GaplessFilter filter;
    private final Rescorer rescorer;
    private final DatabasePass pass;

    /** What is left to queue of the chunk that was read last. */
    private final List<Unscanned> unscanned = new ArrayList<>();

    private @Nullable Queued current;
    private @Nullable Queued upcoming;
    private long rescoredCells;
    private long lettersRead;
    private int chunksRead;

    /** For each query, the lowest score that can pass, by what has been read. */
    private int[] floors = {};

    private boolean bounding;

    /** A wave whose tasks have been queued, with the gapless scores that it picks from, and the cards' parts of both. */
    private record Queued(Wave wave, Wave gapless, List<CardWave> cards, long cells) {
        void cancel() {
            wave.cancel();
            gapless.cancel();
        }
    }

    /** The tasks of a wave that run the same pass, while they are being queued. */
    private final class Filling {
        final Wave wave = new Wave(queries.size());
        final List<CardWave> cards = scheduler.cards().stream()
                .map(card -> new CardWave(scheduler, card, plan.scoring()))
                .toList();

        /** The windows that were dealt to cards. */
        long kept;
    }

    /** A chunk's windows for some of the queries, from the first that has not been queued; kept if there are cards. */
    private record Unscanned(
            ScanTasks tasks,
            TargetWindows windows,
            @Nullable KeptWindows kept,
            int first,
            boolean gapless) {}

    public DatabaseScan(
            Engine engine, SearchPlan plan, Database database, List<SearchQuery> queries, LongConsumer progress) {
        this.engine = engine;
        this.plan = plan;
        bounding = plan.prunes();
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
            scheduler = engine.scheduler(
                    Shape.SCAN, plan.recurrence(), (long) plan.cells(letters, database.estimatedResidues()));
        } catch (RuntimeException failure) {
            pass.close();
            throw failure;
        }
        allQueries = new ScanTasks(engine, scheduler, plan.scoring(), queries);
        filter = new GaplessFilter(plan, queries);
        rescorer = new Rescorer(engine, scheduler, plan, queries);
    }

    @Override
    public String name() {
        return filter.filtered().isEmpty() ? "bound" : "gapless";
    }

    @Override
    public boolean hasNext() {
        return upcoming != null || hasUnscanned();
    }

    /** The wave after this one is queued in the background. */
    @Override
    public Wave next() {
        bounding &= current == null || rescoredCells <= engine.hostChoices().mostRescored() * current.cells();
        rescoredCells = 0;
        current = upcoming != null ? upcoming : queueWave();
        upcoming = null;
        scheduler.promoteBackground();
        upcoming = hasUnscanned() ? queueWave() : null;
        return current.wave();
    }

    @Override
    public void rescore(List<List<Candidate>> candidates) {
        rescoredCells +=
                rescorer.rescore(candidates, Objects.requireNonNull(current).cards());
    }

    @Override
    public long lettersRead() {
        return lettersRead;
    }

    private boolean hasUnscanned() {
        return !unscanned.isEmpty() || pass.hasNext();
    }

    private Queued queueWave() {
        List<Device> cards = scheduler.cards();
        Filling bounds = new Filling();
        Filling gapless = new Filling();
        List<CardWave> onCards = new ArrayList<>(bounds.cards);
        onCards.addAll(gapless.cards);
        // From here on, closing cancels this wave's tasks.
        upcoming = new Queued(bounds.wave, gapless.wave, onCards, 0);
        long mostValues = Math.min(MOST_VALUES, engine.memory() / 128);
        long mostCells = mostResidues(cards) * Math.max(1, allQueries.rows());
        long cells = 0;
        while (bounds.wave.pairs() + gapless.wave.pairs() + gapless.kept / LISTED_GAPLESS * allQueries.forms()
                        <= mostValues
                && cells <= mostCells
                && hasUnscanned()) {
            if (unscanned.isEmpty()) {
                cutIntoWindows(pass.next(), !cards.isEmpty());
            } else {
                cells += queueSlice(unscanned.get(0).gapless() ? gapless : bounds, unscanned.remove(0));
            }
        }
        int listed = (int) Math.max(request().wanted(), gapless.kept / LISTED_GAPLESS / Math.max(1, cards.size()));
        bounds.cards.forEach(card -> card.submit(bounds.wave, request(), progress));
        gapless.cards.forEach(card -> card.submit(gapless.wave, filter.request(listed), progress));
        filter.addSurvivors(gapless.wave, bounds.wave);
        return new Queued(bounds.wave, gapless.wave, onCards, cells);
    }

    /** Cards get long waves, unless the database is still being read for the first time and they would wait for it. */
    private long mostResidues(List<Device> cards) {
        if (cards.isEmpty()) {
            return Math.min(MOST_RESIDUES, engine.memory() / 32);
        }
        long each = database.size().isPresent() ? CARD_RESIDUES : MOST_RESIDUES;
        for (Device card : cards) {
            each = Math.min(each, card.info().memory() / CARD_SHARE);
        }
        return Math.min(each * cards.size(), engine.memory() / 16);
    }

    private ScanTask.Request request() {
        long fewest = Math.min(FEWEST_LISTED, engine.memory() / 128 / allQueries.forms());
        return new ScanTask.Request(
                plan.scoring(),
                plan.recurrence(),
                floors,
                (int) Math.min(Integer.MAX_VALUE, Math.max(fewest, LISTED_A_HIT * plan.top())),
                bounding);
    }

    private void cutIntoWindows(Chunk chunk, boolean forCards) {
        if (lettersRead == 0 && (isTiny(chunk) || mostTargetsAreHits(chunk))) {
            bounding = false;
        }
        lettersRead += chunk.block().residues();
        if (Integer.bitCount(chunksRead) <= 1) {
            floors = new int[queries.size()];
            for (SearchQuery query : queries) {
                floors[query.index()] =
                        HitLimits.of(plan, query, database, lettersRead, false).lowestScore();
            }
        }
        int count = chunk.block().count();
        int unfiltered = filter.filtered().isEmpty() ? count : filter.longTargets(chunk);
        if (unfiltered > 0) {
            Chunk some = chunk.slice(0, unfiltered);
            cutIntoWindows(some, TargetWindows.residues(some, plan), queries, false, forCards);
        }
        if (unfiltered < count) {
            Chunk rest = chunk.slice(unfiltered, count);
            SequenceBlock whole = TargetWindows.residues(rest, plan);
            cutIntoWindows(rest, whole, filter.filtered(), true, forCards);
            cutIntoWindows(rest, whole, filter.others(), false, forCards);
        }
        chunksRead++;
    }

    /** For the gapless pass no target is cut, since each that passes is rescored whole. */
    private void cutIntoWindows(
            Chunk chunk, SequenceBlock whole, List<SearchQuery> some, boolean gapless, boolean forCards) {
        boolean hasLongTargets = !gapless && TargetWindows.hasLongTargets(whole);
        for (ScanTasks tasks : classes(some, hasLongTargets)) {
            LongSupplier span = gapless ? () -> Integer.MAX_VALUE : tasks::span;
            KeptWindows kept = null;
            if (forCards) {
                long overlap = hasLongTargets ? KeptWindows.overlap(tasks.span()) : Integer.MAX_VALUE;
                kept = new KeptWindows(database, plan.alphabets().target(), chunk, chunksRead, whole, overlap);
            }
            TargetWindows windows = kept != null
                    ? kept.windows()
                    : new TargetWindows(chunk, whole, span, ScanTasks.LANES * scheduler.slots());
            if (windows.block().count() > 0) {
                tasks.requireRange(windows.block().length(0));
                unscanned.add(new Unscanned(tasks, windows, kept, 0, gapless));
            }
        }
    }

    /** Some queries as one class, or in classes whose spans differ by less than twofold, so that short queries get short windows. */
    private List<ScanTasks> classes(List<SearchQuery> some, boolean bySpan) {
        Map<Long, List<SearchQuery>> classes = new TreeMap<>();
        for (SearchQuery query : some) {
            long key = bySpan ? -Long.highestOneBit(query.span() | SHORT_SPAN) : 0;
            classes.computeIfAbsent(key, unused -> new ArrayList<>()).add(query);
        }
        return classes.values().stream()
                .map(alike -> new ScanTasks(engine, scheduler, plan.scoring(), alike))
                .toList();
    }

    /** Queues the next windows, and returns their cells. */
    private long queueSlice(Filling into, Unscanned rest) {
        ScanTask.Request request = rest.gapless() ? filter.request(Integer.MAX_VALUE) : request();
        ScanTasks tasks = rest.tasks();
        SequenceBlock block = rest.windows().block();
        int from = rest.first();
        int to = from + 1;
        KeptWindows kept = rest.kept();
        if (ScanTasks.needsLongPairRoute(block.length(from), block.residues())
                && plan.frameshiftCost() == 0
                && !tasks.hasProfiles()) {
            tasks.scoreAsLongPairs(into.wave, rest.windows(), from, request);
            progress.accept(tasks.rows() * block.length(from));
        } else if (kept != null && !into.cards.isEmpty()) {
            kept.deal(from, tasks.queries(), into.cards);
            into.kept += block.count() - from;
            return Math.max(1, tasks.rows()) * block.residues();
        } else {
            to = tasks.sliceEnd(block, from, block.residues());
            tasks.submit(into.wave, rest.windows(), from, to, request, progress);
        }
        long cells = 0;
        for (int window = from; window < to; window++) {
            cells += Math.max(1, tasks.rows()) * block.length(window);
        }
        if (to < block.count()) {
            unscanned.add(0, new Unscanned(tasks, rest.windows(), kept, to, rest.gapless()));
        }
        return cells;
    }

    /** True if the database is so small that scoring all of it exactly costs no more than setting up a rescoring. */
    private boolean isTiny(Chunk chunk) {
        return Math.max(chunk.block().residues(), database.estimatedResidues()) <= TINY_RESIDUES;
    }

    /** True if so many targets will be reported that the bounding pass would save nothing. */
    private boolean mostTargetsAreHits(Chunk chunk) {
        SequenceBlock block = chunk.block();
        double targets = (double) block.count() * database.estimatedResidues() / (block.residues() + 1);
        return plan.top() > targets / 8
                && block.count() > ScanTasks.LANES
                && HitLimits.of(plan, queries.get(0), database, 0, false).lowestScore() <= 1;
    }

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
