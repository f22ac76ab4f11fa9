package org.swale.pairs.similar;

import org.swale.alignment.Ends;
import org.swale.device.column.ColumnScoring;
import org.swale.scoring.Matrix;

/** Upper bounds on what a path through one pair's matrix can gain between two cells. */
final class Gains {
    private final int match;
    private final int extend;
    private final boolean uniform;

    /** The best score of each code against any other, or 0 if that is more. */
    private final int[] bestOfQueryCode;

    private final int[] bestOfTargetCode;

    /** The sums of those over each prefix of the sequences. Under match and mismatch scores they are not needed. */
    private long[] querySums = new long[0];

    private long[] targetSums = new long[0];

    Gains(ColumnScoring rules) {
        Matrix matrix = rules.matrix();
        match = Math.max(0, matrix.max());
        extend = rules.leastExtend();
        uniform = matrix.isMatchMismatch();
        int codes = matrix.alphabet().size();
        bestOfQueryCode = new int[codes];
        bestOfTargetCode = new int[codes];
        for (int one = 0; one < codes; one++) {
            for (int other = 0; other < codes; other++) {
                bestOfQueryCode[one] = Math.max(bestOfQueryCode[one], matrix.score(one, other));
                bestOfTargetCode[other] = Math.max(bestOfTargetCode[other], matrix.score(one, other));
            }
        }
    }

    void begin(byte[] query, byte[] target) {
        if (!uniform) {
            querySums = sums(query, bestOfQueryCode, querySums);
            targetSums = sums(target, bestOfTargetCode, targetSums);
        }
    }

    private static long[] sums(byte[] codes, int[] best, long[] spare) {
        long[] sums = spare.length > codes.length ? spare : new long[codes.length + 1];
        for (int i = 0; i < codes.length; i++) {
            sums[i + 1] = sums[i] + best[codes[i]];
        }
        return sums;
    }

    /** The most that the residues between two cells can score, if gaps are free. */
    long ofPairs(int row, int column, int lastRow, int lastColumn) {
        return uniform
                ? (long) match * Math.min(lastRow - row, lastColumn - column)
                : Math.min(querySums[lastRow] - querySums[row], targetSums[lastColumn] - targetSums[column]);
    }

    /**
     * The most that a path can gain from a cell to its end, where {@code end} says which residues up to the last cell it
     * may leave out. No opening is charged, since the path may be in a gap already.
     */
    long toEnd(int row, int column, int lastRow, int lastColumn, Ends.Free end) {
        long surplus = (long) (lastColumn - column) - (lastRow - row);
        boolean free = surplus > 0 ? end.target() : end.query();
        return ofPairs(row, column, lastRow, lastColumn) - (free ? 0 : Math.abs(surplus) * extend);
    }
}
