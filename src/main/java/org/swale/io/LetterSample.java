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

    private static final int SHORTEST_PRIMER = 6;
    private static final int OLIGONUCLEOTIDE = 200;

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
        int proteinOnly = count("EFIJLOPQZ*");
        if (proteinOnly > 0 && !nucleotides && mayBeModifiedBases(bases, proteinOnly)) {
            return new AlphabetGuess(input, Alphabet.DNA, AlphabetGuess.Confidence.THIN);
        }
        if (proteinOnly > 0) {
            boolean close = nucleotides || (letters >= 3 * FEW && bases >= 0.6 * letters);
            return new AlphabetGuess(
                    input,
                    nucleotides ? Alphabet.DNA : Alphabet.PROTEIN,
                    close ? AlphabetGuess.Confidence.CLOSE : AlphabetGuess.Confidence.CLEAR);
        }
        if (nucleotides && kindsOfBase(1) >= 3) {
            return new AlphabetGuess(input, Alphabet.DNA, AlphabetGuess.Confidence.CLEAR);
        }
        boolean dna = letters == 0 ? masked : 2 * bases >= letters;
        return new AlphabetGuess(input, dna ? Alphabet.DNA : Alphabet.PROTEIN, AlphabetGuess.Confidence.EITHER);
    }

    /**
     * Whether the letters that are not IUPAC's could stand for modified bases. Degenerate primers may have much inosine,
     * which is I. Oligonucleotides have a few other letters at most.
     */
    private boolean mayBeModifiedBases(int bases, int proteinOnly) {
        boolean onlyInosine = proteinOnly == count("I") && bases >= 0.4 * letters;
        boolean mostlyBases = letters < OLIGONUCLEOTIDE && bases >= 0.75 * letters;
        return letters >= SHORTEST_PRIMER && (onlyInosine || mostlyBases) && kindsOfBase(1 + letters / 25) >= 3;
    }

    /** How many of the four bases occur at least this often. */
    private int kindsOfBase(int least) {
        int kinds = 0;
        for (String base : new String[] {"A", "C", "G", "TU"}) {
            kinds += count(base) >= least ? 1 : 0;
        }
        return kinds;
    }

    private int count(String wanted) {
        int sum = 0;
        for (int i = 0; i < wanted.length(); i++) {
            sum += counts[wanted.charAt(i)];
        }
        return sum;
    }
}
