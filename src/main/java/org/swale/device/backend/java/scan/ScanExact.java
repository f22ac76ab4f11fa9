package org.swale.device.backend.java.scan;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.family.lanes.scan.ScanCosts;

/**
 * Gotoh's recurrence down one strip. The compiler needs a loop of its own for each cell type, and
 * the casts that {@link ScanBound} explains.
 */
final class ScanExact {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final Class<? extends ByteVector> BYTE =
            ByteVector.zero(BYTES).getClass();
    private static final Class<? extends ShortVector> SHORT =
            ShortVector.zero(ShortVector.SPECIES_PREFERRED).getClass();
    private static final Class<? extends IntVector> INT =
            IntVector.zero(IntVector.SPECIES_PREFERRED).getClass();
    private static final int VECTOR = ScanSweeps.VECTOR;
    private static final int SLOT = ScanSweeps.COLUMNS * VECTOR;

    private ScanExact() {}

    static void bytes(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        ByteVector zero = ByteVector.broadcast(ByteVector.SPECIES_PREFERRED, (byte) costs.zero());
        ByteVector firstGap = ByteVector.broadcast(ByteVector.SPECIES_PREFERRED, (byte) costs.firstGap());
        ByteVector gapStep = ByteVector.broadcast(ByteVector.SPECIES_PREFERRED, (byte) costs.gapStep());
        ByteVector best = ByteVector.fromArray(BYTES, state.bests, state.bestAt);
        ByteVector corner = ByteVector.fromArray(BYTES, state.tops, state.topIn);
        ByteVector h0 = ByteVector.fromArray(BYTES, state.tops, state.topIn + VECTOR);
        ByteVector h1 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 2 * VECTOR);
        ByteVector h2 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 3 * VECTOR);
        ByteVector h3 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 4 * VECTOR);
        ByteVector f0 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 5 * VECTOR);
        ByteVector f1 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 6 * VECTOR);
        ByteVector f2 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 7 * VECTOR);
        ByteVector f3 = ByteVector.fromArray(BYTES, state.tops, state.topIn + 8 * VECTOR);
        for (int row = from, at = state.borderAt; row < to; row++, at += 2 * VECTOR) {
            int entry = rows[row] * SLOT;
            ByteVector paired0 = BYTE.cast(corner).add(ByteVector.fromArray(BYTES, profile, entry));
            ByteVector paired1 = BYTE.cast(h0).add(ByteVector.fromArray(BYTES, profile, entry + VECTOR));
            ByteVector paired2 = BYTE.cast(h1).add(ByteVector.fromArray(BYTES, profile, entry + 2 * VECTOR));
            ByteVector paired3 = BYTE.cast(h2).add(ByteVector.fromArray(BYTES, profile, entry + 3 * VECTOR));
            best = BYTE.cast(best).max(paired0.max(paired1).max(paired2.max(paired3)));
            corner = ByteVector.fromArray(BYTES, border, at);
            ByteVector e = BYTE.cast(ByteVector.fromArray(BYTES, border, at + VECTOR));
            h0 = paired0.max(f0).max(e);
            ByteVector opened = h0.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f0 = BYTE.cast(f0).sub(gapStep).max(opened);
            h1 = paired1.max(f1).max(e);
            opened = h1.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f1 = BYTE.cast(f1).sub(gapStep).max(opened);
            h2 = paired2.max(f2).max(e);
            opened = h2.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f2 = BYTE.cast(f2).sub(gapStep).max(opened);
            h3 = paired3.max(f3).max(e);
            opened = h3.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f3 = BYTE.cast(f3).sub(gapStep).max(opened);
            BYTE.cast(h3).intoArray(border, at);
            BYTE.cast(e).intoArray(border, at + VECTOR);
        }
        BYTE.cast(best).intoArray(state.bests, state.bestAt);
        BYTE.cast(corner).intoArray(state.tops, state.topOut);
        BYTE.cast(h0).intoArray(state.tops, state.topOut + VECTOR);
        BYTE.cast(h1).intoArray(state.tops, state.topOut + 2 * VECTOR);
        BYTE.cast(h2).intoArray(state.tops, state.topOut + 3 * VECTOR);
        BYTE.cast(h3).intoArray(state.tops, state.topOut + 4 * VECTOR);
        BYTE.cast(f0).intoArray(state.tops, state.topOut + 5 * VECTOR);
        BYTE.cast(f1).intoArray(state.tops, state.topOut + 6 * VECTOR);
        BYTE.cast(f2).intoArray(state.tops, state.topOut + 7 * VECTOR);
        BYTE.cast(f3).intoArray(state.tops, state.topOut + 8 * VECTOR);
    }

    static void shorts(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        ShortVector zero = ShortVector.broadcast(ShortVector.SPECIES_PREFERRED, (short) costs.zero());
        ShortVector firstGap = ShortVector.broadcast(ShortVector.SPECIES_PREFERRED, (short) costs.firstGap());
        ShortVector gapStep = ShortVector.broadcast(ShortVector.SPECIES_PREFERRED, (short) costs.gapStep());
        ShortVector best = BYTE.cast(ByteVector.fromArray(BYTES, state.bests, state.bestAt))
                .reinterpretAsShorts();
        ShortVector corner =
                BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn)).reinterpretAsShorts();
        ShortVector h0 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + VECTOR))
                .reinterpretAsShorts();
        ShortVector h1 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 2 * VECTOR))
                .reinterpretAsShorts();
        ShortVector h2 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 3 * VECTOR))
                .reinterpretAsShorts();
        ShortVector h3 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 4 * VECTOR))
                .reinterpretAsShorts();
        ShortVector f0 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 5 * VECTOR))
                .reinterpretAsShorts();
        ShortVector f1 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 6 * VECTOR))
                .reinterpretAsShorts();
        ShortVector f2 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 7 * VECTOR))
                .reinterpretAsShorts();
        ShortVector f3 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 8 * VECTOR))
                .reinterpretAsShorts();
        for (int row = from, at = state.borderAt; row < to; row++, at += 2 * VECTOR) {
            int entry = rows[row] * SLOT;
            ShortVector paired0 = SHORT.cast(corner)
                    .add(BYTE.cast(ByteVector.fromArray(BYTES, profile, entry)).reinterpretAsShorts());
            ShortVector paired1 = SHORT.cast(h0)
                    .add(BYTE.cast(ByteVector.fromArray(BYTES, profile, entry + VECTOR))
                            .reinterpretAsShorts());
            ShortVector paired2 = SHORT.cast(h1)
                    .add(BYTE.cast(ByteVector.fromArray(BYTES, profile, entry + 2 * VECTOR))
                            .reinterpretAsShorts());
            ShortVector paired3 = SHORT.cast(h2)
                    .add(BYTE.cast(ByteVector.fromArray(BYTES, profile, entry + 3 * VECTOR))
                            .reinterpretAsShorts());
            best = SHORT.cast(best).max(paired0.max(paired1).max(paired2.max(paired3)));
            corner = BYTE.cast(ByteVector.fromArray(BYTES, border, at)).reinterpretAsShorts();
            ShortVector e = SHORT.cast(
                    BYTE.cast(ByteVector.fromArray(BYTES, border, at + VECTOR)).reinterpretAsShorts());
            h0 = paired0.max(f0).max(e);
            ShortVector opened = h0.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f0 = SHORT.cast(f0).sub(gapStep).max(opened);
            h1 = paired1.max(f1).max(e);
            opened = h1.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f1 = SHORT.cast(f1).sub(gapStep).max(opened);
            h2 = paired2.max(f2).max(e);
            opened = h2.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f2 = SHORT.cast(f2).sub(gapStep).max(opened);
            h3 = paired3.max(f3).max(e);
            opened = h3.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f3 = SHORT.cast(f3).sub(gapStep).max(opened);
            BYTE.cast(SHORT.cast(h3).reinterpretAsBytes()).intoArray(border, at);
            BYTE.cast(SHORT.cast(e).reinterpretAsBytes()).intoArray(border, at + VECTOR);
        }
        BYTE.cast(SHORT.cast(best).reinterpretAsBytes()).intoArray(state.bests, state.bestAt);
        BYTE.cast(SHORT.cast(corner).reinterpretAsBytes()).intoArray(state.tops, state.topOut);
        BYTE.cast(SHORT.cast(h0).reinterpretAsBytes()).intoArray(state.tops, state.topOut + VECTOR);
        BYTE.cast(SHORT.cast(h1).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 2 * VECTOR);
        BYTE.cast(SHORT.cast(h2).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 3 * VECTOR);
        BYTE.cast(SHORT.cast(h3).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 4 * VECTOR);
        BYTE.cast(SHORT.cast(f0).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 5 * VECTOR);
        BYTE.cast(SHORT.cast(f1).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 6 * VECTOR);
        BYTE.cast(SHORT.cast(f2).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 7 * VECTOR);
        BYTE.cast(SHORT.cast(f3).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 8 * VECTOR);
    }

    static void ints(ScanSweeps state, byte[] rows, int from, int to, ScanCosts costs) {
        byte[] profile = state.profile;
        byte[] border = state.border;
        IntVector zero = IntVector.broadcast(IntVector.SPECIES_PREFERRED, costs.zero());
        IntVector firstGap = IntVector.broadcast(IntVector.SPECIES_PREFERRED, costs.firstGap());
        IntVector gapStep = IntVector.broadcast(IntVector.SPECIES_PREFERRED, costs.gapStep());
        IntVector best = BYTE.cast(ByteVector.fromArray(BYTES, state.bests, state.bestAt))
                .reinterpretAsInts();
        IntVector corner =
                BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn)).reinterpretAsInts();
        IntVector h0 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + VECTOR))
                .reinterpretAsInts();
        IntVector h1 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 2 * VECTOR))
                .reinterpretAsInts();
        IntVector h2 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 3 * VECTOR))
                .reinterpretAsInts();
        IntVector h3 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 4 * VECTOR))
                .reinterpretAsInts();
        IntVector f0 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 5 * VECTOR))
                .reinterpretAsInts();
        IntVector f1 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 6 * VECTOR))
                .reinterpretAsInts();
        IntVector f2 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 7 * VECTOR))
                .reinterpretAsInts();
        IntVector f3 = BYTE.cast(ByteVector.fromArray(BYTES, state.tops, state.topIn + 8 * VECTOR))
                .reinterpretAsInts();
        for (int row = from, at = state.borderAt; row < to; row++, at += 2 * VECTOR) {
            int entry = rows[row] * SLOT;
            IntVector paired0 = INT.cast(corner)
                    .add(BYTE.cast(ByteVector.fromArray(BYTES, profile, entry)).reinterpretAsInts());
            IntVector paired1 = INT.cast(h0)
                    .add(BYTE.cast(ByteVector.fromArray(BYTES, profile, entry + VECTOR))
                            .reinterpretAsInts());
            IntVector paired2 = INT.cast(h1)
                    .add(BYTE.cast(ByteVector.fromArray(BYTES, profile, entry + 2 * VECTOR))
                            .reinterpretAsInts());
            IntVector paired3 = INT.cast(h2)
                    .add(BYTE.cast(ByteVector.fromArray(BYTES, profile, entry + 3 * VECTOR))
                            .reinterpretAsInts());
            best = INT.cast(best).max(paired0.max(paired1).max(paired2.max(paired3)));
            corner = BYTE.cast(ByteVector.fromArray(BYTES, border, at)).reinterpretAsInts();
            IntVector e = INT.cast(
                    BYTE.cast(ByteVector.fromArray(BYTES, border, at + VECTOR)).reinterpretAsInts());
            h0 = paired0.max(f0).max(e);
            IntVector opened = h0.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f0 = INT.cast(f0).sub(gapStep).max(opened);
            h1 = paired1.max(f1).max(e);
            opened = h1.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f1 = INT.cast(f1).sub(gapStep).max(opened);
            h2 = paired2.max(f2).max(e);
            opened = h2.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f2 = INT.cast(f2).sub(gapStep).max(opened);
            h3 = paired3.max(f3).max(e);
            opened = h3.sub(firstGap).max(zero);
            e = e.sub(gapStep).max(opened);
            f3 = INT.cast(f3).sub(gapStep).max(opened);
            BYTE.cast(INT.cast(h3).reinterpretAsBytes()).intoArray(border, at);
            BYTE.cast(INT.cast(e).reinterpretAsBytes()).intoArray(border, at + VECTOR);
        }
        BYTE.cast(INT.cast(best).reinterpretAsBytes()).intoArray(state.bests, state.bestAt);
        BYTE.cast(INT.cast(corner).reinterpretAsBytes()).intoArray(state.tops, state.topOut);
        BYTE.cast(INT.cast(h0).reinterpretAsBytes()).intoArray(state.tops, state.topOut + VECTOR);
        BYTE.cast(INT.cast(h1).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 2 * VECTOR);
        BYTE.cast(INT.cast(h2).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 3 * VECTOR);
        BYTE.cast(INT.cast(h3).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 4 * VECTOR);
        BYTE.cast(INT.cast(f0).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 5 * VECTOR);
        BYTE.cast(INT.cast(f1).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 6 * VECTOR);
        BYTE.cast(INT.cast(f2).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 7 * VECTOR);
        BYTE.cast(INT.cast(f3).reinterpretAsBytes()).intoArray(state.tops, state.topOut + 8 * VECTOR);
    }
}
