package org.swale.device.backend.java.scan;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.family.lanes.scan.ScanCosts;

/**
 * The bounding recurrence of {@link ScanCosts} down one strip: two squares of four cells a step.
 *
 * <p>The casts cost nothing, and tell JDK 17's compiler the exact class of vectors that are loaded, stored or carried
 * round the loop. Without them it goes by a type profile that is spoilt in some runs, and then allocates vectors at
 * each step, which is ten times slower. {@code -XX:TypeProfileWidth=1} spoils the profile on purpose.
 */
public final class ScanBound {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final Class<? extends ByteVector> EXACT =
            ByteVector.zero(BYTES).getClass();
    private static final int VECTOR = BYTES.length();
    private static final int SLOT = ScanSweeps.COLUMNS * VECTOR;

    private ScanBound() {}

    static void sweep(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        ByteVector zero = ByteVector.broadcast(BYTES, (byte) costs.zero());
        ByteVector firstGap = ByteVector.broadcast(BYTES, (byte) costs.firstGap());
        ByteVector gapStep = ByteVector.broadcast(BYTES, (byte) costs.gapStep());
        ByteVector best = ByteVector.fromArray(BYTES, state.bests, state.bestAt);
        ByteVector corner = ByteVector.fromArray(BYTES, state.tops, state.topIn);
        ByteVector h0 = ByteVector.fromArray(BYTES, state.tops, state.topIn + VECTOR);
        ByteVector h1 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 2 * VECTOR);
        ByteVector h2 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 3 * VECTOR);
        ByteVector h3 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 4 * VECTOR);
        ByteVector gap0 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 5 * VECTOR);
        ByteVector gap1 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 7 * VECTOR);
        for (int row = from, at = state.borderAt; row < to; row += 2, at += 3 * VECTOR) {
            int upper = rows[row] * SLOT;
            int lower = rows[row + 1] * SLOT;
            ByteVector diagonal = corner;
            ByteVector left = EXACT.cast(ByteVector.fromArray(BYTES, border, at));
            corner = ByteVector.fromArray(BYTES, border, at + VECTOR);
            ByteVector gap = EXACT.cast(ByteVector.fromArray(BYTES, border, at + 2 * VECTOR));

            ByteVector entering = gap.max(gap0);
            ByteVector nw = EXACT.cast(diagonal).add(ByteVector.fromArray(BYTES, profile, upper));
            ByteVector ne = EXACT.cast(h0).add(ByteVector.fromArray(BYTES, profile, upper + VECTOR));
            ByteVector sw = left.add(ByteVector.fromArray(BYTES, profile, lower));
            ByteVector se = nw.max(entering).add(ByteVector.fromArray(BYTES, profile, lower + VECTOR));
            ByteVector peak = nw.max(ne).max(sw).max(se);
            ByteVector opened = peak.sub(firstGap);
            ByteVector inside = entering.max(opened);
            best = EXACT.cast(best).max(peak);
            gap = entering.sub(gapStep).max(zero).max(opened);
            diagonal = h1;
            left = ne.max(inside);
            h0 = sw.max(inside);
            h1 = se.max(inside);
            gap0 = gap;

            entering = gap.max(gap1);
            nw = EXACT.cast(diagonal).add(ByteVector.fromArray(BYTES, profile, upper + 2 * VECTOR));
            ne = EXACT.cast(h2).add(ByteVector.fromArray(BYTES, profile, upper + 3 * VECTOR));
            sw = left.add(ByteVector.fromArray(BYTES, profile, lower + 2 * VECTOR));
            se = nw.max(entering).add(ByteVector.fromArray(BYTES, profile, lower + 3 * VECTOR));
            peak = nw.max(ne).max(sw).max(se);
            opened = peak.sub(firstGap);
            inside = entering.max(opened);
            best = EXACT.cast(best).max(peak);
            gap = entering.sub(gapStep).max(zero).max(opened);
            left = ne.max(inside);
            h2 = sw.max(inside);
            h3 = se.max(inside);
            gap1 = gap;

            EXACT.cast(left).intoArray(border, at);
            EXACT.cast(h3).intoArray(border, at + VECTOR);
            EXACT.cast(gap).intoArray(border, at + 2 * VECTOR);
        }
        EXACT.cast(best).intoArray(state.bests, state.bestAt);
        EXACT.cast(corner).intoArray(state.tops, state.topOut);
        EXACT.cast(h0).intoArray(state.tops, state.topOut + VECTOR);
        EXACT.cast(h1).intoArray(state.tops, state.topOut + 2 * VECTOR);
        EXACT.cast(h2).intoArray(state.tops, state.topOut + 3 * VECTOR);
        EXACT.cast(h3).intoArray(state.tops, state.topOut + 4 * VECTOR);
        EXACT.cast(gap0).intoArray(state.tops, state.topOut + 5 * VECTOR);
        EXACT.cast(gap1).intoArray(state.tops, state.topOut + 7 * VECTOR);
    }
}
