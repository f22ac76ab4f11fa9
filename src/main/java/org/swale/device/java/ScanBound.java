package org.swale.device.java;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.scan.ScanCosts;

/** The bounding recurrence of {@link ScanCosts} down one strip: two squares of four cells a step. */
final class ScanBound {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final int VECTOR = BYTES.length();
    private static final int SLOT = ScanSweeps.COLUMNS * VECTOR;

    private ScanBound() {}

    static void sweep(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        ByteVector zero = ByteVector.broadcast(BYTES, (byte) costs.zero());
        ByteVector start = ByteVector.broadcast(BYTES, (byte) costs.start());
        ByteVector carry = ByteVector.broadcast(BYTES, (byte) costs.carry());
        ByteVector best = load(state.bests, state.bestAt);
        ByteVector corner = load(state.tops, state.topIn);
        ByteVector h0 = load(state.tops, state.topIn + VECTOR);
        ByteVector h1 = load(state.tops, state.topIn + 2 * VECTOR);
        ByteVector h2 = load(state.tops, state.topIn + 3 * VECTOR);
        ByteVector h3 = load(state.tops, state.topIn + 4 * VECTOR);
        ByteVector gap0 = load(state.tops, state.topIn + 5 * VECTOR);
        ByteVector gap1 = load(state.tops, state.topIn + 7 * VECTOR);
        for (int row = from, at = state.borderAt; row < to; row += 2, at += 3 * VECTOR) {
            int upper = rows[row] * SLOT;
            int lower = rows[row + 1] * SLOT;
            ByteVector diagonal = corner;
            ByteVector left = load(border, at);
            corner = load(border, at + VECTOR);
            ByteVector gap = load(border, at + 2 * VECTOR);

            ByteVector entering = gap.max(gap0);
            ByteVector nw = diagonal.add(load(profile, upper));
            ByteVector ne = h0.add(load(profile, upper + VECTOR));
            ByteVector sw = left.add(load(profile, lower));
            ByteVector se = nw.max(entering).add(load(profile, lower + VECTOR));
            ByteVector peak = nw.max(ne).max(sw).max(se);
            ByteVector opened = peak.sub(start);
            ByteVector inside = entering.max(opened);
            best = best.max(peak);
            gap = entering.sub(carry).max(zero).max(opened);
            diagonal = h1;
            left = ne.max(inside);
            h0 = sw.max(inside);
            h1 = se.max(inside);
            gap0 = gap;

            entering = gap.max(gap1);
            nw = diagonal.add(load(profile, upper + 2 * VECTOR));
            ne = h2.add(load(profile, upper + 3 * VECTOR));
            sw = left.add(load(profile, lower + 2 * VECTOR));
            se = nw.max(entering).add(load(profile, lower + 3 * VECTOR));
            peak = nw.max(ne).max(sw).max(se);
            opened = peak.sub(start);
            inside = entering.max(opened);
            best = best.max(peak);
            gap = entering.sub(carry).max(zero).max(opened);
            left = ne.max(inside);
            h2 = sw.max(inside);
            h3 = se.max(inside);
            gap1 = gap;

            left.intoArray(border, at);
            h3.intoArray(border, at + VECTOR);
            gap.intoArray(border, at + 2 * VECTOR);
        }
        best.intoArray(state.bests, state.bestAt);
        corner.intoArray(state.tops, state.topOut);
        h0.intoArray(state.tops, state.topOut + VECTOR);
        h1.intoArray(state.tops, state.topOut + 2 * VECTOR);
        h2.intoArray(state.tops, state.topOut + 3 * VECTOR);
        h3.intoArray(state.tops, state.topOut + 4 * VECTOR);
        gap0.intoArray(state.tops, state.topOut + 5 * VECTOR);
        gap1.intoArray(state.tops, state.topOut + 7 * VECTOR);
    }

    private static ByteVector load(byte[] cells, int at) {
        return ByteVector.fromArray(BYTES, cells, at);
    }
}
