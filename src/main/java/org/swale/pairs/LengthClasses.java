package org.swale.pairs;

import org.swale.device.shape.batch.BatchWork;

/** Sorts some pairs of a batch into classes of like size. */
final class LengthClasses {
    private static final int CLASSES = 256;

    /** For each pair, its query's class in the second byte and its target's in the first. */
    private final int[] classes;

    private final int[] pairs;
    private long cells;

    LengthClasses(BatchWork work, int[] pairs) {
        this.pairs = pairs;
        classes = new int[work.count()];
        for (int pair : pairs) {
            int rows = work.queries().get(pair).length;
            int columns = work.targets().get(pair).length;
            classes[pair] = sizeClass(rows) * CLASSES + sizeClass(columns);
            cells += (long) rows * columns;
        }
    }

    /** One of 8 steps between each power of two and the next, read from the leading bits of the length as a float. */
    private static int sizeClass(int length) {
        return (Float.floatToRawIntBits((float) length) >> 20) - (Float.MAX_EXPONENT << 3);
    }

    long cells() {
        return cells;
    }

    /** The pairs by the falling class of their queries, then of their targets. */
    int[] largestFirst() {
        return sorted(sorted(pairs, 0), Byte.SIZE);
    }

    /** A stable counting sort by one byte. The JDK's sort costs a job of a few seconds more, in compile time alone. */
    private int[] sorted(int[] order, int shift) {
        int[] starts = new int[CLASSES + 1];
        for (int i = 0; i < order.length; i++) {
            starts[CLASSES - (classes[order[i]] >> shift & 0xff)]++;
        }
        for (int size = 1; size < starts.length; size++) {
            starts[size] += starts[size - 1];
        }
        int[] sorted = new int[order.length];
        for (int i = 0; i < order.length; i++) {
            sorted[starts[CLASSES - 1 - (classes[order[i]] >> shift & 0xff)]++] = order[i];
        }
        return sorted;
    }
}
