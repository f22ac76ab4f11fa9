package org.swale.alignment;

import org.swale.support.Internal;

/**
 * One sequence of a multiple alignment whose columns are the residues of a query.
 *
 * @param from the first column that the row covers, from 0
 * @param letters as in A3M: an upper-case letter or a gap for each column, and lower case for residues between columns
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // a family may have a million rows, which are never compared
public record AlignedRow(int from, byte[] letters) {
    public static final byte GAP = AlignedStrings.GAP;

    /** The target's side of a hit whose query is not translated. A stop becomes X, since it has no lower case. */
    public static AlignedRow of(Hit hit) {
        AlignedStrings strings = hit.alignedStrings();
        byte[] letters = strings.target();
        for (int i = 0; i < letters.length; i++) {
            letters[i] = letter(letters[i], strings.query()[i] == GAP);
        }
        return new AlignedRow(Math.max(0, hit.alignment().queryStart() - 1), letters);
    }

    /** An upper-case residue or a gap, as a row holds it. */
    public static byte letter(int symbol, boolean inserted) {
        return (byte) ((symbol == '*' ? 'X' : symbol) | (inserted ? 0x20 : 0));
    }

    public static boolean isInserted(int letter) {
        return letter >= 'a';
    }

    /** The number of columns that the row covers. */
    public int columns() {
        int columns = 0;
        for (byte letter : letters) {
            columns += isInserted(letter) ? 0 : 1;
        }
        return columns;
    }
}
