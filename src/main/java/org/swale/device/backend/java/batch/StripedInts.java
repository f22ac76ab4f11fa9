package org.swale.device.backend.java.batch;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;

/** Striped pairs in 32-bit cells. The loop is that of {@link StripedShorts}: a shared one would box its vectors. */
final class StripedInts extends StripedPairs {
    private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** A cast to this tells the compiler which vectors it has; where it must guess, it may box them. */
    private static final Class<? extends IntVector> EXACT =
            IntVector.zero(SPECIES).getClass();

    private int[] cells = new int[0];

    StripedInts(BatchWork work, int blockBytes) {
        super(work, LANES, -Scoring.MAX_SCORE - 10 * Scoring.MAX_COST, Integer.MAX_VALUE, blockBytes / Integer.BYTES);
    }

    @Override
    void reserve(int count) {
        cells = count <= cells.length ? cells : new int[count];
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
        cells[index] = value;
    }

    @Override
    void pass(int left, int here, int scores) {
        int[] all = cells;
        IntVector diagonal = IntVector.fromArray(SPECIES, all, diagonalAt);
        IntVector inserted = IntVector.fromArray(SPECIES, all, left + height);
        IntVector f = IntVector.broadcast(SPECIES, floor);
        IntVector peak = f;
        for (int i = 0; i < height; i += LANES) {
            IntVector e = IntVector.fromArray(SPECIES, all, deletionsAt + i);
            IntVector h = EXACT.cast(diagonal)
                    .add(IntVector.fromArray(SPECIES, all, scores + i))
                    .max(floor)
                    .max(e);
            diagonal = IntVector.fromArray(SPECIES, all, left + i).max(inserted);
            inserted = EXACT.cast(inserted).sub(extend).max(floor);
            peak = EXACT.cast(peak).max(h);
            EXACT.cast(h.max(f)).intoArray(all, here + i);
            h = h.sub(open + extend);
            EXACT.cast(e.sub(extend).max(h)).intoArray(all, deletionsAt + i);
            f = EXACT.cast(f).sub(extend).max(h);
        }
        EXACT.cast(f).intoArray(all, leavingAt);
        EXACT.cast(peak).intoArray(all, peakAt);
    }
}
