package org.swale.device.backend.java.batch;

import java.util.Arrays;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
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

    /** A mask that clears the first lane. */
    private static final short[] LATER_LANES = new short[LANES];

    static {
        Arrays.fill(LATER_LANES, 1, LANES, (short) -1);
    }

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

    /** Under a floor, an insertion seldom outlives three lanes, so three shifted loads take the place of the scan. */
    @Override
    int handOn(int entering, int top) {
        if (floor != 0 || withinLane > Short.MAX_VALUE / 4) {
            return super.handOn(entering, top);
        }
        short[] all = cells;
        int acrossLane = withinLane + extend;
        int peak = ShortVector.fromArray(SPECIES, all, peakAt).reduceLanes(VectorOperators.MAX);
        if (peak - open - extend > 2 * acrossLane + withinLane) {
            return super.handOn(entering, top);
        }
        ShortVector across = ShortVector.broadcast(SPECIES, (short) acrossLane);
        ShortVector enteredBefore = EXACT.cast(ShortVector.fromArray(SPECIES, all, leavingAt - 3))
                .sub(across)
                .max(ShortVector.fromArray(SPECIES, all, leavingAt - 2));
        ShortVector lastRows = EXACT.cast(ShortVector.fromArray(SPECIES, all, entering - LANES - 1))
                .and(ShortVector.fromArray(SPECIES, LATER_LANES, 0));
        EXACT.cast(enteredBefore.sub(across).max(ShortVector.fromArray(SPECIES, all, leavingAt - 1)))
                .intoArray(all, entering);
        EXACT.cast(enteredBefore
                        .sub(ShortVector.broadcast(SPECIES, (short) withinLane))
                        .max(lastRows))
                .intoArray(all, diagonalAt);
        return peak;
    }
}
