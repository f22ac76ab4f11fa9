package org.swale.device.backend.java.column;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.SavedColumn;
import org.swale.device.column.StripKernel;
import org.swale.scoring.Matrix;

/**
 * The strip kernel for match and mismatch scores, on the differences between neighbouring cells, in bytes.
 *
 * <p>Each score is raised by (row + column) × the lesser gap extension, which makes extending the long gap cost free. No
 * raised score is then more than that cost's opening below an earlier one of its row or column. So every difference lies
 * between −opening and the greater of match + opening and the steps of the left column, however high the scores are.
 * The row above the strip is given one raised score throughout, so low that no path gains from it.
 */
public final class ByteStrips implements StripKernel {
    /** The cells before and after the strip's even rows, and its odd rows, which the lanes pass through as they enter and leave. */
    private static final int PADDING = StripSteps.LANES;

    private static final int COLUMNS = StripSteps.LANES * StripSteps.LANE_COLUMNS;

    /** The raised substitution scores. */
    final byte match;

    final byte mismatch;

    /** The opening of the gap cost with the lesser extension. */
    final byte longOpen;

    /** The opening of the other gap cost, and how much more its extension is. */
    final byte shortOpen;

    final byte shortExtra;

    /** The query's codes; each row is at its {@link #place} here and in the next three arrays. */
    byte[] codes = new byte[0];

    /** A column's scores less the one above. They start as the left column's, and end as the right one's. */
    byte[] steps = codes;

    /** The deletions that leave the column, under each gap cost, less the score above. */
    byte[] longGaps = codes;

    byte[] shortGaps = codes;

    /** The target's codes, a vector for each of a lane's columns. The last lane has the first columns. */
    final byte[] targetCodes = new byte[COLUMNS];

    /** For each step and each of a lane's columns, a vector of differences across and then one of differences down. */
    byte[] kept = new byte[0];

    /** Where the odd rows' half of an array starts. */
    int odd;

    private final boolean twoPiece;
    private final boolean secondIsLong;
    private final int extend;
    private int leftColumn;
    private int first;
    private int rows;

    /** The score of the cell above the left column. */
    private long corner;

    /** The left column's scores, if the strip is kept. */
    private int[] leftScores = new int[0];

    /** The cell that {@link #score} was last asked for, counted from the corner, and its score. */
    private int atRow;

    private int atColumn;
    private int atScore;

    private ByteStrips(ColumnScoring rules) {
        twoPiece = rules.twoPiece();
        secondIsLong =
                rules.extend2() == rules.extend() ? rules.open2() < rules.open() : rules.extend2() < rules.extend();
        extend = rules.leastExtend();
        match = (byte) (rules.matrix().max() + 2 * extend);
        mismatch = (byte) Math.max(Byte.MIN_VALUE, rules.matrix().min() + 2 * extend);
        longOpen = (byte) (secondIsLong ? rules.open2() : rules.open());
        shortOpen = (byte) (secondIsLong ? rules.open() : rules.open2());
        shortExtra = (byte) Math.abs(rules.extend() - rules.extend2());
    }

    /** A kernel for a scoring, or null if it has a matrix, or scores too coarse for bytes. */
    public static @Nullable StripKernel of(ColumnScoring rules) {
        Matrix matrix = rules.matrix();
        int opening = Math.max(rules.open(), rules.open2()) + Math.abs(rules.extend() - rules.extend2());
        // The lowest value is a gap opened from a diagonal difference, which is two steps.
        boolean fits =
                -3 * opening >= Byte.MIN_VALUE && matrix.max() + 2 * rules.leastExtend() + opening <= Byte.MAX_VALUE;
        return matrix.isMatchMismatch() && matrix.max() >= 0 && fits ? new ByteStrips(rules) : null;
    }

    @Override
    public int columns() {
        return COLUMNS;
    }

