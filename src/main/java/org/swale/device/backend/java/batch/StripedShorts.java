package org.swale.device.backend.java.batch;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.shape.batch.BatchWork;

/** Striped pairs in 16-bit cells. Java 17 has no saturating addition, so they stop short of both limits. */
final class StripedShorts extends StripedPairs {
    /** The largest change of a score in one step that these cells leave room for. */
    static final int STEP = 500;

    private static final VectorSpecies<Short> SPECIES = ShortVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** A cast to this tells the compiler which vectors it has; where it must guess, it may box them. */
    private static final Class<? extends ShortVector> EXACT =
            ShortVector.zero(SPECIES).getClass();

    private final VectorBatch.Scratch scratch;
    private short[] cells;

    StripedShorts(BatchWork work, VectorBatch.Scratch scratch, int blockBytes) {
        super(work, LANES, Short.MIN_VALUE + 3 * STEP, Short.MAX_VALUE - STEP, blockBytes / Short.BYTES);
        this.scratch = scratch;
        cells = scratch.shorts(0);
    }

    @Override
    void reserve(int count) {
        cells = scratch.shorts(count);
    }

    @Override
    void copy(int from, int to, int count) {
        System.arraycopy(cells, from, cells, to, count);
    }

    @Override
    int get(int index) {
        return cells[index];
    }

    @Override
    void set(int index, int value) {
        cells[index] = (short) value;
    }

    @Override
    void pass(int left, int here, int scores) {
        short[] all = cells;
        ShortVector least = ShortVector.broadcast(SPECIES, (short) floor);
        ShortVector extending = ShortVector.broadcast(SPECIES, (short) extend);
        ShortVector firstGap = ShortVector.broadcast(SPECIES, (short) (open + extend));
        ShortVector diagonal = ShortVector.fromArray(SPECIES, all, diagonalAt);
        ShortVector inserted = ShortVector.fromArray(SPECIES, all, left + height);
        ShortVector f = least;
        ShortVector peak = least;
        for (int i = 0; i < height; i += LANES) {
            ShortVector e = ShortVector.fromArray(SPECIES, all, deletionsAt + i);
            ShortVector h = EXACT.cast(diagonal)
                    .add(ShortVector.fromArray(SPECIES, all, scores + i))
                    .max(least)
                    .max(e);
            diagonal = ShortVector.fromArray(SPECIES, all, left + i).max(inserted);
            inserted = EXACT.cast(inserted).sub(extending).max(least);
            peak = EXACT.cast(peak).max(h);
            EXACT.cast(h.max(f)).intoArray(all, here + i);
            h = h.sub(firstGap);
            EXACT.cast(e.sub(extending).max(h)).intoArray(all, deletionsAt + i);
            f = EXACT.cast(f).sub(extending).max(h);
        }
        EXACT.cast(f).intoArray(all, leavingAt);
        EXACT.cast(peak).intoArray(all, peakAt);
    }
}
