package org.swale.longpair;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.FutureTask;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Strand;
import org.swale.alignment.Strands;
import org.swale.device.Shape;
import org.swale.device.shape.tile.TileKernel;
import org.swale.longpair.bound.BandedLowerBound;
import org.swale.longpair.bound.Seeds;
import org.swale.longpair.checkpoint.CheckpointSink;
import org.swale.longpair.matrix.Anchor;
import org.swale.longpair.matrix.BarredPairs;
import org.swale.longpair.matrix.PackedBorder;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepRunner;
import org.swale.longpair.sweep.SweepState;
import org.swale.longpair.trace.SpeculativeTrace;
import org.swale.longpair.trace.WatermanEggert;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Progress;

/** The stages for one pair: a bound from a guessed path, the sweep for the best end, and the path back from there. */
final class PairRun {
    private static final long DEFAULT_MEMORY = 512L << 20;
    /** The most rows, and columns, that a square matrix saves. Tracing then recomputes a few percent of its cells. */
    private static final long MOST_LINES = 64;

    private static final long WIDE_BAND_TILES = 32;

    private final Engine engine;
    private final TileSizes sizes;
    private final Map<Strand, PairMatrix> matrices = new EnumMap<>(Strand.class);

    private final long memory;
    private int bound;
    private long prunedCells;

    /** Refuses a pair whose scores could overflow. */
    PairRun(Engine engine, TileSizes sizes, byte[] query, byte[] target, Scoring scoring, Ends ends, Strands strands) {
        scoring.requireRange(query.length, target.length, ends.floored());
        this.engine = engine;
        this.sizes = sizes;
        for (Strand strand : strands.list()) {
            byte[] codes = strand == Strand.PLUS ? target : Alphabet.reverseComplement(target);
            matrices.put(strand, new PairMatrix(query, codes, scoring, ends, BarredPairs.NONE));
        }

        memory = Math.min(engine.memory(DEFAULT_MEMORY), Runtime.getRuntime().maxMemory() / 2);
        bound = ScalarAligner.UNREACHABLE;
    }

    private Scheduler scheduler() {
        return engine.scheduler(Shape.TILE, cells());
    }

    long cells() {
        return matrices.size() * matrices.values().iterator().next().cells();
    }

    long prunedCells() {
        return prunedCells;
    }

    /** Raises the bound from chains of exact matches, unless a sequence is too short for a bound to pay. */
    void seed() {
        PairMatrix any = matrices.values().iterator().next();
        if (sizes.gainsFromBound(any.rows(), any.columns())) {
            engine.listener().progress(new Progress("seeding", 0, 0, 0));
            FutureTask<List<List<Anchor>>> chains = new FutureTask<>(
                    () -> matrices.values().stream().map(Seeds::chain).toList());
            if (engine.threads() > 1) {
                SpeculativeTrace.daemon(chains).start();
                tilesPerCall(); // starts the devices meanwhile
            }
            chains.run();
            Iterator<List<Anchor>> each = Scheduler.await(chains).iterator();
            matrices.keySet().forEach(strand -> follow(strand, each.next()));
        }
    }

    private int tilesPerCall() {
        return Scheduler.await(scheduler().submit(Shape.TILE, TileKernel::tilesPerCall));
    }

    /** Raises the bound to the best score near a chain of anchors. */
    void follow(Strand strand, List<Anchor> chain) {
        PairMatrix matrix = matrices.get(strand);
        if (matrix != null) {
            bound = Math.max(bound, BandedLowerBound.bound(matrix, chain, scheduler(), sizes));
        }
    }

    /** The optimal alignment. */
    Alignment best(Depth depth, boolean prune, CheckpointSink saves) {
        boolean traced = depth.compareTo(Depth.START) >= 0;
        Alignment best = null;
        for (Map.Entry<Strand, PairMatrix> entry : matrices.entrySet()) {
            Strand strand = entry.getKey();
            PairMatrix matrix = entry.getValue();
            Cell end = matrix.bestOnEdges();
            SavedBlocks blocks = new SavedBlocks(matrix.whole(), TileGrid.UNCUT, 0);
            if (matrix.cells() > 0) {
                // Where a path may end anywhere, the empty one wins every tie at 0.
                int least = end.score() + (matrix.ends().end() == Ends.Free.ANYWHERE ? 1 : 0);
                Sweep.Purpose purpose = prune ? Sweep.Purpose.BEST_END : Sweep.Purpose.EVERY_CELL;
                blocks = sweep(strand, matrix, purpose, least, traced ? savedBytes(matrix) : 0, saves);
                end = blocks.best(end);
            }
            if (end.score() >= bound) {
                Alignment found = traced
                        ? new SpeculativeTrace(matrix, blocks, scheduler(), sizes, memory / 4)
                                .from(end, engine.listener())
                        : Alignment.between(end.score(), 0, end.row(), 0, end.column(), Cigar.EMPTY);
                best = on(strand, found, matrix);
                bound = end.score() + 1;
            }
        }
        return Objects.requireNonNull(best, "a bound is the score of a real path");
    }

