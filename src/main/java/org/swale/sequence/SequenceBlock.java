package org.swale.sequence;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.swale.support.Internal;

/**
 * Encoded sequences as stretches of one buffer, on the heap or mapped from a file. Stretches may overlap, so windows
 * and selections copy no residues. The buffer is only ever read, by absolute position.
 *
 * @param residues the sum of the lengths, which is kept because every search of a loaded database asks for it many times
 */
@Internal
public record SequenceBlock(ByteBuffer codes, int[] starts, int[] lengths, long residues) {
    public SequenceBlock(ByteBuffer codes, int[] starts, int[] lengths) {
        this(codes, starts, lengths, sum(lengths));
    }

    /** Copies encoded sequences into a block. */
    public static SequenceBlock of(List<byte[]> sequences) {
        int[] starts = new int[sequences.size()];
        int[] lengths = new int[starts.length];
        int total = 0;
        for (int i = 0; i < starts.length; i++) {
            starts[i] = total;
            lengths[i] = sequences.get(i).length;
            total = Math.addExact(total, lengths[i]);
        }
        ByteBuffer codes = ByteBuffer.allocate(total);
        for (int i = 0; i < starts.length; i++) {
            codes.put(starts[i], sequences.get(i));
        }
        return new SequenceBlock(codes, starts, lengths);
    }

    public int count() {
        return starts.length;
    }

    public int length(int index) {
        return lengths[index];
    }

    private static long sum(int[] lengths) {
        long sum = 0;
        for (int length : lengths) {
            sum += length;
        }
        return sum;
    }

    /** A copy of one sequence's codes. */
    public byte[] get(int index) {
        byte[] copy = new byte[lengths[index]];
        codes.get(starts[index], copy);
        return copy;
    }

    public SequenceBlock slice(int from, int to) {
        return new SequenceBlock(codes, Arrays.copyOfRange(starts, from, to), Arrays.copyOfRange(lengths, from, to));
    }

    /** The sequences at the given indexes, in that order. */
    public SequenceBlock select(int[] indexes) {
        int[] chosenStarts = new int[indexes.length];
        int[] chosenLengths = new int[indexes.length];
        for (int i = 0; i < indexes.length; i++) {
            chosenStarts[i] = starts[indexes[i]];
            chosenLengths[i] = lengths[indexes[i]];
        }
        return new SequenceBlock(codes, chosenStarts, chosenLengths);
    }

    /** The indexes by falling length; equal lengths keep their order. */
    public int[] longestFirst() {
        return longestFirst(lengths);
    }

    /** The same for bare lengths. It is a radix sort, which is stable, and far less for the JIT to compile. */
    public static int[] longestFirst(int[] lengths) {
        int[] order = new int[lengths.length];
        int anyBits = 0;
        for (int i = 0; i < order.length; i++) {
            order[i] = i;
            anyBits |= lengths[i];
        }
        for (int shift = 0; shift < Integer.SIZE && anyBits >>> shift != 0; shift += Byte.SIZE) {
            order = byFallingByte(order, lengths, shift);
        }
        return order;
    }

    private static int[] byFallingByte(int[] order, int[] lengths, int shift) {
        int[] next = new int[257];
        for (int length : lengths) {
            next[(~length >>> shift & 0xff) + 1]++;
        }
        for (int value = 1; value < next.length; value++) {
            next[value] += next[value - 1];
        }
        int[] sorted = new int[order.length];
        for (int index : order) {
            sorted[next[~lengths[index] >>> shift & 0xff]++] = index;
        }
        return sorted;
    }
}
