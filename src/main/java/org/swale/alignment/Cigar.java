package org.swale.alignment;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.support.Internal;

/** A path as runs of operations, along the query. The kernels have the same numbers from {@code opencl/path.h}. */
@Internal
public final class Cigar implements Serializable {
    private static final long serialVersionUID = 1;

    /** Identical residues, {@code =}. */
    public static final int MATCH = 0;
    /** Different residues, {@code X}. */
    public static final int MISMATCH = 1;
    /** A target residue alone, {@code D}. */
    public static final int DELETION = 2;
    /** A query residue alone, {@code I}. */
    public static final int INSERTION = 3;

    public static final Cigar EMPTY = new Cigar(new int[0]);

    private static final String SYMBOLS = "=XDI";

    private final int[] runs;
    private final List<Frameshift> frameshifts;

    private Cigar(int[] runs) {
        this(runs, List.of());
    }

    private Cigar(int[] runs, List<Frameshift> frameshifts) {
        this.runs = runs;
        this.frameshifts = frameshifts;
    }

    /** The same operations on codons, with these frameshifts between them, in order. */
    public Cigar with(List<Frameshift> shifts) {
        return new Cigar(runs, List.copyOf(shifts));
    }

    public List<Frameshift> frameshifts() {
        return frameshifts;
    }

    /** The path whose runs, each a length times 4 plus an operation, lie last to first in part of an array. */
    public static Cigar ofReversed(int[] packed, int from, int to) {
        int[] runs = new int[to - from];
        for (int run = 0; run < runs.length; run++) {
            runs[run] = packed[to - 1 - run];
        }
        return new Cigar(runs);
    }

    public static char symbol(int operation) {
        return SYMBOLS.charAt(operation);
    }

    /** The operation that a symbol stands for. */
    public static int operationOf(char symbol) {
        return SYMBOLS.indexOf(symbol);
    }

    public static boolean isGap(int operation) {
        return operation == DELETION || operation == INSERTION;
    }

    public int runs() {
        return runs.length;
    }

    public int operation(int run) {
        return runs[run] & 3;
    }

    public int length(int run) {
        return runs[run] >>> 2;
    }

    /** The number of alignment columns with one operation. */
    public int count(int operation) {
        int count = 0;
        for (int run = 0; run < runs.length; run++) {
            count += operation(run) == operation ? length(run) : 0;
        }
        return count;
    }

    /** For each query residue of a translated path, how many bases after the first one's its codon starts. */
    public int[] codonOffsets() {
        int[] offsets = new int[count(MATCH) + count(MISMATCH) + count(INSERTION)];
        for (int run = 0, column = 0, shift = 0, codon = 0, base = 0; run < runs.length; run++) {
            for (int end = column + length(run); column < end; column++) {
                if (shift < frameshifts.size() && frameshifts.get(shift).columnsBefore() == column) {
                    base += frameshifts.get(shift++).bases();
                }
                if (operation(run) != DELETION) {
                    offsets[codon++] = base;
                    base += 3;
                }
            }
        }
        return offsets;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cigar that && Arrays.equals(runs, that.runs) && frameshifts.equals(that.frameshifts);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(runs);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (int run = 0, column = 0, shift = 0; run < runs.length; run++) {
            int end = column + length(run);
            for (; shift < frameshifts.size() && frameshifts.get(shift).columnsBefore() < end; shift++) {
                int before = frameshifts.get(shift).columnsBefore() - column;
                if (before > 0) {
                    text.append(before).append(symbol(operation(run)));
                }
                text.append(1).append(frameshifts.get(shift).symbol());
                column += before;
            }
            text.append(end - column).append(symbol(operation(run)));
            column = end;
        }
        return runs.length == 0 ? "*" : text.toString();
    }

    /** Collects operations and joins equal neighbours. Building empties it for the next path. */
    public static final class Builder {
        private int[] runs = new int[16];
        private int size;

        public Builder add(int operation, int length) {
            if (size > 0 && (runs[size - 1] & 3) == operation) {
                runs[size - 1] += length << 2;
            } else if (length > 0) {
                if (size == runs.length) {
                    runs = Arrays.copyOf(runs, 2 * size);
                }
                runs[size++] = length << 2 | operation;
            }
            return this;
        }

        public Cigar build() {
            Cigar cigar = new Cigar(Arrays.copyOf(runs, size));
            size = 0;
            return cigar;
        }

        /** The path whose operations were added last to first, as a traceback finds them. */
        public Cigar buildReversed() {
            Cigar cigar = ofReversed(runs, 0, size);
            size = 0;
            return cigar;
        }
    }
}
