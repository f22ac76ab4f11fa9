package org.swale.device.backend.opencl.lanes;

import java.util.Arrays;
import org.swale.device.shape.batch.BatchWork;

/** The pairs of one launch of {@code lanes_batch.cl}, gathered on the heap so that one copy moves them to the device. */
final class PackedPairs {
    /** A pair's place is its query's offset and length, then its target's. */
    static final int NUMBERS = 4;

    private static final int LAUNCH_RESIDUES = 1 << 22;

    private byte[] residues = new byte[0];
    private int[] places = new int[0];
    private int pairs;
    private int length;
    private int rows;
    private int columns;
    private long largestMatrix;

    /** Takes pairs, starting at index {@code from}, until they have about {@code mostCells} cells or the profile changes. */
    void fill(BatchWork work, int from, long mostCells) {
        pairs = 0;
        length = 0;
        rows = 0;
        columns = 0;
        largestMatrix = 0;
        if (places.length < NUMBERS * (work.count() - from)) {
            places = new int[2 * NUMBERS * (work.count() - from)];
        }
        for (long cells = 0; from + pairs < work.count() && cells < mostCells && length < LAUNCH_RESIDUES; pairs++) {
            if (work.hasProfiles() && !work.profile(from + pairs).equals(work.profile(from))) {
                break;
            }
            int queryLength = add(work.queries().get(from + pairs), NUMBERS * pairs);
            int targetLength = add(work.targets().get(from + pairs), NUMBERS * pairs + 2);
            rows = Math.max(rows, queryLength);
            columns = Math.max(columns, targetLength);
            largestMatrix = Math.max(largestMatrix, (long) queryLength * targetLength);
            cells += (long) queryLength * targetLength;
        }
    }

    private int add(byte[] codes, int place) {
        if (length + codes.length > residues.length) {
            residues = Arrays.copyOf(residues, 2 * (length + codes.length));
        }
        System.arraycopy(codes, 0, residues, length, codes.length);
        places[place] = length;
        places[place + 1] = codes.length;
        length += codes.length;
        return codes.length;
    }

    int pairs() {
        return pairs;
    }

    int[] places() {
        return places;
    }

    byte[] residues() {
        return residues;
    }

    /** The number of residues. */
    int length() {
        return length;
    }

    /** The longest query's length. */
    int rows() {
        return rows;
    }

    /** The longest target's length. */
    int columns() {
        return columns;
    }

    long largestMatrix() {
        return largestMatrix;
    }
}
