package org.swale.device.backend.java.tile;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** Tile steps in 32-bit cells. */
final class IntTileSteps extends TileSteps {
    private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final Class<? extends IntVector> EXACT =
            IntVector.zero(SPECIES).getClass();

    private int[] cells = new int[0];

    IntTileSteps() {
        super(LANES);
    }

    @Override
    void reserve(int count) {
        cells = cells.length >= count ? cells : new int[count];
    }

    @Override
    void narrow(int[] values, int from, int count, int at, int step) {
        for (int i = 0; i < count; i++) {
            cells[at + i * step] = values[from + i];
        }
    }

    @Override
    void widen(int at, int step, int[] values, int to, int count) {
        for (int i = 0; i < count; i++) {
            values[to + i] = cells[at + i * step];
        }
    }

    @Override
    void copy(int from, int to, int count) {
        System.arraycopy(cells, from, cells, to, count);
    }

    @Override
    void lookUpFour(int target, int first, int to, int end) {
        int[] all = cells;
        int second = Math.min(first + 1, codes - 1);
        int third = Math.min(first + 2, codes - 1);
        int fourth = Math.min(first + 3, codes - 1);
        IntVector wanted = EXACT.cast(IntVector.fromArray(SPECIES, all, target));
        VectorMask<Integer> isFirst = wanted.eq(first);
        VectorMask<Integer> isSecond = wanted.eq(second);
        VectorMask<Integer> isThird = wanted.eq(third);
        VectorMask<Integer> isFourth = wanted.eq(fourth);
        for (int row = stripeAt + rowCells; row < end; row += rowCells) {
            IntVector score = EXACT.cast(IntVector.fromArray(SPECIES, all, row + to))
                    .blend(EXACT.cast(IntVector.fromArray(SPECIES, all, row + (2 + first) * LANES)), isFirst)
                    .blend(EXACT.cast(IntVector.fromArray(SPECIES, all, row + (2 + second) * LANES)), isSecond)
                    .blend(EXACT.cast(IntVector.fromArray(SPECIES, all, row + (2 + third) * LANES)), isThird)
                    .blend(EXACT.cast(IntVector.fromArray(SPECIES, all, row + (2 + fourth) * LANES)), isFourth);
            EXACT.cast(score).intoArray(all, row + to);
        }
    }

    @Override
    void fill(int at, int end) {
        int[] all = cells;
        boolean compares = codes == 0;
        IntVector same = EXACT.cast(IntVector.broadcast(SPECIES, match));
        IntVector other = EXACT.cast(IntVector.broadcast(SPECIES, mismatch));
        IntVector firstGap = IntVector.broadcast(SPECIES, costs.firstGap());
        IntVector extend = IntVector.broadcast(SPECIES, costs.extend());
        IntVector floor = IntVector.broadcast(SPECIES, costs.floor());
        IntVector h0 = EXACT.cast(IntVector.fromArray(SPECIES, all, at));
        IntVector h1 = EXACT.cast(IntVector.fromArray(SPECIES, all, at + stride));
        IntVector f0 = EXACT.cast(IntVector.fromArray(SPECIES, all, at + 2 * stride));
        IntVector f1 = EXACT.cast(IntVector.fromArray(SPECIES, all, at + 3 * stride));
        IntVector peak = EXACT.cast(IntVector.fromArray(SPECIES, all, at + 4 * stride));
        IntVector target0 = EXACT.cast(IntVector.fromArray(SPECIES, all, at + 5 * stride));
        IntVector target1 = EXACT.cast(IntVector.fromArray(SPECIES, all, at + 6 * stride));
        IntVector corner = EXACT.cast(IntVector.fromArray(SPECIES, all, stripeAt));
        EXACT.cast(h1).intoArray(all, stripeAt);
        for (int row = stripeAt + rowCells; row < end; row += rowCells) {
            IntVector e = EXACT.cast(IntVector.fromArray(SPECIES, all, row + LANES));
            IntVector query = EXACT.cast(IntVector.fromArray(SPECIES, all, row + 2 * LANES));
            IntVector score0 = compares
                    ? other.blend(same, query.eq(target0))
                    : EXACT.cast(IntVector.fromArray(SPECIES, all, row + toScores));
            IntVector score1 = compares
                    ? other.blend(same, query.eq(target1))
                    : EXACT.cast(IntVector.fromArray(SPECIES, all, row + toScores + LANES));
            h1 = EXACT.cast(h0).add(score1).max(floor).max(f1);
            h0 = EXACT.cast(corner).add(score0).max(floor).max(e).max(f0);
            corner = EXACT.cast(IntVector.fromArray(SPECIES, all, row));
            IntVector opened = h0.sub(firstGap);
            e = e.sub(extend).max(opened);
            f0 = EXACT.cast(f0).sub(extend).max(opened);
            h1 = h1.max(e);
            opened = h1.sub(firstGap);
            f1 = EXACT.cast(f1).sub(extend).max(opened);
            peak = EXACT.cast(peak).max(h0.max(h1));
            EXACT.cast(h1).intoArray(all, row);
            EXACT.cast(e.sub(extend).max(opened)).intoArray(all, row + LANES);
        }
        EXACT.cast(h0).intoArray(all, at);
        EXACT.cast(h1).intoArray(all, at + stride);
        EXACT.cast(f0).intoArray(all, at + 2 * stride);
        EXACT.cast(f1).intoArray(all, at + 3 * stride);
        EXACT.cast(peak).intoArray(all, at + 4 * stride);
    }
}