    @Override
    public boolean fill(byte[] query, byte[] target, SavedColumn left, int lastRow, boolean keep) {
        leftColumn = left.column();
        first = left.first();
        rows = lastRow - first + 1;
        reserve(keep);
        int given = Math.min(left.h().length, rows);
        corner = (long) left.h()[0] + extend - longOpen - match;
        for (int parity = 0; parity < 2; parity++) {
            if (!encode(left, given, parity)) {
                return false;
            }
            copyCodes(query, parity);
        }
        addInsertion(left.h(), given);
        for (int column = 0; column < COLUMNS; column++) {
            byte code = target[Math.min(leftColumn + column, target.length - 1)];
            int lane = StripSteps.LANES - 1 - column / StripSteps.LANE_COLUMNS;
            // An ambiguous nucleotide matches nothing.
            targetCodes[column % StripSteps.LANE_COLUMNS * StripSteps.LANES + lane] = code < 4 ? code : -1;
        }
        if (keep) {
            sum(leftScores, corner, 0);
            atColumn = 0;
        }
        if (twoPiece) {
            StripSteps.twoPiece(this, rows + 2 * (StripSteps.LANES - 1), keep);
        } else {
            StripSteps.affine(this, rows + 2 * (StripSteps.LANES - 1), keep);
        }
        return true;
    }

    /** The index of a row of the strip, counted from 0. */
    private int place(int row) {
        return (-(row & 1) & odd) + (row >> 1) + PADDING;
    }

    private void reserve(boolean keep) {
        if (rows / 2 + 2 * PADDING >= odd) {
            odd = rows / 2 + rows / 8 + 3 * PADDING;
            int length = 2 * odd;
            codes = new byte[length];
            steps = new byte[length];
            longGaps = new byte[length];
            shortGaps = new byte[length];
            // The padding before the first row leaves each lane as it started.
            Arrays.fill(steps, match);
            Arrays.fill(longGaps, match);
            Arrays.fill(shortGaps, match);
        }
        if (keep && rows > leftScores.length) {
            leftScores = new int[rows + rows / 4];
            kept = new byte[(leftScores.length + 2 * PADDING) * 2 * COLUMNS];
        }
    }

    /** Turns the even or the odd ones of the left column's first rows into differences; false if one is too large. */
    private boolean encode(SavedColumn left, int given, int parity) {
        int[] h = left.h();
        byte[] into = steps;
        int start = place(parity);
        int count = (given + 1 - parity) / 2;
        int steepest = 0;
        into[PADDING] = (byte) (longOpen + match);
        for (int i = 1 - parity; i < count; i++) {
            int step = h[2 * i + parity] - h[2 * i + parity - 1] + extend;
            into[start + i] = (byte) step;
            steepest = Math.max(steepest, step);
        }
        encodeDeletions(h, secondIsLong ? left.e2() : left.e(), parity, count, longGaps, longOpen, 0);
        if (twoPiece) {
            encodeDeletions(h, secondIsLong ? left.e() : left.e2(), parity, count, shortGaps, shortOpen, shortExtra);
        }
        return steepest <= Byte.MAX_VALUE;
    }

    private void encodeDeletions(int[] h, int[] e, int parity, int count, byte[] gaps, int open, int extra) {
        byte[] down = steps;
        int start = place(parity);
        for (int i = 0; i < count; i++) {
            int score = h[2 * i + parity];
            gaps[start + i] = (byte) (down[start + i] + Math.max(e[2 * i + parity], score - open) - score - extra);
        }
    }

    private void copyCodes(byte[] query, int parity) {
        byte[] into = codes;
        int start = place(parity);
        int residue = first + parity - 1;
        // Row 0 has no residue, and no path gains from the cell diagonally before it.
        for (int i = residue < 0 ? 1 : 0, count = (rows + 1 - parity) / 2; i < count; i++) {
            into[start + i] = query[2 * i + residue];
        }
    }

    /** Carries the left column on from its given rows to the last row, by an insertion. */
    private void addInsertion(int[] h, int given) {
        int longInsertion = insertionAfter(h, given, longOpen, extend);
        int shortInsertion = insertionAfter(h, given, shortOpen, extend + shortExtra);
        int row = given;
        for (; row < rows && longInsertion != 0; row++) {
            int step = Math.max(longInsertion, shortInsertion);
            setRows(place(row), place(row) + 1, step);
            longInsertion = Math.max(longInsertion - step, -longOpen);
            shortInsertion = Math.max(shortInsertion - step, -shortOpen) - shortExtra;
        }
        // From here on the long gap cost leads, and extending it is free.
        setRows(place(row), place(row) + (rows - row + 1) / 2, 0);
        setRows(place(row + 1), place(row + 1) + (rows - row) / 2, 0);
    }

