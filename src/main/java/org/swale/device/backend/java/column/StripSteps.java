package org.swale.device.backend.java.column;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The recurrence of {@link ByteStrips}. Each lane owns four columns, and is two rows behind the lane with the columns
 * before. So a vector is a run of even rows or of odd rows, which moves down the border and is changed in place. Even
 * and odd take turns, because a load has to wait for a store that it overlaps.
 *
 * <pre>
 * z      the cell           all less the cell diagonally before
 * u, v   the cell above, and the cell to the left
 * f, e   the insertion and the deletion into the cell, under the long gap cost
 * g, d   the same under the short gap cost
 * </pre>
 */
final class StripSteps {
    private static final VectorSpecies<Byte> BYTES =
            ByteVector.SPECIES_PREFERRED.length() > 32 ? ByteVector.SPECIES_256 : ByteVector.SPECIES_PREFERRED;
    private static final Class<? extends ByteVector> EXACT =
            ByteVector.zero(BYTES).getClass();

    static final int LANES = BYTES.length();
    static final int LANE_BITS = 2;
    static final int LANE_COLUMNS = 1 << LANE_BITS;

    private StripSteps() {}

    static void affine(ByteStrips strip, int end, boolean keep) {
        byte[] codes = strip.codes;
        byte[] targetCodes = strip.targetCodes;
        byte[] steps = strip.steps;
        byte[] longGaps = strip.longGaps;
        byte[] kept = strip.kept;
        ByteVector match = ByteVector.broadcast(BYTES, strip.match);
        ByteVector mismatch = ByteVector.broadcast(BYTES, strip.mismatch);
        ByteVector longOpen = ByteVector.broadcast(BYTES, strip.longOpen);
        ByteVector u0 = ByteVector.broadcast(BYTES, (byte) 0);
        ByteVector u1 = u0;
        ByteVector u2 = u0;
        ByteVector u3 = u0;
        ByteVector f0 = ByteVector.broadcast(BYTES, (byte) -strip.longOpen);
        ByteVector f1 = f0;
        ByteVector f2 = f0;
        ByteVector f3 = f0;
        int odd = strip.odd;
        for (int step = 0; step < end; step++) {
            int at = (step & 1) * odd + (step >> 1) + 1;
            int into = step * 8 * LANES;
            ByteVector query = EXACT.cast(ByteVector.fromArray(BYTES, codes, at));
            ByteVector v = ByteVector.fromArray(BYTES, steps, at);
            ByteVector e = ByteVector.fromArray(BYTES, longGaps, at);

            ByteVector z = mismatch.blend(match, query.eq(ByteVector.fromArray(BYTES, targetCodes, 0)));
            z = EXACT.cast(z).max(f0).max(e);
            ByteVector opened = z.sub(longOpen);
            e = opened.max(e).sub(u0);
            f0 = opened.max(f0).sub(v);
            ByteVector down = z.sub(u0);
            u0 = z.sub(v);
            v = down;
            if (keep) {
                EXACT.cast(u0).intoArray(kept, into);
                EXACT.cast(v).intoArray(kept, into + LANES);
            }

            z = mismatch.blend(match, query.eq(ByteVector.fromArray(BYTES, targetCodes, LANES)));
            z = EXACT.cast(z).max(f1).max(e);
            opened = z.sub(longOpen);
            e = opened.max(e).sub(u1);
            f1 = opened.max(f1).sub(v);
            down = z.sub(u1);
            u1 = z.sub(v);
            v = down;
            if (keep) {
                EXACT.cast(u1).intoArray(kept, into + 2 * LANES);
                EXACT.cast(v).intoArray(kept, into + 3 * LANES);
            }

            z = mismatch.blend(match, query.eq(ByteVector.fromArray(BYTES, targetCodes, 2 * LANES)));
            z = EXACT.cast(z).max(f2).max(e);
            opened = z.sub(longOpen);
            e = opened.max(e).sub(u2);
            f2 = opened.max(f2).sub(v);
            down = z.sub(u2);
            u2 = z.sub(v);
            v = down;
            if (keep) {
                EXACT.cast(u2).intoArray(kept, into + 4 * LANES);
                EXACT.cast(v).intoArray(kept, into + 5 * LANES);
            }

            z = mismatch.blend(match, query.eq(ByteVector.fromArray(BYTES, targetCodes, 3 * LANES)));
            z = EXACT.cast(z).max(f3).max(e);
            opened = z.sub(longOpen);
            e = opened.max(e).sub(u3);
            f3 = opened.max(f3).sub(v);
            down = z.sub(u3);
            u3 = z.sub(v);
            v = down;
            if (keep) {
                EXACT.cast(u3).intoArray(kept, into + 6 * LANES);
                EXACT.cast(v).intoArray(kept, into + 7 * LANES);
            }

            EXACT.cast(v).intoArray(steps, at);
            EXACT.cast(e).intoArray(longGaps, at);
        }
    }

