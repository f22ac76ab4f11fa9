package org.swale.longpair;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Strand;
import org.swale.alignment.Strands;
import org.swale.bound.Anchor;
import org.swale.longpair.bound.BandedLowerBound;
import org.swale.longpair.checkpoint.CheckpointSink;
import org.swale.longpair.matrix.BarredPairs;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.spread.Machines;
import org.swale.longpair.spread.SpreadStages;
import org.swale.longpair.stages.LocalStages;
import org.swale.longpair.stages.Stages;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepState;
import org.swale.longpair.trace.WatermanEggert;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Progress;

/** The stages for one pair: a bound from a guessed path, the sweep for the best end, and the path back from there. */
final class PairRun implements AutoCloseable {
    private final Engine engine;
    private final TileSizes sizes;
    private final Map<Strand, PairMatrix> matrices = new EnumMap<>(Strand.class);
    private final LocalStages local;
    private Stages stages;
    private int bound = ScalarAligner.UNREACHABLE;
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
        local = new LocalStages(engine, sizes, cells());
        stages = local;
    }

    /** Has a cluster compute the stages. The run must then be closed. */
    void spreadOver(Machines cluster) {
        stages = new SpreadStages(cluster, engine, sizes);
    }

    @Override
    public void close() {
        stages.close();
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
            bound = Math.max(bound, stages.seededBound(matrices.values()));
        }
    }

    /** Raises the bound to the best score near a chain of anchors, if the chain by itself already beats the bound. */
    void follow(Strand strand, List<Anchor> chain) {
        PairMatrix matrix = matrices.get(strand);
        if (matrix != null && BandedLowerBound.chainScore(matrix, chain) > bound) {
            bound = Math.max(bound, stages.boundAlong(matrix, chain));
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
                blocks = sweep(strand, matrix, purpose, least, traced ? stages.savedBytes(matrix) : 0, saves);
                end = blocks.best(end);
            }
            if (end.score() >= bound) {
                Alignment found = traced
                        ? stages.trace(matrix, blocks, end)
                        : Alignment.between(end.score(), 0, end.row(), 0, end.column(), Cigar.EMPTY);
                best = on(strand, found, matrix);
                bound = end.score() + 1;
            }
        }
        return Objects.requireNonNull(best, "a bound is the score of a real path");
    }

    /** At most {@code count} of the wanted local alignments, best first; at a floor of 1, the empty one if there is none. */
    List<Alignment> several(int count, Wanted wanted, CheckpointSink saves) {
        int floor = wanted.floor();
        Map<Strand, WatermanEggert> strands = new EnumMap<>(Strand.class);
        matrices.forEach((strand, matrix) -> {
            if (matrix.cells() > 0) {
                long bytes = stages.savedBytes(matrix) / matrices.size();
                SavedBlocks blocks = sweep(strand, matrix, Sweep.Purpose.EACH_BLOCK, 1, bytes, saves);
                strands.put(strand, new WatermanEggert(matrix, blocks, local.scheduler(), engine.listener()));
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
            Alignment next = on(best.getKey(), best.getValue().take(sizes, local.tracingBytes()), any);
            if (wanted.test().test(next)) {
                found.add(next);
            }
        }
        return found.isEmpty() && floor == 1
                ? List.of(on(matrices.keySet().iterator().next(), Alignment.EMPTY, any))
                : found;
    }

    private static Alignment on(Strand strand, Alignment alignment, PairMatrix matrix) {
        return strand == Strand.PLUS ? alignment : alignment.onMinusStrand(matrix.columns());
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
            TileGrid grid = stages.tiles(matrix, purpose, bound);
            state = SweepState.start(matrix, whole, bytes == 0 ? grid : grid.saving(whole, matrix.scoring(), bytes));
        }
        String name = strand == Strand.PLUS ? "scoring" : "scoring minus strand";
        prunedCells += stages.sweep(matrix, state, purpose, Math.max(least, bound), name, (progress, snapshot) -> {
            engine.listener().progress(progress);
            saves.offer(strand, snapshot, bound);
        });
        return state.blocks();
    }
}
