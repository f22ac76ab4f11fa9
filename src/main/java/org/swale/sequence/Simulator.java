package org.swale.sequence;

import java.util.Arrays;
import org.swale.support.Internal;
import org.swale.support.SwaleException;

/**
 * Makes random sequences and mutated copies. A seed gives the same letters on every machine and in every release,
 * because the generator (SplitMix64) is spelled out here. Not thread-safe.
 */
@Internal
public final class Simulator {
    private static final int BITS = 12;

    /** Robinson and Robinson's amino-acid frequencies per 10,000, in code order. */
    private static final int[] AMINO_ACIDS = {
        780, 513, 449, 536, 192, 426, 629, 738, 220, 514, 902, 574, 224, 386, 520, 712, 584, 133, 322, 644
    };

    private final byte[] letters = new byte[1 << BITS];
    private long state;

    /** Bases are equally likely, and amino acids have their natural frequencies. */
    public Simulator(Alphabet alphabet, long seed) {
        state = seed;
        int[] weights = alphabet == Alphabet.DNA ? new int[] {1, 1, 1, 1} : AMINO_ACIDS;
        int total = Arrays.stream(weights).sum();
        int sum = 0;
        for (int code = 0; code < weights.length; code++) {
            int from = sum * letters.length / total;
            sum += weights[code];
            Arrays.fill(letters, from, sum * letters.length / total, (byte)
                    alphabet.letters().charAt(code));
        }
    }

    /** A length from {@code min} to {@code max}, each as likely. */
    public int length(int min, int max) {
        return min + (int) Long.remainderUnsigned(next(), max - min + 1L);
    }

    /** A random sequence. */
    public Sequence random(String title, int length) {
        byte[] residues = new byte[length];
        for (int i = 0; i < length; ) {
            long bits = next();
            for (int end = Math.min(length, i + Long.SIZE / BITS); i < end; bits >>>= BITS) {
                residues[i++] = letters[(int) bits & (letters.length - 1)];
            }
        }
        return new Sequence(title, residues, null);
    }

    /**
     * A mutated copy.
     *
     * @param substitutions the chance that a residue becomes a different one
     * @param indels the chance that an insertion or a deletion starts at a residue; its mean length is 2
     */
    public Sequence mutate(String title, Sequence original, double substitutions, double indels) {
        byte[] from = original.residues();
        byte[] copy = new byte[from.length + 16];
        int length = 0;
        for (int i = 0; i < from.length; ) {
            int inserted = 0;
            if (chance() < indels) {
                long bits = next();
                int gap = 1 + Long.numberOfTrailingZeros(bits);
                if (bits < 0) {
                    i += gap;
                    continue;
                }
                inserted = gap;
            }
            if (length + inserted >= Sequence.MAX_LENGTH) {
                throw new SwaleException(title + ": the copy is longer than the limit for one sequence");
            }
            if (length + inserted >= copy.length) {
                copy = Arrays.copyOf(copy, length + inserted + 1 + length / 4);
            }
            for (; inserted > 0; inserted--) {
                copy[length++] = letterOtherThan((byte) 0);
            }
            copy[length++] = chance() < substitutions ? letterOtherThan(from[i]) : from[i];
            i++;
        }
        return new Sequence(title, Arrays.copyOf(copy, length), null);
    }

    private byte letterOtherThan(byte old) {
        byte letter;
        do {
            letter = letters[(int) next() & (letters.length - 1)];
        } while (letter == old);
        return letter;
    }

    private double chance() {
        return (next() >>> 11) * 0x1p-53;
    }

    private long next() {
        state += 0x9e3779b97f4a7c15L;
        long mixed = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }
}
