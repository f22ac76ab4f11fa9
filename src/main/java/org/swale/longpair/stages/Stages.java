package org.swale.longpair.stages;

import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.bound.Anchor;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepState;
import org.swale.support.Progress;

/** Computes one pair's bound, sweeps and path, on this machine or on a cluster. Each call waits for its result. */
public interface Stages extends AutoCloseable {
    /** Hears often how far a sweep has come, and may ask for a copy of its state. */
    interface Watcher extends BiConsumer<Progress, Supplier<SweepState>> {}

    /** The best score near a chain of exact matches, over a pair's matrices. */
    int seededBound(Collection<PairMatrix> matrices);

    /** The best score near a chain of anchors. */
    int boundAlong(PairMatrix matrix, List<Anchor> chain);

    /** The tiles for a sweep of a whole matrix, as one block. */
    TileGrid tiles(PairMatrix matrix, Sweep.Purpose purpose, int bound);

    /** The memory for the borders that a sweep of a whole matrix saves. */
    long savedBytes(PairMatrix matrix);

    /**
     * Finishes a sweep of a whole matrix, which fills in the state's blocks.
     *
     * @param name the stage that progress reports name
     * @return the number of cells pruned
     */
    long sweep(PairMatrix matrix, SweepState state, Sweep.Purpose purpose, int bound, String name, Watcher watcher);

    /** The alignment that ends at a cell. */
    Alignment trace(PairMatrix matrix, SavedBlocks blocks, Cell end);

    @Override
    default void close() {}
}
