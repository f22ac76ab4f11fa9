package org.swale.longpair.spread;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Ends;
import org.swale.device.shape.tile.Border;
import org.swale.longpair.matrix.BarredPairs;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.stages.LocalStages;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;

/** A machine's copy of a matrix, which also keeps the bottom borders of the ranges that the machine owns. Thread-safe. */
final class SharedMatrix implements Serializable {
    private static final long serialVersionUID = 1;

    /** A range's bottom borders after some steps. */
    @SuppressWarnings("ArrayRecordComponent") // nobody writes to the borders
    record Kept(int stepsDone, @Nullable Border[] bottoms) {}

    private final byte[] query;
    private final byte[] target;
    private final Scoring scoring;
    private final Ends ends;
    private final TileSizes sizes;
    private transient @Nullable Map<Integer, Kept> byRange;

    SharedMatrix(PairMatrix matrix, TileSizes sizes) {
        query = matrix.query();
        target = matrix.target();
        scoring = matrix.scoring();
        ends = matrix.ends();
        this.sizes = sizes;
    }

    PairMatrix matrix() {
        return new PairMatrix(query, target, scoring, ends, BarredPairs.NONE);
    }

    TileSizes sizes() {
        return sizes;
    }

    LocalStages stages(Engine engine) {
        return new LocalStages(engine, sizes, matrix().cells());
    }

    /** Removes and returns what was last kept of a range. */
    synchronized @Nullable Kept take(int range) {
        return byRange == null ? null : byRange.remove(range);
    }

    synchronized void keep(int range, Kept kept) {
        if (byRange == null) {
            byRange = new HashMap<>();
        }
        byRange.put(range, kept);
    }
}
