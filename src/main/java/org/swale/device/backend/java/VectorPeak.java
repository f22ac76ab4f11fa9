package org.swale.device.backend.java;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.kernel.PeakKernel;

/**
 * Additions and maxima of byte vectors. The loop is short and called often, which is what gets it compiled soon.
 */
final class VectorPeak implements PeakKernel {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final int CHAINS = 8;
    private static final int REPEATS = 500;
    private static final long NANOS = 10_000_000;

    private final byte[] cells = new byte[(CHAINS + 2) * BYTES.length()];

    static PeakKernel open() {
        return new VectorPeak();
    }

    @Override
    public long run() {
        long end = System.nanoTime() + NANOS;
        long calls = 0;
        do {
            for (int i = 0; i < 16; i++, calls++) {
                spin(cells);
            }
        } while (System.nanoTime() - end < 0);
        return calls * 2 * CHAINS * REPEATS * BYTES.vectorBitSize();
    }

    private static void spin(byte[] cells) {
        int width = BYTES.length();
        ByteVector a = ByteVector.fromArray(BYTES, cells, 0);
        ByteVector b = ByteVector.fromArray(BYTES, cells, width);
        ByteVector c = ByteVector.fromArray(BYTES, cells, 2 * width);
        ByteVector d = ByteVector.fromArray(BYTES, cells, 3 * width);
        ByteVector e = ByteVector.fromArray(BYTES, cells, 4 * width);
        ByteVector f = ByteVector.fromArray(BYTES, cells, 5 * width);
        ByteVector g = ByteVector.fromArray(BYTES, cells, 6 * width);
        ByteVector h = ByteVector.fromArray(BYTES, cells, 7 * width);
        ByteVector step = ByteVector.fromArray(BYTES, cells, 8 * width);
        ByteVector least = ByteVector.fromArray(BYTES, cells, 9 * width);
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            a = a.add(step).max(least);
            b = b.add(step).max(least);
            c = c.add(step).max(least);
            d = d.add(step).max(least);
            e = e.add(step).max(least);
            f = f.add(step).max(least);
            g = g.add(step).max(least);
            h = h.add(step).max(least);
        }
        a.max(b).max(c).max(d).max(e).max(f).max(g).max(h).intoArray(cells, 0);
    }
}
