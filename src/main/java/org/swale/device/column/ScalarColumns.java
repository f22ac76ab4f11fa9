package org.swale.device.column;

import java.util.Arrays;
import org.swale.alignment.ScalarAligner;
import org.swale.sequence.Alphabet;

/** The column kernel in plain 32-bit code. It takes any scores, and is the fastest on a few rows. */
public class ScalarColumns implements ColumnKernel {
    /** The cells before a column's first row and after its last, for a vector kernel to run over. */
    protected static final int PADDING = 16;

    protected static final int DEAD = ScalarAligner.UNREACHABLE;

    /** One column. Row r is at index {@code r + offset}. */
    protected static final class Cells {
        public int[] h = new int[0];
        public int[] e = h;
        public int[] e2 = h;
        public int offset;

        private void reserve(int lastRow) {
            if (lastRow + offset + PADDING >= h.length) {
                int length = (lastRow + offset) * 5 / 4 + 4 * PADDING;
                h = Arrays.copyOf(h, length);
                e = Arrays.copyOf(e, length);
                e2 = Arrays.copyOf(e2, length);
            }
        }
    }

    protected final ColumnScoring rules;
    protected byte[] query = new byte[0];
    protected Cells current = new Cells();
    protected Cells previous = new Cells();
    private final int[] scoresByTarget = new int[Alphabet.CODES * Alphabet.CODES];
    private final int floor;
    private final boolean freeTop;

    public ScalarColumns(ColumnScoring rules) {
        this.rules = rules;
        for (int i = 0; i < scoresByTarget.length; i++) {
            scoresByTarget[i] = rules.matrix().score(i % Alphabet.CODES, i / Alphabet.CODES);
        }
        floor = rules.ends().floored() ? 0 : DEAD;
        freeTop = rules.ends().start().target();
    }

    @Override
    public void begin(byte[] codes) {
        query = codes;
    }

    @Override
    public boolean load(SavedColumn column, int lastRow) {
        current.offset = PADDING - column.first();
        current.reserve(column.last());
        System.arraycopy(column.h(), 0, current.h, PADDING, column.h().length);
        System.arraycopy(column.e(), 0, current.e, PADDING, column.h().length);
        System.arraycopy(column.e2(), 0, current.e2, PADDING, column.h().length);
        return true;
    }

    @Override
    public final boolean next(int code, int liveFirst, int liveLast, int first, int last) {
        back();
        Cells left = previous;
        left.reserve(last);
        // Row 0 has a substitution score of 0, so a free start reaches it from the cell above the matrix.
        left.h[liveFirst - 1 + left.offset] = liveFirst == 0 && freeTop ? 0 : DEAD;
        for (int at = liveLast + 1 + left.offset; at <= last + left.offset; at++) {
            left.h[at] = DEAD;
            left.e[at] = DEAD;
            left.e2[at] = DEAD;
        }
        current.offset = PADDING - first;
        current.reserve(last);
        fill(code, first, last);
        return true;
    }

    /** Fills the current column from the previous one, whose rows {@code first - 1} to {@code last} are all set. */
    protected void fill(int code, int first, int last) {
        int open = rules.open();
        int extend = rules.extend();
        int[] leftH = previous.h;
        int[] leftE = previous.e;
        int[] h = current.h;
        int[] e = current.e;
        int left = previous.offset;
        int here = current.offset;
        int scores = code * Alphabet.CODES;
        int diagonal = leftH[first - 1 + left];
        int f = DEAD;
        for (int row = first; row <= last; row++) {
            int beside = leftH[row + left];
            int deleted = Math.max(beside - open, leftE[row + left]) - extend;
            int paired = diagonal + (row == 0 ? 0 : scoresByTarget[scores + query[row - 1]]);
            int score = Math.max(Math.max(paired, floor), deleted);
            e[row + here] = deleted;
            h[row + here] = Math.max(score, f);
            f = Math.max(f, score - open) - extend;
            diagonal = beside;
        }
        if (rules.twoPiece()) {
            addSecondPiece(first, last);
        }
    }

    /** Adds the gaps of the second cost, and the insertions of the first cost that follow such a deletion. */
    private void addSecondPiece(int first, int last) {
        int[] h = current.h;
        int left = previous.offset;
        int here = current.offset;
        int f = DEAD;
        int f2 = DEAD;
        for (int row = first; row <= last; row++) {
            int deleted = Math.max(previous.h[row + left] - rules.open2(), previous.e2[row + left]) - rules.extend2();
            int score = Math.max(h[row + here], deleted);
            current.e2[row + here] = deleted;
            h[row + here] = Math.max(score, Math.max(f, f2));
            f = Math.max(f, score - rules.open()) - rules.extend();
            f2 = Math.max(f2, score - rules.open2()) - rules.extend2();
        }
    }

    @Override
    public final void back() {
        Cells other = previous;
        previous = current;
        current = other;
    }

    @Override
    public final int score(int row) {
        return current.h[row + current.offset];
    }

    @Override
    public final void copy(int first, int last, int[] into, int at) {
        System.arraycopy(current.h, first + current.offset, into, at, last - first + 1);
    }

    @Override
    public int peakRow(int first, int last, int above) {
        int peak = above;
        int peakRow = -1;
        for (int row = first; row <= last; row++) {
            if (score(row) > peak) {
                peak = score(row);
                peakRow = row;
            }
        }
        return peakRow;
    }

    @Override
    public final SavedColumn save(int column, int first, int last) {
        int from = first + current.offset;
        int to = last + 1 + current.offset;
        int[] e = Arrays.copyOfRange(current.e, from, to);
        int[] e2 = rules.twoPiece() ? Arrays.copyOfRange(current.e2, from, to) : e;
        return new SavedColumn(column, first, Arrays.copyOfRange(current.h, from, to), e, e2);
    }
}
