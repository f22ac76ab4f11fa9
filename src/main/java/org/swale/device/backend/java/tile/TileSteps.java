package org.swale.device.backend.java.tile;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.backend.java.scan.ScanBound;
import org.swale.device.family.lanes.tile.TileCosts;
import org.swale.device.family.lanes.tile.TileLayout;

/**
 * The inner loops of {@link VectorTile}: each takes every lane's rows through one group of two columns. There is one
 * for each kind of cell, because the compiler keeps vectors in registers only where it sees their exact type. Java has
 * no saturating arithmetic, so the floor is a maximum of its own. The casts are there for the reason that {@link
 * ScanBound} gives.
 */
final class TileSteps {
    static final int COLUMNS = 2;

    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Short> SHORTS = BYTES.withLanes(short.class);
    private static final VectorSpecies<Integer> INTS = BYTES.withLanes(int.class);

    private static final Class<? extends ByteVector> BYTE =
            ByteVector.zero(BYTES).getClass();
    private static final Class<? extends ShortVector> SHORT =
            ShortVector.zero(SHORTS).getClass();
    private static final Class<? extends IntVector> INT = IntVector.zero(INTS).getClass();

    static final int VECTOR = BYTES.length();

    /** The border planes that a step writes: H, F and the peak. */
    private static final int WRITTEN = 2 * COLUMNS + 1;

    private final byte[] kept = new byte[WRITTEN * VECTOR];
    /** A vector of ones, then one of zeros; a load across the middle is a mask. */
    private final byte[] masks = new byte[2 * VECTOR];

    private byte[] border = new byte[0];
    private byte[] stripe = new byte[0];
    /** A vector for each row and column of a step, where scores come from a matrix. */
    private byte[] scores = new byte[0];

    private TileCosts costs = new TileCosts(1, false, 0, 0, 0, 0);
    private int stride;
    private int rowBytes;
    private int codes;
    private int match;
    private int mismatch;

    TileSteps() {
        Arrays.fill(masks, 0, VECTOR, (byte) -1);
    }

    void prepare(TileLayout tile, TileCosts passCosts, int tallest) {
        costs = passCosts;
        stride = tile.stride() * costs.cellBytes();
        rowBytes = tile.planes() * VECTOR;
        codes = tile.codes();
        match = tile.match();
        mismatch = tile.mismatch();
        border = atLeast(border, tile.borderSize() * costs.cellBytes());
        stripe = atLeast(stripe, (tallest + 1) * rowBytes);
        scores = atLeast(scores, stripe.length);
    }

    private static byte[] atLeast(byte[] array, int length) {
        return array.length >= length ? array : new byte[length];
    }

    byte[] border() {
        return border;
    }

    byte[] stripe() {
        return stripe;
    }

    /** One step at a place in the border planes. The first {@code idle} bytes there belong to lanes with no rows. */
    void step(int at, int height, int idle) {
        if (idle > 0) {
            keep(at);
        }
        int end = (height + 1) * rowBytes;
        for (int column = 0; column < COLUMNS && codes > 0; column++) {
            lookUp(at + (WRITTEN + column) * stride, column * VECTOR, end);
        }
        switch (costs.differences() ? 0 : costs.cellBytes()) {
            case 0 -> differences(at, end);
            case Byte.BYTES -> bytes(at, end);
            case Short.BYTES -> shorts(at, end);
            default -> ints(at, end);
        }
        if (idle > 0) {
            restore(at, idle);
        }
    }

    private void keep(int at) {
        for (int plane = 0; plane < WRITTEN; plane++) {
            load(border, at + plane * stride).intoArray(kept, plane * VECTOR);
        }
    }

    private void restore(int at, int idle) {
        ByteVector old = load(masks, VECTOR - idle);
        for (int plane = 0; plane < WRITTEN; plane++) {
            ByteVector fresh = load(border, at + plane * stride);
            store(fresh.add(load(kept, plane * VECTOR).sub(fresh).and(old)), border, at + plane * stride);
        }
    }

