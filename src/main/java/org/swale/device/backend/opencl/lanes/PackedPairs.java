package org.swale.device.backend.opencl.lanes;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import org.swale.alignment.BarredRows;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.QueryProfile;

/** The pairs of one launch of {@code lanes_batch.cl}, gathered on the heap so that one copy moves them to the device. */
final class PackedPairs {
    /** A pair's place is its query's offset and length, then its target's, then the offsets of its profile and its barred rows. */
    static final int NUMBERS = 6;

    private static final int ABSENT = -1;

    private static final int LAUNCH_RESIDUES = 1 << 22;

    private byte[] residues = new byte[0];
    private int[] places = new int[0];
    /** The profiles' scores and the barred rows, with each array's offset among them. Arrays are compared by identity. */
    private final Map<int[], Integer> extras = new IdentityHashMap<>();

    private int extraNumbers;
    private int pairs;
    private int length;
    private int rows;
    private int columns;
    private long largestMatrix;

    /** Takes pairs, starting at index {@code from}, until they have about {@code mostCells} cells. */
    void fill(BatchWork work, int from, long mostCells) {
        pairs = 0;
        length = 0;
        extras.clear();
        extraNumbers = 0;
        rows = 0;
        columns = 0;
        largestMatrix = 0;
        if (places.length < NUMBERS * (work.count() - from)) {
            places = new int[2 * NUMBERS * (work.count() - from)];
        }
        for (long cells = 0;
                from + pairs < work.count() && cells < mostCells && length + extraNumbers < LAUNCH_RESIDUES;
                pairs++) {
            QueryProfile profile = work.hasProfiles() ? work.profile(from + pairs) : null;
            BarredRows barred = work.barred(from + pairs);
            places[NUMBERS * pairs + 4] =
                    profile != null && profile.isPositionSpecific() ? addExtra(profile.table()) : ABSENT;
            places[NUMBERS * pairs + 5] = barred != null ? addExtra(barred.packed()) : ABSENT;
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

    private int addExtra(int[] numbers) {
        Integer known = extras.putIfAbsent(numbers, extraNumbers);
        if (known != null) {
            return known;
        }
        extraNumbers += numbers.length;
        return extraNumbers - numbers.length;
    }

    /** How many numbers the profiles and barred rows take. */
    int extraNumbers() {
        return extraNumbers;
    }

    /** Writes the profiles and barred rows, and then the places. */
    void putNumbers(IntBuffer input) {
        int start = input.position();
        extras.forEach((numbers, offset) -> input.put(start + offset, numbers));
        input.position(start + extraNumbers).put(places, 0, NUMBERS * pairs);
    }

    int pairs() {
        return pairs;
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