    /** At most {@code count} local alignments, best first, of at least {@code floor}; at a floor of 1, the empty one if nothing scores. */
    List<Alignment> several(int count, int floor, CheckpointSink saves) {
        Map<Strand, WatermanEggert> strands = new EnumMap<>(Strand.class);
        matrices.forEach((strand, matrix) -> {
            if (matrix.cells() > 0) {
                long bytes = savedBytes(matrix) / matrices.size();
                SavedBlocks blocks = sweep(strand, matrix, Sweep.Purpose.EACH_BLOCK, 1, bytes, saves);
                strands.put(strand, new WatermanEggert(matrix, blocks, scheduler(), engine.listener()));
            }
        });
        List<Alignment> found = new ArrayList<>();
        PairMatrix any = matrices.values().iterator().next();
        while (found.size() < count) {
            Map.Entry<Strand, WatermanEggert> best = null;
            for (Map.Entry<Strand, WatermanEggert> entry : strands.entrySet()) {
                if (entry.getValue().end().score()
                        > (best == null ? floor - 1 : best.getValue().end().score())) {
                    best = entry;
                }
            }
            if (best == null) {
                break;
            }
            found.add(on(best.getKey(), best.getValue().take(sizes, memory / 4), any));
        }
        return found.isEmpty() && floor == 1
                ? List.of(on(matrices.keySet().iterator().next(), Alignment.EMPTY, any))
                : found;
    }

    private static Alignment on(Strand strand, Alignment alignment, PairMatrix matrix) {
        return strand == Strand.PLUS ? alignment : alignment.onMinusStrand(matrix.columns());
    }

    /** The memory for the borders of the first sweep; the rest is for the blocks that are computed again. */
    private long savedBytes(PairMatrix matrix) {
        long line = PackedBorder.bytesPerCell(matrix.scoring()) * ((long) matrix.rows() + matrix.columns());
        return Math.max(1, Math.min(memory / 4 * 3, MOST_LINES * line));
    }

    private SavedBlocks sweep(
            Strand strand, PairMatrix matrix, Sweep.Purpose purpose, int least, long bytes, CheckpointSink saves) {
        CheckpointSink.Saved saved = saves.resume(strand, matrix);
        SweepState state;
        if (saved != null) {
            state = saved.state();
            bound = Math.max(bound, saved.bound());
        } else {
            Region whole = matrix.whole();

            int perCall = tilesPerCall();
            // A card that takes chains is filled by the stripes of large tiles, and needs no small ones.
            boolean chains = Scheduler.await(scheduler().submit(Shape.TILE, TileKernel::wavefrontRows)) > 0;
            int workers = scheduler().slots() * (chains ? 1 : perCall);
            // Larger tiles halve the cost of borders and calls on a CPU, but prune a narrow band too coarsely.
            long band = (long) Math.min(whole.rows(), whole.columns())
                    - Math.max(0, bound)
                            / Math.max(1, matrix.scoring().substitutions().max());
            boolean larger = perCall == 1 && band > WIDE_BAND_TILES * sizes.largestTile();
            TileGrid grid = TileGrid.forWorkers(whole, workers, larger ? sizes.withLargerTiles() : sizes);
            state = SweepState.start(matrix, whole, bytes == 0 ? grid : grid.saving(whole, matrix.scoring(), bytes));
        }
        Sweep sweep = new Sweep(matrix, state, purpose, Math.max(least, bound));
        String stage = strand == Strand.PLUS ? "scoring" : "scoring minus strand";
        Runnable tick = () -> {
            engine.listener().progress(sweep.progress(stage));
            saves.offer(strand, sweep, bound);
        };
        tick.run();
        SweepRunner.run(scheduler(), sweep, tick);
        tick.run();
        prunedCells += sweep.prunedCells();
        return sweep.blocks();
    }
}