    static void twoPiece(ByteStrips strip, int end, boolean keep) {
        byte[] codes = strip.codes;
        byte[] targetCodes = strip.targetCodes;
        byte[] steps = strip.steps;
        byte[] longGaps = strip.longGaps;
        byte[] shortGaps = strip.shortGaps;
        byte[] kept = strip.kept;
        ByteVector match = ByteVector.broadcast(BYTES, strip.match);
        ByteVector mismatch = ByteVector.broadcast(BYTES, strip.mismatch);
        ByteVector longOpen = ByteVector.broadcast(BYTES, strip.longOpen);
        ByteVector shortOpen = ByteVector.broadcast(BYTES, strip.shortOpen);
        ByteVector shortExtra = ByteVector.broadcast(BYTES, strip.shortExtra);
        ByteVector u0 = ByteVector.broadcast(BYTES, (byte) 0);
        ByteVector u1 = u0;
        ByteVector u2 = u0;
        ByteVector u3 = u0;
        ByteVector f0 = ByteVector.broadcast(BYTES, (byte) -strip.longOpen);
        ByteVector f1 = f0;
        ByteVector f2 = f0;
        ByteVector f3 = f0;
        ByteVector g0 = ByteVector.broadcast(BYTES, (byte) (-strip.shortOpen - strip.shortExtra));
        ByteVector g1 = g0;
        ByteVector g2 = g0;
        ByteVector g3 = g0;
        int odd = strip.odd;
        for (int step = 0; step < end; step++) {
            int at = (step & 1) * odd + (step >> 1) + 1;
            int into = step * 8 * LANES;
            ByteVector query = EXACT.cast(ByteVector.fromArray(BYTES, codes, at));
            ByteVector v = ByteVector.fromArray(BYTES, steps, at);
            ByteVector e = ByteVector.fromArray(BYTES, longGaps, at);
            ByteVector d = ByteVector.fromArray(BYTES, shortGaps, at);

            ByteVector z = mismatch.blend(match, query.eq(ByteVector.fromArray(BYTES, targetCodes, 0)));
            z = EXACT.cast(z).max(f0).max(g0).max(e).max(d);
            ByteVector opened = z.sub(longOpen);
            e = opened.max(e).sub(u0);
            f0 = opened.max(f0).sub(v);
            opened = z.sub(shortOpen);
            d = opened.max(d).sub(shortExtra).sub(u0);
            g0 = opened.max(g0).sub(shortExtra).sub(v);
            ByteVector down = z.sub(u0);
            u0 = z.sub(v);
            v = down;
            if (keep) {
                EXACT.cast(u0).intoArray(kept, into);
                EXACT.cast(v).intoArray(kept, into + LANES);
            }

            z = mismatch.blend(match, query.eq(ByteVector.fromArray(BYTES, targetCodes, LANES)));
            z = EXACT.cast(z).max(f1).max(g1).max(e).max(d);
            opened = z.sub(longOpen);
            e = opened.max(e).sub(u1);
            f1 = opened.max(f1).sub(v);
            opened = z.sub(shortOpen);
            d = opened.max(d).sub(shortExtra).sub(u1);
            g1 = opened.max(g1).sub(shortExtra).sub(v);
            down = z.sub(u1);
            u1 = z.sub(v);
            v = down;
            if (keep) {
                EXACT.cast(u1).intoArray(kept, into + 2 * LANES);
                EXACT.cast(v).intoArray(kept, into + 3 * LANES);
            }

            z = mismatch.blend(match, query.eq(ByteVector.fromArray(BYTES, targetCodes, 2 * LANES)));
            z = EXACT.cast(z).max(f2).max(g2).max(e).max(d);
            opened = z.sub(longOpen);
            e = opened.max(e).sub(u2);
            f2 = opened.max(f2).sub(v);
            opened = z.sub(shortOpen);
            d = opened.max(d).sub(shortExtra).sub(u2);
            g2 = opened.max(g2).sub(shortExtra).sub(v);
            down = z.sub(u2);
            u2 = z.sub(v);
            v = down;
            if (keep) {
                EXACT.cast(u2).intoArray(kept, into + 4 * LANES);
                EXACT.cast(v).intoArray(kept, into + 5 * LANES);
            }

            z = mismatch.blend(match, query.eq(ByteVector.fromArray(BYTES, targetCodes, 3 * LANES)));
            z = EXACT.cast(z).max(f3).max(g3).max(e).max(d);
            opened = z.sub(longOpen);
            e = opened.max(e).sub(u3);
            f3 = opened.max(f3).sub(v);
            opened = z.sub(shortOpen);
            d = opened.max(d).sub(shortExtra).sub(u3);
            g3 = opened.max(g3).sub(shortExtra).sub(v);
            down = z.sub(u3);
            u3 = z.sub(v);
            v = down;
            if (keep) {
                EXACT.cast(u3).intoArray(kept, into + 6 * LANES);
                EXACT.cast(v).intoArray(kept, into + 7 * LANES);
            }

            EXACT.cast(v).intoArray(steps, at);
            EXACT.cast(e).intoArray(longGaps, at);
            EXACT.cast(d).intoArray(shortGaps, at);
        }
    }
}
