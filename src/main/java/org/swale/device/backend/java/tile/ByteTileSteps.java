package org.swale.device.backend.java.tile;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** Tile steps in 8-bit cells. */
final class ByteTileSteps extends TileSteps {
    private static final VectorSpecies<Byte> SPECIES = ByteVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final Class<? extends ByteVector> EXACT =
            ByteVector.zero(SPECIES).getClass();

    private byte[] cells = new byte[0];

    ByteTileSteps() {
        super(LANES);
    }

    @Override
    void reserve(int count) {
        cells = cells.length >= count ? cells : new byte[count];
    }

    @Override
    void narrow(int[] values, int from, int count, int at, int step) {
        for (int i = 0; i < count; i++) {
            cells[at + i * step] = (byte) values[from + i];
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
        byte[] all = cells;
        int second = Math.min(first + 1, codes - 1);
        int third = Math.min(first + 2, codes - 1);
        int fourth = Math.min(first + 3, codes - 1);
        ByteVector wanted = EXACT.cast(ByteVector.fromArray(SPECIES, all, target));
        VectorMask<Byte> isFirst = wanted.eq((byte) first);
        VectorMask<Byte> isSecond = wanted.eq((byte) second);
        VectorMask<Byte> isThird = wanted.eq((byte) third);
        VectorMask<Byte> isFourth = wanted.eq((byte) fourth);
        for (int row = stripeAt + rowCells; row < end; row += rowCells) {
            ByteVector score = EXACT.cast(ByteVector.fromArray(SPECIES, all, row + to))
                    .blend(EXACT.cast(ByteVector.fromArray(SPECIES, all, row + (2 + first) * LANES)), isFirst)
                    .blend(EXACT.cast(ByteVector.fromArray(SPECIES, all, row + (2 + second) * LANES)), isSecond)
                    .blend(EXACT.cast(ByteVector.fromArray(SPECIES, all, row + (2 + third) * LANES)), isThird)
                    .blend(EXACT.cast(ByteVector.fromArray(SPECIES, all, row + (2 + fourth) * LANES)), isFourth);
            EXACT.cast(score).intoArray(all, row + to);
        }
    }

    @Override
    void fill(int at, int end) {
        if (costs.differences()) {
            differences(at, end);
        } else {
            scores(at, end);
        }
    }

    private void differences(int at, int end) {
        byte[] all = cells;
        boolean compares = codes == 0;
        ByteVector same = EXACT.cast(ByteVector.broadcast(SPECIES, (byte) match));
        ByteVector other = EXACT.cast(ByteVector.broadcast(SPECIES, (byte) mismatch));
        ByteVector firstGap = ByteVector.broadcast(SPECIES, (byte) costs.firstGap());
        ByteVector h0 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at));
        ByteVector h1 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + stride));
        ByteVector f0 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 2 * stride));
        ByteVector f1 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 3 * stride));
        ByteVector target0 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 5 * stride));
        ByteVector target1 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 6 * stride));
        for (int row = stripeAt + rowCells; row < end; row += rowCells) {
            ByteVector left = EXACT.cast(ByteVector.fromArray(SPECIES, all, row));
            ByteVector e = EXACT.cast(ByteVector.fromArray(SPECIES, all, row + LANES));
            ByteVector query = EXACT.cast(ByteVector.fromArray(SPECIES, all, row + 2 * LANES));

            ByteVector best = (compares
                            ? other.blend(same, query.eq(target0))
                            : EXACT.cast(ByteVector.fromArray(SPECIES, all, row + toScores)))
                    .max(e)
                    .max(f0);
            ByteVector opened = best.sub(firstGap);
            ByteVector middle = best.sub(h0);
            e = e.max(opened).sub(h0);
            f0 = EXACT.cast(f0).max(opened).sub(left);
            h0 = best.sub(left);

            best = (compares
                            ? other.blend(same, query.eq(target1))
                            : EXACT.cast(ByteVector.fromArray(SPECIES, all, row + toScores + LANES)))
                    .max(e)
                    .max(f1);
            opened = best.sub(firstGap);
            EXACT.cast(best.sub(h1)).intoArray(all, row);
            EXACT.cast(e.max(opened).sub(h1)).intoArray(all, row + LANES);
            f1 = EXACT.cast(f1).max(opened).sub(middle);
            h1 = best.sub(middle);
        }
        EXACT.cast(h0).intoArray(all, at);
        EXACT.cast(h1).intoArray(all, at + stride);
        EXACT.cast(f0).intoArray(all, at + 2 * stride);
        EXACT.cast(f1).intoArray(all, at + 3 * stride);
    }

    private void scores(int at, int end) {
        byte[] all = cells;
        boolean compares = codes == 0;
        ByteVector same = EXACT.cast(ByteVector.broadcast(SPECIES, (byte) match));
        ByteVector other = EXACT.cast(ByteVector.broadcast(SPECIES, (byte) mismatch));
        ByteVector firstGap = ByteVector.broadcast(SPECIES, (byte) costs.firstGap());
        ByteVector extend = ByteVector.broadcast(SPECIES, (byte) costs.extend());
        ByteVector floor = ByteVector.broadcast(SPECIES, (byte) costs.floor());
        ByteVector h0 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at));
        ByteVector h1 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + stride));
        ByteVector f0 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 2 * stride));
        ByteVector f1 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 3 * stride));
        ByteVector peak = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 4 * stride));
        ByteVector target0 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 5 * stride));
        ByteVector target1 = EXACT.cast(ByteVector.fromArray(SPECIES, all, at + 6 * stride));
        ByteVector corner = EXACT.cast(ByteVector.fromArray(SPECIES, all, stripeAt));
        EXACT.cast(h1).intoArray(all, stripeAt);
        for (int row = stripeAt + rowCells; row < end; row += rowCells) {
            ByteVector e = EXACT.cast(ByteVector.fromArray(SPECIES, all, row + LANES));
            ByteVector query = EXACT.cast(ByteVector.fromArray(SPECIES, all, row + 2 * LANES));
            ByteVector score0 = compares
                    ? other.blend(same, query.eq(target0))
                    : EXACT.cast(ByteVector.fromArray(SPECIES, all, row + toScores));
            ByteVector score1 = compares
                    ? other.blend(same, query.eq(target1))
                    : EXACT.cast(ByteVector.fromArray(SPECIES, all, row + toScores + LANES));
            h1 = EXACT.cast(h0).add(score1).max(floor).max(f1);
            h0 = EXACT.cast(corner).add(score0).max(floor).max(e).max(f0);
            corner = EXACT.cast(ByteVector.fromArray(SPECIES, all, row));
            ByteVector opened = h0.sub(firstGap);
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