    private void setRows(int from, int to, int step) {
        Arrays.fill(steps, from, to, (byte) step);
        Arrays.fill(longGaps, from, to, (byte) (step - longOpen));
        Arrays.fill(shortGaps, from, to, (byte) (step - shortOpen - shortExtra));
    }

    /** The raised score that an insertion gives the row after the given ones, less that of the last of them. */
    private int insertionAfter(int[] h, int given, int open, int step) {
        int best = 0;
        for (int row = given - 2; row >= 0; row--) {
            int lead = h[row] - h[given - 1] - (given - 1 - row) * step;
            if (lead < -open) {
                break; // this cell is at least as good as any insertion that passes through it
            }
            best = Math.max(best, lead);
        }
        return best - open - step + extend;
    }

    /** Adds up {@link #steps} from the score above them, and writes the scores from an even row on. */
    private int[] sum(int[] scores, long above, int from) {
        byte[] down = steps;
        int evens = place(0);
        int odds = place(1);
        int score = (int) (above - (long) from * extend);
        for (int i = 0; i < from / 2; i++) {
            score += down[evens + i] + down[odds + i];
        }
        for (int i = from / 2; i < rows / 2; i++) {
            score += down[evens + i] - extend;
            scores[2 * i - from] = score;
            score += down[odds + i] - extend;
            scores[2 * i - from + 1] = score;
        }
        if (rows % 2 == 1) {
            scores[rows - 1 - from] = score + down[place(rows - 1)] - extend;
        }
        return scores;
    }

    @Override
    public SavedColumn save(int column, int firstRow) {
        int from = (firstRow - first) & -2;
        int[] h = new int[rows - from];
        if (column < leftColumn + COLUMNS) {
            Arrays.setAll(h, row -> score(first + from + row, column));
            return SavedColumn.withoutDeletions(column, first + from, h);
        }
        sum(h, corner - (long) COLUMNS * extend, from);
        int[] longDeletions = deletions(h, longGaps, from, 0);
        int[] shortDeletions = twoPiece ? deletions(h, shortGaps, from, shortExtra) : longDeletions;
        return secondIsLong
                ? new SavedColumn(column, first + from, h, shortDeletions, longDeletions)
                : new SavedColumn(column, first + from, h, longDeletions, shortDeletions);
    }

    private int[] deletions(int[] h, byte[] gaps, int from, int extra) {
        byte[] down = steps;
        int[] e = new int[h.length];
        for (int parity = 0; parity < 2; parity++) {
            int start = place(from + parity);
            for (int i = 0, count = (e.length + 1 - parity) / 2; i < count; i++) {
                e[2 * i + parity] = h[2 * i + parity] + gaps[start + i] - down[start + i] + extra;
            }
        }
        return e;
    }

    @Override
    public int score(int row, int column) {
        int toRow = row - first;
        int toColumn = column - leftColumn;
        if (atColumn == 0 || toColumn == 0) {
            atRow = toRow;
            atColumn = 0;
            atScore = leftScores[toRow];
        }
        while (atColumn < toColumn) {
            atScore += kept[index(atRow, ++atColumn)] - extend;
        }
        while (atColumn > toColumn) {
            atScore -= kept[index(atRow, atColumn--)] - extend;
        }
        while (atRow < toRow) {
            atScore += kept[index(++atRow, atColumn) + StripSteps.LANES] - extend;
        }
        while (atRow > toRow) {
            atScore -= kept[index(atRow--, atColumn) + StripSteps.LANES] - extend;
        }
        return atScore;
    }

    /** Where a cell's difference from its left neighbour is kept. Columns count from 1. */
    private static int index(int row, int column) {
        int lanesBehind = (column - 1) >>> StripSteps.LANE_BITS;
        int laneColumn = (column - 1) & (StripSteps.LANE_COLUMNS - 1);
        return ((row + 2 * lanesBehind) * StripSteps.LANE_COLUMNS + laneColumn) * 2 * StripSteps.LANES
                + StripSteps.LANES
                - 1
                - lanesBehind;
    }
}