    /** Picks each row's score for one column, a byte at a time whatever the cells: each byte is given its cell's code. */
    private void lookUp(int target, int to, int end) {
        for (int at = 0; at < VECTOR && costs.cellBytes() > 1; at++) {
            scores[at] = border[target + (at & -costs.cellBytes())];
        }
        ByteVector wanted = load(costs.cellBytes() > 1 ? scores : border, costs.cellBytes() > 1 ? 0 : target);
        for (int row = rowBytes; row < end; row += rowBytes) {
            ByteVector score = load(stripe, row + 2 * VECTOR);
            for (int code = 1; code < codes; code++) {
                score = BYTE.cast(score).blend(load(stripe, row + (2 + code) * VECTOR), wanted.eq((byte) code));
            }
            store(score, scores, row + to);
        }
    }

    private static ByteVector load(byte[] cells, int at) {
        return BYTE.cast(ByteVector.fromArray(BYTES, cells, at));
    }

    private static void store(ByteVector value, byte[] cells, int at) {
        BYTE.cast(value).intoArray(cells, at);
    }

    private void differences(int at, int end) {
        byte[] rows = stripe;
        byte[] looked = codes > 0 ? scores : null;
        ByteVector same = ByteVector.broadcast(BYTES, (byte) match);
        ByteVector other = ByteVector.broadcast(BYTES, (byte) mismatch);
        ByteVector firstGap = ByteVector.broadcast(BYTES, (byte) costs.firstGap());
        ByteVector h0 = load(border, at);
        ByteVector h1 = load(border, at + stride);
        ByteVector f0 = load(border, at + 2 * stride);
        ByteVector f1 = load(border, at + 3 * stride);
        ByteVector target0 = load(border, at + 5 * stride);
        ByteVector target1 = load(border, at + 6 * stride);
        for (int row = rowBytes; row < end; row += rowBytes) {
            ByteVector left = load(rows, row);
            ByteVector e = load(rows, row + VECTOR);
            ByteVector query = load(rows, row + 2 * VECTOR);

            ByteVector best = (looked == null ? other.blend(same, query.eq(target0)) : load(looked, row))
                    .max(e)
                    .max(f0);
            ByteVector opened = best.sub(firstGap);
            ByteVector middle = best.sub(h0);
            e = e.max(opened).sub(h0);
            f0 = BYTE.cast(f0).max(opened).sub(left);
            h0 = best.sub(left);

            best = (looked == null ? other.blend(same, query.eq(target1)) : load(looked, row + VECTOR))
                    .max(e)
                    .max(f1);
            opened = best.sub(firstGap);
            store(best.sub(h1), rows, row);
            store(e.max(opened).sub(h1), rows, row + VECTOR);
            f1 = BYTE.cast(f1).max(opened).sub(middle);
            h1 = best.sub(middle);
        }
        store(h0, border, at);
        store(h1, border, at + stride);
        store(f0, border, at + 2 * stride);
        store(f1, border, at + 3 * stride);
    }

    private void bytes(int at, int end) {
        byte[] rows = stripe;
        byte[] looked = codes > 0 ? scores : null;
        ByteVector same = ByteVector.broadcast(BYTES, (byte) match);
        ByteVector other = ByteVector.broadcast(BYTES, (byte) mismatch);
        ByteVector firstGap = ByteVector.broadcast(BYTES, (byte) costs.firstGap());
        ByteVector extend = ByteVector.broadcast(BYTES, (byte) costs.extend());
        ByteVector floor = ByteVector.broadcast(BYTES, (byte) costs.floor());
        ByteVector h0 = load(border, at);
        ByteVector h1 = load(border, at + stride);
        ByteVector f0 = load(border, at + 2 * stride);
        ByteVector f1 = load(border, at + 3 * stride);
        ByteVector peak = load(border, at + 4 * stride);
        ByteVector target0 = load(border, at + 5 * stride);
        ByteVector target1 = load(border, at + 6 * stride);
        ByteVector corner = load(rows, 0);
        store(h1, rows, 0);
        for (int row = rowBytes; row < end; row += rowBytes) {
            ByteVector e = load(rows, row + VECTOR);
            ByteVector query = load(rows, row + 2 * VECTOR);
            ByteVector score0 = looked == null ? other.blend(same, query.eq(target0)) : load(looked, row);
            ByteVector score1 = looked == null ? other.blend(same, query.eq(target1)) : load(looked, row + VECTOR);
            h1 = BYTE.cast(h0).add(score1).max(floor).max(f1);
            h0 = BYTE.cast(corner).add(score0).max(floor).max(e).max(f0);
            corner = load(rows, row);
            ByteVector opened = h0.sub(firstGap);
            e = e.sub(extend).max(opened);
            f0 = BYTE.cast(f0).sub(extend).max(opened);
            h1 = h1.max(e);
            opened = h1.sub(firstGap);
            f1 = BYTE.cast(f1).sub(extend).max(opened);
            peak = BYTE.cast(peak).max(h0.max(h1));
            store(h1, rows, row);
            store(e.sub(extend).max(opened), rows, row + VECTOR);
        }
        store(h0, border, at);
        store(h1, border, at + stride);
        store(f0, border, at + 2 * stride);
        store(f1, border, at + 3 * stride);
        store(peak, border, at + 4 * stride);
    }

