package org.swale.device.java;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import org.swale.device.scan.ScanCosts;

/** Gotoh's recurrence down one strip. The compiler needs a loop of its own for each cell type. */
final class ScanExact {
    private static final int VECTOR = ScanSweeps.VECTOR;
    private static final int SLOT = ScanSweeps.COLUMNS * VECTOR;

    private ScanExact() {}

    static void bytes(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        ByteVector zero = ByteVector.broadcast(ByteVector.SPECIES_PREFERRED, (byte) costs.zero());
        ByteVector start = ByteVector.broadcast(ByteVector.SPECIES_PREFERRED, (byte) costs.start());
        ByteVector carry = ByteVector.broadcast(ByteVector.SPECIES_PREFERRED, (byte) costs.carry());
        ByteVector best = bytesAt(state.bests, state.bestAt);
        ByteVector corner = bytesAt(state.tops, state.topIn);
        ByteVector h0 = bytesAt(state.tops, state.topIn + VECTOR);
        ByteVector h1 = bytesAt(state.tops, state.topIn + 2 * VECTOR);
        ByteVector h2 = bytesAt(state.tops, state.topIn + 3 * VECTOR);
        ByteVector h3 = bytesAt(state.tops, state.topIn + 4 * VECTOR);
        ByteVector f0 = bytesAt(state.tops, state.topIn + 5 * VECTOR);
        ByteVector f1 = bytesAt(state.tops, state.topIn + 6 * VECTOR);
        ByteVector f2 = bytesAt(state.tops, state.topIn + 7 * VECTOR);
        ByteVector f3 = bytesAt(state.tops, state.topIn + 8 * VECTOR);
        for (int row = from, at = state.borderAt; row < to; row++, at += 2 * VECTOR) {
            int slot = rows[row] * SLOT;
            ByteVector paired0 = corner.add(bytesAt(profile, slot));
            ByteVector paired1 = h0.add(bytesAt(profile, slot + VECTOR));
            ByteVector paired2 = h1.add(bytesAt(profile, slot + 2 * VECTOR));
            ByteVector paired3 = h2.add(bytesAt(profile, slot + 3 * VECTOR));
            best = best.max(paired0.max(paired1).max(paired2.max(paired3)));
            corner = bytesAt(border, at);
            ByteVector e = bytesAt(border, at + VECTOR);
            h0 = paired0.max(f0).max(e);
            ByteVector opened = h0.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f0 = f0.sub(carry).max(opened);
            h1 = paired1.max(f1).max(e);
            opened = h1.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f1 = f1.sub(carry).max(opened);
            h2 = paired2.max(f2).max(e);
            opened = h2.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f2 = f2.sub(carry).max(opened);
            h3 = paired3.max(f3).max(e);
            opened = h3.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f3 = f3.sub(carry).max(opened);
            h3.intoArray(border, at);
            e.intoArray(border, at + VECTOR);
        }
        best.intoArray(state.bests, state.bestAt);
        corner.intoArray(state.tops, state.topOut);
        h0.intoArray(state.tops, state.topOut + VECTOR);
        h1.intoArray(state.tops, state.topOut + 2 * VECTOR);
        h2.intoArray(state.tops, state.topOut + 3 * VECTOR);
        h3.intoArray(state.tops, state.topOut + 4 * VECTOR);
        f0.intoArray(state.tops, state.topOut + 5 * VECTOR);
        f1.intoArray(state.tops, state.topOut + 6 * VECTOR);
        f2.intoArray(state.tops, state.topOut + 7 * VECTOR);
        f3.intoArray(state.tops, state.topOut + 8 * VECTOR);
    }

    private static ByteVector bytesAt(byte[] cells, int at) {
        return ByteVector.fromArray(ByteVector.SPECIES_PREFERRED, cells, at);
    }

    static void shorts(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        ShortVector zero = ShortVector.broadcast(ShortVector.SPECIES_PREFERRED, (short) costs.zero());
        ShortVector start = ShortVector.broadcast(ShortVector.SPECIES_PREFERRED, (short) costs.start());
        ShortVector carry = ShortVector.broadcast(ShortVector.SPECIES_PREFERRED, (short) costs.carry());
        ShortVector best = shortsAt(state.bests, state.bestAt);
        ShortVector corner = shortsAt(state.tops, state.topIn);
        ShortVector h0 = shortsAt(state.tops, state.topIn + VECTOR);
        ShortVector h1 = shortsAt(state.tops, state.topIn + 2 * VECTOR);
        ShortVector h2 = shortsAt(state.tops, state.topIn + 3 * VECTOR);
        ShortVector h3 = shortsAt(state.tops, state.topIn + 4 * VECTOR);
        ShortVector f0 = shortsAt(state.tops, state.topIn + 5 * VECTOR);
        ShortVector f1 = shortsAt(state.tops, state.topIn + 6 * VECTOR);
        ShortVector f2 = shortsAt(state.tops, state.topIn + 7 * VECTOR);
        ShortVector f3 = shortsAt(state.tops, state.topIn + 8 * VECTOR);
        for (int row = from, at = state.borderAt; row < to; row++, at += 2 * VECTOR) {
            int slot = rows[row] * SLOT;
            ShortVector paired0 = corner.add(shortsAt(profile, slot));
            ShortVector paired1 = h0.add(shortsAt(profile, slot + VECTOR));
            ShortVector paired2 = h1.add(shortsAt(profile, slot + 2 * VECTOR));
            ShortVector paired3 = h2.add(shortsAt(profile, slot + 3 * VECTOR));
            best = best.max(paired0.max(paired1).max(paired2.max(paired3)));
            corner = shortsAt(border, at);
            ShortVector e = shortsAt(border, at + VECTOR);
            h0 = paired0.max(f0).max(e);
            ShortVector opened = h0.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f0 = f0.sub(carry).max(opened);
            h1 = paired1.max(f1).max(e);
            opened = h1.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f1 = f1.sub(carry).max(opened);
            h2 = paired2.max(f2).max(e);
            opened = h2.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f2 = f2.sub(carry).max(opened);
            h3 = paired3.max(f3).max(e);
            opened = h3.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f3 = f3.sub(carry).max(opened);
            h3.reinterpretAsBytes().intoArray(border, at);
            e.reinterpretAsBytes().intoArray(border, at + VECTOR);
        }
        best.reinterpretAsBytes().intoArray(state.bests, state.bestAt);
        corner.reinterpretAsBytes().intoArray(state.tops, state.topOut);
        h0.reinterpretAsBytes().intoArray(state.tops, state.topOut + VECTOR);
        h1.reinterpretAsBytes().intoArray(state.tops, state.topOut + 2 * VECTOR);
        h2.reinterpretAsBytes().intoArray(state.tops, state.topOut + 3 * VECTOR);
        h3.reinterpretAsBytes().intoArray(state.tops, state.topOut + 4 * VECTOR);
        f0.reinterpretAsBytes().intoArray(state.tops, state.topOut + 5 * VECTOR);
        f1.reinterpretAsBytes().intoArray(state.tops, state.topOut + 6 * VECTOR);
        f2.reinterpretAsBytes().intoArray(state.tops, state.topOut + 7 * VECTOR);
        f3.reinterpretAsBytes().intoArray(state.tops, state.topOut + 8 * VECTOR);
    }

