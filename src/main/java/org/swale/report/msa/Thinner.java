package org.swale.report.msa;

import java.util.Arrays;
import org.swale.alignment.AlignedRow;

/**
 * Drops each row of an alignment that nearly repeats a row that was kept before it. Every row meets every kept row, so
 * rows are held as bit planes: five words give the letters of 64 columns, and one more of those columns that differ.
 */
final class Thinner {
    private static final int PLANES = 5;

    private final double percent;

    /** For each 64 columns, the planes of all the kept rows. A letter is its low five bits, and a gap is 0. */
    private final long[][] kept;

    private int count;

    /** A row goes if one kept row has the same letter for this percentage of its aligned residues, or more. */
    Thinner(int columns, double percent) {
        this.percent = percent;
        kept = new long[(columns + 63) / 64][PLANES];
    }

    /** Whether the row is kept. If so, it counts against later rows. */
    boolean keeps(AlignedRow row) {
        long[][] planes = new long[kept.length][PLANES];
        int residues = 0;
        int column = row.from();
        for (byte letter : row.letters()) {
            if (!AlignedRow.isInserted(letter)) {
                for (int plane = 0; plane < PLANES && letter != AlignedRow.GAP; plane++) {
                    planes[column / 64][plane] |= (long) (letter >> plane & 1) << column;
                }
                residues += letter == AlignedRow.GAP ? 0 : 1;
                column++;
            }
        }
        int allowed = residues - (int) Math.ceil(residues * percent / 100 - 1e-9);
        for (int other = count - 1; other >= 0; other--) {
            if (isWithin(allowed, planes, row.from() / 64, (column + 63) / 64, other * PLANES)) {
                return false;
            }
        }
        for (int word = 0; word < kept.length; word++) {
            if (kept[word].length == count * PLANES) {
                kept[word] = Arrays.copyOf(kept[word], 2 * count * PLANES);
            }
            System.arraycopy(planes[word], 0, kept[word], count * PLANES, PLANES);
        }
        count++;
        return true;
    }

    private boolean isWithin(int allowed, long[][] planes, int fromWord, int toWord, int at) {
        int left = allowed;
        for (int word = fromWord; word < toWord && left >= 0; word++) {
            long[] own = planes[word];
            long[] all = kept[word];
            long differing = (own[0] ^ all[at])
                    | (own[1] ^ all[at + 1])
                    | (own[2] ^ all[at + 2])
                    | (own[3] ^ all[at + 3])
                    | (own[4] ^ all[at + 4]);
            left -= Long.bitCount(differing & (own[0] | own[1] | own[2] | own[3] | own[4]));
        }
        return left >= 0;
    }
}
