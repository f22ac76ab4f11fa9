package org.swale.io.format;

/** The {@code ?} of alignments, which holds the place of a residue that is not known. */
final class MissingData {
    static final char MARK = '?';

    /** Fewer letters than this could be a peptide that is spelt with A, C, G and T. */
    private static final int FEW = 20;

    private MissingData() {}

    /** Replaces each mark by N if the other letters are clearly bases, and else by X, which DNA reads as N too. */
    static void fill(byte[] letters) {
        int known = 0;
        int bases = 0;
        for (byte letter : letters) {
            known += letter == MARK ? 0 : 1;
            bases += "ACGTUN".indexOf(letter) < 0 ? 0 : 1;
        }
        byte unknown = (byte) (known >= FEW && bases >= 0.9 * known ? 'N' : 'X');
        for (int i = 0; i < letters.length; i++) {
            letters[i] = letters[i] == MARK ? unknown : letters[i];
        }
    }
}
