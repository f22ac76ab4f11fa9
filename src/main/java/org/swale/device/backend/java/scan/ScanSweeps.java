package org.swale.device.backend.java.scan;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.family.lanes.scan.QueryBlocks;
import org.swale.device.family.lanes.scan.ScanCosts;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;

/** The state of a Scan pass between strips: borders, tops and best scores, as vectors in byte arrays. */
final class ScanSweeps {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;

    /** The bytes in a vector. */
    static final int VECTOR = BYTES.length();

    /** The columns in a strip. */
    static final int COLUMNS = 4;

    /** A top is the row above a section. It has the corner, then H of each column, then the gap state of each. */
    private static final int TOP = (2 * COLUMNS + 1) * VECTOR;

    /** In {@link #tops}: a top of zeros, a spare top for sections that no block goes on from, and a top for each strip. */
    private static final int FRESH = 0;

    private static final int DISCARDED = TOP;
    private static final int SAVED = 2 * TOP;

    final byte[] profile = new byte[QueryBlocks.ENTRIES * COLUMNS * VECTOR];
    byte[] border = new byte[0];
    byte[] tops = new byte[0];
    byte[] bests = new byte[0];

    /** Where the current sweep reads its top, writes its bottom, starts in the border and keeps its best. */
    int topIn;

    int topOut;
    int borderAt;
    int bestAt;

    void prepare(QueryBlocks queries, int strips, ScanCosts costs) {
        border = atLeast(border, (long) costs.borderVectors(queries.tallest()) * VECTOR);
        bests = atLeast(bests, (long) queries.tallest() / 2 * VECTOR);
        tops = atLeast(tops, SAVED + (queries.spans() ? (long) strips * TOP : 0));
        for (int i = 0; i < TOP; i++) {
            tops[FRESH + i] = (byte) (costs.zero() >> 8 * (i % costs.cellBytes()));
        }
    }

    private static byte[] atLeast(byte[] array, long bytes) {
        if (bytes > 1 << 30) {
            throw new DeviceException.OutOfMemory("a scan needs " + bytes + " bytes of borders");
        }
        return array.length >= bytes ? array : new byte[(int) bytes];
    }

    /** Runs each section of a block down one strip. */
    void sweep(byte[] rows, int[] sections, int strip, ScanCosts costs) {
        for (int at = 0; at < sections.length; at += QueryBlocks.SECTION_FIELDS) {
            int from = sections[at + 1];
            int to = sections[at + 2];
            topIn = sections[at + 3] == 0 ? FRESH : SAVED + strip * TOP;
            topOut = sections[at + 4] == 0 ? DISCARDED : SAVED + strip * TOP;
            borderAt = costs.borderVectors(from - sections[1]) * VECTOR;
            bestAt = at / QueryBlocks.SECTION_FIELDS * VECTOR;
            if (costs.pass() == ScanCosts.Pass.GAPLESS) {
                ScanGapless.sweep(this, rows, from, to, costs);
            } else if (costs.pass() == ScanCosts.Pass.BOUND) {
                ScanBound.sweep(this, rows, from, to, costs);
            } else if (costs.cell() == CellType.S8) {
                ScanExact.bytes(this, rows, from, to, costs);
            } else if (costs.cell() == CellType.S16) {
                ScanExact.shorts(this, rows, from, to, costs);
            } else {
                ScanExact.ints(this, rows, from, to, costs);
            }
        }
    }

    /** The stored best of one lane. */
    int best(int section, int lane, int width) {
        int at = section * VECTOR + lane * width;
        int value = bests[at + width - 1];
        for (int i = width - 2; i >= 0; i--) {
            value = value << 8 | bests[at + i] & 0xff;
        }
        return value;
    }

    /** Sets a block's borders and bests to zero, except in the bytes that are kept. */
    void clear(int[] sections, byte[] kept, ScanCosts costs) {
        int rows = sections[sections.length - QueryBlocks.SECTION_FIELDS + 2] - sections[1];
        clear(border, costs.borderVectors(rows), kept);
        clear(bests, sections.length / QueryBlocks.SECTION_FIELDS, kept);
    }

    private void clear(byte[] cells, int vectors, byte[] kept) {
        ByteVector mask = ByteVector.fromArray(BYTES, kept, 0);
        ByteVector zeros = ByteVector.fromArray(BYTES, tops, FRESH).and(mask.not());
        for (int at = 0; at < vectors * VECTOR; at += VECTOR) {
            ByteVector.fromArray(BYTES, cells, at).and(mask).or(zeros).intoArray(cells, at);
        }
    }
}
