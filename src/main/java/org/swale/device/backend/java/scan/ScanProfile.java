package org.swale.device.backend.java.scan;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.family.lanes.scan.QueryBlocks;
import org.swale.device.family.lanes.scan.ScanCosts;
import org.swale.sequence.Alphabet;

/** Builds a strip's profile: for each entry and column, a vector of the scores of the lanes' residues. */
final class ScanProfile {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final Class<? extends ByteVector> EXACT =
            ByteVector.zero(BYTES).getClass();
    private static final int VECTOR = ScanSweeps.VECTOR;
    private static final int COLUMNS = ScanSweeps.COLUMNS;

    private final int width;
    private final byte[] profile;
    private final byte[] narrow;
    private final int[] wide;
    private final byte[] spread = new byte[COLUMNS * VECTOR];
    private final int[] gathered = new int[VECTOR / Integer.BYTES];

    ScanProfile(QueryBlocks queries, ScanCosts costs, byte[] profile) {
        this.profile = profile;
        width = costs.cellBytes();
        byte[] table = queries.byteTable();
        narrow = Arrays.copyOf(table, table.length + VECTOR);
        wide = queries.table();
    }

    void build(byte[] codes, int strip, int firstEntry, int entries) {
        int from = strip * spread.length / width;
        if (width == Integer.BYTES) {
            gather(codes, from, firstEntry, entries);
            return;
        }
        if (width == Short.BYTES) {
            for (int i = 0; i < spread.length; i++) {
                spread[i] = codes[from + i / 2];
            }
        }
        for (int column = 0; column < COLUMNS; column++) {
            shuffle(
                    width == 1 ? codes : spread,
                    (width == 1 ? from : 0) + column * VECTOR,
                    column,
                    firstEntry,
                    entries);
        }
        if (width == Short.BYTES) {
            extendSigns(entries * spread.length);
        }
    }

    private void shuffle(byte[] codes, int from, int column, int firstEntry, int entries) {
        ByteVector code = ByteVector.fromArray(BYTES, codes, from);
        VectorShuffle<Byte> order = code.and((byte) (VECTOR - 1)).toShuffle();
        for (int entry = 0; entry < entries; entry++) {
            int row = (firstEntry + entry) * Alphabet.CODES;
            ByteVector scores =
                    EXACT.cast(ByteVector.fromArray(BYTES, narrow, row)).rearrange(order);
            for (int part = VECTOR; part < Alphabet.CODES; part += VECTOR) {
                scores = scores.blend(
                        ByteVector.fromArray(BYTES, narrow, row + part).rearrange(order),
                        code.compare(VectorOperators.GE, (byte) part));
            }
            EXACT.cast(scores).intoArray(profile, (entry * COLUMNS + column) * VECTOR);
        }
    }

    private void extendSigns(int bytes) {
        for (int at = 0; at < bytes; at += VECTOR) {
            ByteVector.fromArray(BYTES, profile, at)
                    .reinterpretAsShorts()
                    .lanewise(VectorOperators.ASHR, 8)
                    .reinterpretAsBytes()
                    .intoArray(profile, at);
        }
    }

    private void gather(byte[] codes, int from, int firstEntry, int entries) {
        for (int vector = 0; vector < entries * COLUMNS; vector++) {
            int row = (firstEntry + vector / COLUMNS) * Alphabet.CODES;
            for (int lane = 0; lane < gathered.length; lane++) {
                gathered[lane] = wide[row + codes[from + vector % COLUMNS * gathered.length + lane]];
            }
            IntVector.fromArray(IntVector.SPECIES_PREFERRED, gathered, 0)
                    .reinterpretAsBytes()
                    .intoArray(profile, vector * VECTOR);
        }
    }
}