    private static ShortVector shortsAt(byte[] cells, int at) {
        return ByteVector.fromArray(ByteVector.SPECIES_PREFERRED, cells, at).reinterpretAsShorts();
    }

    static void ints(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        IntVector zero = IntVector.broadcast(IntVector.SPECIES_PREFERRED, costs.zero());
        IntVector start = IntVector.broadcast(IntVector.SPECIES_PREFERRED, costs.start());
        IntVector carry = IntVector.broadcast(IntVector.SPECIES_PREFERRED, costs.carry());
        IntVector best = intsAt(state.bests, state.bestAt);
        IntVector corner = intsAt(state.tops, state.topIn);
        IntVector h0 = intsAt(state.tops, state.topIn + VECTOR);
        IntVector h1 = intsAt(state.tops, state.topIn + 2 * VECTOR);
        IntVector h2 = intsAt(state.tops, state.topIn + 3 * VECTOR);
        IntVector h3 = intsAt(state.tops, state.topIn + 4 * VECTOR);
        IntVector f0 = intsAt(state.tops, state.topIn + 5 * VECTOR);
        IntVector f1 = intsAt(state.tops, state.topIn + 6 * VECTOR);
        IntVector f2 = intsAt(state.tops, state.topIn + 7 * VECTOR);
        IntVector f3 = intsAt(state.tops, state.topIn + 8 * VECTOR);
        for (int row = from, at = state.borderAt; row < to; row++, at += 2 * VECTOR) {
            int slot = rows[row] * SLOT;
            IntVector paired0 = corner.add(intsAt(profile, slot));
            IntVector paired1 = h0.add(intsAt(profile, slot + VECTOR));
            IntVector paired2 = h1.add(intsAt(profile, slot + 2 * VECTOR));
            IntVector paired3 = h2.add(intsAt(profile, slot + 3 * VECTOR));
            best = best.max(paired0.max(paired1).max(paired2.max(paired3)));
            corner = intsAt(border, at);
            IntVector e = intsAt(border, at + VECTOR);
            h0 = paired0.max(f0).max(e);
            IntVector opened = h0.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f0 = f0.sub(carry).max(opened);
            h1 = paired1.max(f1).max(e);
            opened = h1.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f1 = f1.sub(carry).max(opened);
            h2 = paired2.max(f2).max(e);
            opened = h2.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f2 = f2.sub(carry).max(opened);
            h3 = paired3.max(f3).max(e);
            opened = h3.sub(start).max(zero);
            e = e.sub(carry).max(opened);
            f3 = f3.sub(carry).max(opened);
            h3.reinterpretAsBytes().intoArray(border, at);
            e.reinterpretAsBytes().intoArray(border, at + VECTOR);
        }
        best.reinterpretAsBytes().intoArray(state.bests, state.bestAt);
        corner.reinterpretAsBytes().intoArray(state.tops, state.topOut);
        h0.reinterpretAsBytes().intoArray(state.tops, state.topOut + VECTOR);
        h1.reinterpretAsBytes().intoArray(state.tops, state.topOut + 2 * VECTOR);
        h2.reinterpretAsBytes().intoArray(state.tops, state.topOut + 3 * VECTOR);
        h3.reinterpretAsBytes().intoArray(state.tops, state.topOut + 4 * VECTOR);
        f0.reinterpretAsBytes().intoArray(state.tops, state.topOut + 5 * VECTOR);
        f1.reinterpretAsBytes().intoArray(state.tops, state.topOut + 6 * VECTOR);
        f2.reinterpretAsBytes().intoArray(state.tops, state.topOut + 7 * VECTOR);
        f3.reinterpretAsBytes().intoArray(state.tops, state.topOut + 8 * VECTOR);
    }

    private static IntVector intsAt(byte[] cells, int at) {
        return ByteVector.fromArray(ByteVector.SPECIES_PREFERRED, cells, at).reinterpretAsInts();
    }
}
