package org.swale.testing;

import java.io.ByteArrayOutputStream;
import java.util.Random;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/** Seeded test inputs, as codes. */
public final class RandomSequences {
    private RandomSequences() {}

    /** Random codes. Some sequences use two letters, for repeats and ties; some the whole alphabet. */
    public static byte[] codes(Random random, Alphabet alphabet, int length) {
        int common = alphabet == Alphabet.DNA ? 4 : 20;
        int letters = new int[] {2, common, common, alphabet.size()}[random.nextInt(4)];
        byte[] codes = new byte[length];
        for (int i = 0; i < length; i++) {
            codes[i] = (byte) random.nextInt(letters);
        }
        return codes;
    }

    /** A copy in which each position has the given chance of a substitution, an insertion or a deletion. */
    public static byte[] mutated(Random random, Alphabet alphabet, byte[] original, double rate) {
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        for (int i = 0; i < original.length; i++) {
            switch (random.nextDouble() < rate ? random.nextInt(4) : -1) {
                case -1 -> copy.write(original[i]);
                case 0 -> i += random.nextInt(6);
                case 1 -> copy.writeBytes(codes(random, alphabet, 2 + random.nextInt(6)));
                default -> copy.writeBytes(codes(random, alphabet, 1));
            }
        }
        return copy.toByteArray();
    }

    /** A scoring from the usual to the awkward: linear, free and huge gap costs, and scores too wide for a byte. */
    public static Scoring scoring(Random random) {
        Scoring base = switch (random.nextInt(8)) {
            case 0, 1 -> Scoring.blosum62();
            case 2 -> Scoring.matrix("PAM30");
            case 3 -> Scoring.matrix("BLOSUM45");
            case 4, 5 -> Scoring.dna();
            case 6 -> Scoring.dna(1 + random.nextInt(6), random.nextInt(21));
            default -> Scoring.dna(1 + random.nextInt(3000), random.nextInt(4000));
        };
        return switch (random.nextInt(8)) {
            case 0 -> base.gaps(0, 1 + random.nextInt(4));
            case 1 -> base.gaps(random.nextInt(14), random.nextInt(2));
            case 2 -> base.gaps(random.nextInt(20), 1 + random.nextInt(6));
            case 3 -> base.gaps(random.nextInt(300), random.nextInt(140));
            case 4 -> base.gaps(random.nextInt(100_000), random.nextInt(40_000));
            default -> base;
        };
    }

    /** Codes as a named sequence. */
    public static Sequence sequence(String title, Alphabet alphabet, byte[] codes) {
        byte[] letters = new byte[codes.length];
        for (int i = 0; i < letters.length; i++) {
            letters[i] = (byte) alphabet.letters().charAt(codes[i]);
        }
        return new Sequence(title, letters, null);
    }
}