    /** The 16-bit and 32-bit steps call no helper: the compiler runs out of room to inline one, and would allocate. */
    private void shorts(int at, int end) {
        byte[] rows = stripe;
        byte[] looked = codes > 0 ? scores : null;
        ShortVector same = ShortVector.broadcast(SHORTS, (short) match);
        ShortVector other = ShortVector.broadcast(SHORTS, (short) mismatch);
        ShortVector firstGap = ShortVector.broadcast(SHORTS, (short) costs.firstGap());
        ShortVector extend = ShortVector.broadcast(SHORTS, (short) costs.extend());
        ShortVector floor = ShortVector.broadcast(SHORTS, (short) costs.floor());
        ShortVector h0 = SHORT.cast(ByteVector.fromArray(BYTES, border, at).reinterpretAsShorts());
        ShortVector h1 =
                SHORT.cast(ByteVector.fromArray(BYTES, border, at + stride).reinterpretAsShorts());
        ShortVector f0 =
                SHORT.cast(ByteVector.fromArray(BYTES, border, at + 2 * stride).reinterpretAsShorts());
        ShortVector f1 =
                SHORT.cast(ByteVector.fromArray(BYTES, border, at + 3 * stride).reinterpretAsShorts());
        ShortVector peak =
                SHORT.cast(ByteVector.fromArray(BYTES, border, at + 4 * stride).reinterpretAsShorts());
        ShortVector target0 =
                SHORT.cast(ByteVector.fromArray(BYTES, border, at + 5 * stride).reinterpretAsShorts());
        ShortVector target1 =
                SHORT.cast(ByteVector.fromArray(BYTES, border, at + 6 * stride).reinterpretAsShorts());
        ShortVector corner = SHORT.cast(ByteVector.fromArray(BYTES, rows, 0).reinterpretAsShorts());
        BYTE.cast(SHORT.cast(h1).reinterpretAsBytes()).intoArray(rows, 0);
        for (int row = rowBytes; row < end; row += rowBytes) {
            ShortVector e =
                    SHORT.cast(ByteVector.fromArray(BYTES, rows, row + VECTOR).reinterpretAsShorts());
            ShortVector query = SHORT.cast(
                    ByteVector.fromArray(BYTES, rows, row + 2 * VECTOR).reinterpretAsShorts());
            ShortVector score0 = looked == null
                    ? other.blend(same, query.eq(target0))
                    : SHORT.cast(ByteVector.fromArray(BYTES, looked, row).reinterpretAsShorts());
            ShortVector score1 = looked == null
                    ? other.blend(same, query.eq(target1))
                    : SHORT.cast(
                            ByteVector.fromArray(BYTES, looked, row + VECTOR).reinterpretAsShorts());
            h1 = SHORT.cast(h0).add(score1).max(floor).max(f1);
            h0 = SHORT.cast(corner).add(score0).max(floor).max(e).max(f0);
            corner = SHORT.cast(ByteVector.fromArray(BYTES, rows, row).reinterpretAsShorts());
            ShortVector opened = h0.sub(firstGap);
            e = e.sub(extend).max(opened);
            f0 = SHORT.cast(f0).sub(extend).max(opened);
            h1 = h1.max(e);
            opened = h1.sub(firstGap);
            f1 = SHORT.cast(f1).sub(extend).max(opened);
            peak = SHORT.cast(peak).max(h0.max(h1));
            BYTE.cast(SHORT.cast(h1).reinterpretAsBytes()).intoArray(rows, row);
            BYTE.cast(SHORT.cast(e.sub(extend).max(opened)).reinterpretAsBytes())
                    .intoArray(rows, row + VECTOR);
        }
        BYTE.cast(SHORT.cast(h0).reinterpretAsBytes()).intoArray(border, at);
        BYTE.cast(SHORT.cast(h1).reinterpretAsBytes()).intoArray(border, at + stride);
        BYTE.cast(SHORT.cast(f0).reinterpretAsBytes()).intoArray(border, at + 2 * stride);
        BYTE.cast(SHORT.cast(f1).reinterpretAsBytes()).intoArray(border, at + 3 * stride);
        BYTE.cast(SHORT.cast(peak).reinterpretAsBytes()).intoArray(border, at + 4 * stride);
    }

