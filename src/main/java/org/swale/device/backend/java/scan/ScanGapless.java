package org.swale.device.backend.java.scan;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.family.lanes.scan.ScanCosts;

/**
 * The gapless recurrence down one strip, two rows a step. Java has no saturating addition, so the floor is a maximum of
 * its own. {@link ScanBound} gives the reason for the casts.
 */
final class ScanGapless {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final Class<? extends ByteVector> EXACT =
            ByteVector.zero(BYTES).getClass();
    private static final int VECTOR = BYTES.length();
    private static final int SLOT = ScanSweeps.COLUMNS * VECTOR;

    private ScanGapless() {}

    static void sweep(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        ByteVector zero = EXACT.cast(ByteVector.broadcast(BYTES, (byte) costs.zero()));
        ByteVector best = EXACT.cast(ByteVector.fromArray(BYTES, state.bests, state.bestAt));
        ByteVector corner = EXACT.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn));
        ByteVector h0 = EXACT.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + VECTOR));
        ByteVector h1 = EXACT.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 2 * VECTOR));
        ByteVector h2 = EXACT.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 3 * VECTOR));
        for (int row = from, at = state.borderAt; row < to; row += 2, at += 2 * VECTOR) {
            int upper = rows[row] * SLOT;
            int lower = rows[row + 1] * SLOT;
            ByteVector left = EXACT.cast(ByteVector.fromArray(BYTES, border, at));
            ByteVector u0 = EXACT.cast(corner)
                    .add(ByteVector.fromArray(BYTES, profile, upper))
                    .max(zero);
            ByteVector u1 = EXACT.cast(h0)
                    .add(ByteVector.fromArray(BYTES, profile, upper + VECTOR))
                    .max(zero);
            ByteVector u2 = EXACT.cast(h1)
                    .add(ByteVector.fromArray(BYTES, profile, upper + 2 * VECTOR))
                    .max(zero);
            ByteVector u3 = EXACT.cast(h2)
                    .add(ByteVector.fromArray(BYTES, profile, upper + 3 * VECTOR))
                    .max(zero);
            corner = EXACT.cast(ByteVector.fromArray(BYTES, border, at + VECTOR));
            h0 = left.add(ByteVector.fromArray(BYTES, profile, lower)).max(zero);
            h1 = u0.add(ByteVector.fromArray(BYTES, profile, lower + VECTOR)).max(zero);
            h2 = u1.add(ByteVector.fromArray(BYTES, profile, lower + 2 * VECTOR))
                    .max(zero);
            ByteVector h3 = u2.add(ByteVector.fromArray(BYTES, profile, lower + 3 * VECTOR))
                    .max(zero);
            best = EXACT.cast(best)
                    .max(u0.max(u1).max(u2.max(u3)).max(h0.max(h1).max(h2.max(h3))));
            EXACT.cast(u3).intoArray(border, at);
            EXACT.cast(h3).intoArray(border, at + VECTOR);
        }
        EXACT.cast(best).intoArray(state.bests, state.bestAt);
        EXACT.cast(corner).intoArray(state.tops, state.topOut);
        EXACT.cast(h0).intoArray(state.tops, state.topOut + VECTOR);
        EXACT.cast(h1).intoArray(state.tops, state.topOut + 2 * VECTOR);
        EXACT.cast(h2).intoArray(state.tops, state.topOut + 3 * VECTOR);
    }
}
