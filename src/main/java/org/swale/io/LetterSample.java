package org.swale.io;

import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/** Counts the letters of an input's first records, to tell DNA from protein. */
final class LetterSample {
    private static final int ENOUGH_LETTERS = 50_000;
    private static final int LETTERS_PER_RECORD = 5_000;
    private static final int ENOUGH_BYTES = 4 << 20;
    private static final int BYTES_PER_RECORD = 100;

    /** Fewer letters than this are no evidence: GATTACA is a peptide too. */
    private static final int FEW = 20;

    private final int[] counts = new int[128];
    private int letters;
    private long bytes;
    private boolean masked;

    void add(Sequence record) {
        int limit = letters + LETTERS_PER_RECORD;
        for (byte letter : record.residues()) {
            // Both alphabets use N, and both are masked with X, so those say nothing.
            if (letter == 'N') {
                masked = true;
            } else if (letter != 'X') {
                counts[letter & 0x7f]++;
                if (++letters == limit) {
                    break;
                }
            }
        }
        bytes += (long) record.length() + record.title().length() + BYTES_PER_RECORD;
    }

    boolean isEnough() {
        return letters >= ENOUGH_LETTERS || bytes >= (letters < FEW ? 16L : 1L) * ENOUGH_BYTES;
    }

    AlphabetGuess guess(String input) {
        int bases = count("ACGTU");
        boolean nucleotides = letters >= FEW && bases >= 0.9 * letters;
        if (count("EFIJLOPQZ*") > 0) {
            boolean close = nucleotides || (letters >= 3 * FEW && bases >= 0.6 * letters);
            return new AlphabetGuess(
                    input,
                    nucleotides ? Alphabet.DNA : Alphabet.PROTEIN,
                    close ? AlphabetGuess.Confidence.CLOSE : AlphabetGuess.Confidence.CLEAR);
        }
        int kinds = Integer.signum(count("A"))
                + Integer.signum(count("C"))
                + Integer.signum(count("G"))
                + Integer.signum(count("TU"));
        if (nucleotides && kinds >= 3) {
            return new AlphabetGuess(input, Alphabet.DNA, AlphabetGuess.Confidence.CLEAR);
        }
        boolean dna = letters == 0 ? masked : 2 * bases >= letters;
        return new AlphabetGuess(input, dna ? Alphabet.DNA : Alphabet.PROTEIN, AlphabetGuess.Confidence.EITHER);
    }

    private int count(String wanted) {
        int sum = 0;
        for (int i = 0; i < wanted.length(); i++) {
            sum += counts[wanted.charAt(i)];
        }
        return sum;
    }
}