    private void ints(int at, int end) {
        byte[] rows = stripe;
        byte[] looked = codes > 0 ? scores : null;
        IntVector same = IntVector.broadcast(INTS, match);
        IntVector other = IntVector.broadcast(INTS, mismatch);
        IntVector firstGap = IntVector.broadcast(INTS, costs.firstGap());
        IntVector extend = IntVector.broadcast(INTS, costs.extend());
        IntVector floor = IntVector.broadcast(INTS, costs.floor());
        IntVector h0 = INT.cast(ByteVector.fromArray(BYTES, border, at).reinterpretAsInts());
        IntVector h1 = INT.cast(ByteVector.fromArray(BYTES, border, at + stride).reinterpretAsInts());
        IntVector f0 =
                INT.cast(ByteVector.fromArray(BYTES, border, at + 2 * stride).reinterpretAsInts());
        IntVector f1 =
                INT.cast(ByteVector.fromArray(BYTES, border, at + 3 * stride).reinterpretAsInts());
        IntVector peak =
                INT.cast(ByteVector.fromArray(BYTES, border, at + 4 * stride).reinterpretAsInts());
        IntVector target0 =
                INT.cast(ByteVector.fromArray(BYTES, border, at + 5 * stride).reinterpretAsInts());
        IntVector target1 =
                INT.cast(ByteVector.fromArray(BYTES, border, at + 6 * stride).reinterpretAsInts());
        IntVector corner = INT.cast(ByteVector.fromArray(BYTES, rows, 0).reinterpretAsInts());
        BYTE.cast(INT.cast(h1).reinterpretAsBytes()).intoArray(rows, 0);
        for (int row = rowBytes; row < end; row += rowBytes) {
            IntVector e =
                    INT.cast(ByteVector.fromArray(BYTES, rows, row + VECTOR).reinterpretAsInts());
            IntVector query =
                    INT.cast(ByteVector.fromArray(BYTES, rows, row + 2 * VECTOR).reinterpretAsInts());
            IntVector score0 = looked == null
                    ? other.blend(same, query.eq(target0))
                    : INT.cast(ByteVector.fromArray(BYTES, looked, row).reinterpretAsInts());
            IntVector score1 = looked == null
                    ? other.blend(same, query.eq(target1))
                    : INT.cast(ByteVector.fromArray(BYTES, looked, row + VECTOR).reinterpretAsInts());
            h1 = INT.cast(h0).add(score1).max(floor).max(f1);
            h0 = INT.cast(corner).add(score0).max(floor).max(e).max(f0);
            corner = INT.cast(ByteVector.fromArray(BYTES, rows, row).reinterpretAsInts());
            IntVector opened = h0.sub(firstGap);
            e = e.sub(extend).max(opened);
            f0 = INT.cast(f0).sub(extend).max(opened);
            h1 = h1.max(e);
            opened = h1.sub(firstGap);
            f1 = INT.cast(f1).sub(extend).max(opened);
            peak = INT.cast(peak).max(h0.max(h1));
            BYTE.cast(INT.cast(h1).reinterpretAsBytes()).intoArray(rows, row);
            BYTE.cast(INT.cast(e.sub(extend).max(opened)).reinterpretAsBytes()).intoArray(rows, row + VECTOR);
        }
        BYTE.cast(INT.cast(h0).reinterpretAsBytes()).intoArray(border, at);
        BYTE.cast(INT.cast(h1).reinterpretAsBytes()).intoArray(border, at + stride);
        BYTE.cast(INT.cast(f0).reinterpretAsBytes()).intoArray(border, at + 2 * stride);
        BYTE.cast(INT.cast(f1).reinterpretAsBytes()).intoArray(border, at + 3 * stride);
        BYTE.cast(INT.cast(peak).reinterpretAsBytes()).intoArray(border, at + 4 * stride);
    }
}
