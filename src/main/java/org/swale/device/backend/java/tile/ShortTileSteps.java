package org.swale.device.backend.java.tile;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** Tile steps in 16-bit cells. */
final class ShortTileSteps extends TileSteps {
    private static final VectorSpecies<Short> SPECIES = ShortVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final Class<? extends ShortVector> EXACT =
            ShortVector.zero(SPECIES).getClass();

    private short[] cells = new short[0];

    ShortTileSteps() {
        super(LANES);
    }

    @Override
    void reserve(int count) {
        cells = cells.length >= count ? cells : new short[count];
    }

    @Override
    void narrow(int[] values, int from, int count, int at, int step) {
        for (int i = 0; i < count; i++) {
            cells[at + i * step] = (short) values[from + i];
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
        short[] all = cells;
        int second = Math.min(first + 1, codes - 1);
        int third = Math.min(first + 2, codes - 1);
        int fourth = Math.min(first + 3, codes - 1);
        ShortVector wanted = EXACT.cast(ShortVector.fromArray(SPECIES, all, target));
        VectorMask<Short> isFirst = wanted.eq((short) first);
        VectorMask<Short> isSecond = wanted.eq((short) second);
        VectorMask<Short> isThird = wanted.eq((short) third);
        VectorMask<Short> isFourth = wanted.eq((short) fourth);
        for (int row = stripeAt + rowCells; row < end; row += rowCells) {
            ShortVector score = EXACT.cast(ShortVector.fromArray(SPECIES, all, row + to))
                    .blend(EXACT.cast(ShortVector.fromArray(SPECIES, all, row + (2 + first) * LANES)), isFirst)
                    .blend(EXACT.cast(ShortVector.fromArray(SPECIES, all, row + (2 + second) * LANES)), isSecond)
                    .blend(EXACT.cast(ShortVector.fromArray(SPECIES, all, row + (2 + third) * LANES)), isThird)
                    .blend(EXACT.cast(ShortVector.fromArray(SPECIES, all, row + (2 + fourth) * LANES)), isFourth);
            EXACT.cast(score).intoArray(all, row + to);
        }
    }

    @Override
    void fill(int at, int end) {
        short[] all = cells;
        boolean compares = codes == 0;
        ShortVector same = EXACT.cast(ShortVector.broadcast(SPECIES, (short) match));
        ShortVector other = EXACT.cast(ShortVector.broadcast(SPECIES, (short) mismatch));
        ShortVector firstGap = ShortVector.broadcast(SPECIES, (short) costs.firstGap());
        ShortVector extend = ShortVector.broadcast(SPECIES, (short) costs.extend());
        ShortVector floor = ShortVector.broadcast(SPECIES, (short) costs.floor());
        ShortVector h0 = EXACT.cast(ShortVector.fromArray(SPECIES, all, at));
        ShortVector h1 = EXACT.cast(ShortVector.fromArray(SPECIES, all, at + stride));
        ShortVector f0 = EXACT.cast(ShortVector.fromArray(SPECIES, all, at + 2 * stride));
        ShortVector f1 = EXACT.cast(ShortVector.fromArray(SPECIES, all, at + 3 * stride));
        ShortVector peak = EXACT.cast(ShortVector.fromArray(SPECIES, all, at + 4 * stride));
        ShortVector target0 = EXACT.cast(ShortVector.fromArray(SPECIES, all, at + 5 * stride));
        ShortVector target1 = EXACT.cast(ShortVector.fromArray(SPECIES, all, at + 6 * stride));
        ShortVector corner = EXACT.cast(ShortVector.fromArray(SPECIES, all, stripeAt));
        EXACT.cast(h1).intoArray(all, stripeAt);
        for (int row = stripeAt + rowCells; row < end; row += rowCells) {
            ShortVector e = EXACT.cast(ShortVector.fromArray(SPECIES, all, row + LANES));
            ShortVector query = EXACT.cast(ShortVector.fromArray(SPECIES, all, row + 2 * LANES));
            ShortVector score0 = compares
                    ? other.blend(same, query.eq(target0))
                    : EXACT.cast(ShortVector.fromArray(SPECIES, all, row + toScores));
            ShortVector score1 = compares
                    ? other.blend(same, query.eq(target1))
                    : EXACT.cast(ShortVector.fromArray(SPECIES, all, row + toScores + LANES));
            h1 = EXACT.cast(h0).add(score1).max(floor).max(f1);
            h0 = EXACT.cast(corner).add(score0).max(floor).max(e).max(f0);
            corner = EXACT.cast(ShortVector.fromArray(SPECIES, all, row));
            ShortVector opened = h0.sub(firstGap);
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
