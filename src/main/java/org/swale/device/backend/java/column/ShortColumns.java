package org.swale.device.backend.java.column;

import java.util.Arrays;
import org.swale.device.column.ColumnKernel;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.SavedColumn;
import org.swale.sequence.Alphabet;

/**
 * The column kernel in 16-bit cells, which hold scores less a base that is chosen at each {@link #load}. Only the
 * spread of one column has to fit, however high the scores are. The kernel follows how far the scores can have moved
 * since then, and refuses a column before any cell could overflow.
 */
public final class ShortColumns implements ColumnKernel {
    /** The cells before a column's first row and after its last, for the vectors to run over. */
    private static final int PADDING = 16;

    /** Loading is worth its time only if there is room for this many columns. */
    private static final int FEWEST_COLUMNS = 16;

    /** One column. Row r is at index {@code r + offset}. */
    static final class Cells {
        short[] h = new short[0];
        short[] e = h;
        short[] e2 = h;
        int offset;

        void reserve(int lastRow) {
            if (lastRow + offset + 2 * PADDING >= h.length) {
                int length = (lastRow + offset) * 5 / 4 + 8 * PADDING;
                h = Arrays.copyOf(h, length);
                e = Arrays.copyOf(e, length);
                e2 = Arrays.copyOf(e2, length);
            }
        }
    }

    final ColumnScoring rules;
    private final boolean freeTop;

    /** How far a column's highest score can rise above, and its lowest fall below, those of the column before. */
    private final int rise;

    private final int fall;

    /** A dead cell is far enough above the least short that nothing made from it wraps round. */
    private final int dead;

    /** The lowest value of a live cell: it still beats a gap or a substitution that comes from a dead one. */
    private final int lowestAllowed;

    private final Profiles<short[]> profiles = new Profiles<>(short[]::new, this::writeProfile);
    private byte[] query = new byte[0];
    Cells current = new Cells();
    Cells previous = new Cells();
    short[] noInsertion = new short[0];
    private short[] near = new short[0];
    private int base;
    short floor;

    /** Bounds on the values of the current column's live cells. */
    private long lowest;

    private long highest;

    public ShortColumns(ColumnScoring rules) {
        this.rules = rules;
        freeTop = rules.ends().start().target();
        int open = Math.max(rules.open(), rules.open2());
        int extend = Math.max(rules.extend(), rules.extend2());
        rise = Math.max(0, rules.matrix().max());
        fall = Math.max(-rules.matrix().min(), open + extend) + open;
        dead = Short.MIN_VALUE + 2 * fall + 2 * ShortSteps.WINDOW * extend;
        lowestAllowed = dead + rise + open + 1;
    }

    @Override
    public void begin(byte[] codes) {
        query = codes;
        profiles.clear(codes.length);
    }

    @Override
    public boolean load(SavedColumn column, int lastRow) {
        int[] h = column.h();
        int least = Integer.MAX_VALUE;
        int most = Integer.MIN_VALUE;
        for (int score : h) {
            least = Math.min(least, score);
            most = Math.max(most, score);
        }
        long low = least - addedRowsCost(column.last(), lastRow);
        long columns = (Short.MAX_VALUE - (long) lowestAllowed - (most - low)) / Math.max(1, rise + fall);
        if (columns < FEWEST_COLUMNS) {
            return false;
        }
        highest = Short.MAX_VALUE - columns * rise;
        base = (int) (most - highest);
        lowest = (long) least - base;
        floor = (short) (rules.ends().floored() ? Math.max(dead, -base) : dead);
        current.offset = PADDING - column.first();
        current.reserve(column.last());
        for (int i = 0; i < h.length; i++) {
            current.h[PADDING + i] = (short) (h[i] - base);
            current.e[PADDING + i] = (short) (Math.max(column.e()[i], h[i] - rules.open()) - base);
            current.e2[PADDING + i] = (short) (Math.max(column.e2()[i], h[i] - rules.open2()) - base);
        }
        return true;
    }

    /** The most that the rows below the live ones, which only an insertion reaches, lose by its length. */
    private long addedRowsCost(int liveLast, int last) {
        return (long) Math.max(0, last - liveLast) * rules.extend();
    }

    @Override
    public boolean next(int code, int liveFirst, int liveLast, int first, int last) {
        long low = lowest - fall - addedRowsCost(liveLast, last);
        if (low < lowestAllowed || highest + rise > Short.MAX_VALUE) {
            return false;
        }
        lowest = low;
        highest += rise;
        back();
        Cells left = previous;
        Cells here = current;
        here.offset = PADDING - first;
        int end = last + 1 + here.offset;
        if (last + left.offset + 2 * PADDING >= left.h.length
                || end + 2 * PADDING >= Math.min(here.h.length, near.length)) {
            reserve(last);
        }
        // Row 0 has a substitution score of 0, so a free start reaches it from the cell above the matrix.
        left.h[liveFirst - 1 + left.offset] = (short) (liveFirst == 0 && freeTop ? -base : dead);
        for (int at = liveLast + 1 + left.offset; at <= last + left.offset; at++) {
            left.h[at] = (short) dead;
            left.e[at] = (short) dead;
            left.e2[at] = (short) dead;
        }
        short[] profile = profiles.covering(code, first, last);
        int shift = left.offset - here.offset;
        ShortSteps.pairsAndDeletions(this, shift, profile, -here.offset - profiles.firstRow(code), end);
        if (rules.twoPiece()) {
            ShortSteps.secondDeletions(this, shift, end);
        }
        ShortSteps.insertions(noInsertion, near, noInsertion, here.h, end, rules.open(), rules.extend());
        if (rules.twoPiece()) {
            ShortSteps.insertions(noInsertion, near, here.h, here.h, end, rules.open2(), rules.extend2());
        }
        return true;
    }

    private void reserve(int last) {
        previous.reserve(last);
        current.reserve(last + 1);
        if (near.length < current.h.length) {
            noInsertion = new short[current.h.length];
            near = new short[current.h.length];
            Arrays.fill(noInsertion, 0, PADDING, (short) dead);
            Arrays.fill(near, 0, PADDING, (short) dead);
        }
    }

    private void writeProfile(short[] profile, int code, int first, int last) {
        int[] table = rules.matrix().table();
        profile[0] = 0;
        for (int row = Math.max(first, 1); row <= last; row++) {
            profile[row - first] = (short) table[query[row - 1] * Alphabet.CODES + code];
        }
    }

    @Override
    public void back() {
        Cells other = previous;
        previous = current;
        current = other;
    }

    @Override
    public int score(int row) {
        return current.h[row + current.offset] + base;
    }

    @Override
    public void copy(int first, int last, int[] into, int at) {
        widen(current.h, first, last, into, at);
    }

    private int[] widen(short[] cells, int first, int last, int[] into, int at) {
        int from = first + current.offset;
        for (int i = 0; i <= last - first; i++) {
            into[at + i] = cells[from + i] + base;
        }
        return into;
    }

    @Override
    public int peakRow(int first, int last, int above) {
        int from = first + current.offset;
        short peak = ShortSteps.peak(current.h, from, last + 1 + current.offset);
        return peak + base > above ? ShortSteps.indexOf(current.h, from, peak) - current.offset : -1;
    }

    @Override
    public SavedColumn save(int column, int first, int last) {
        int rows = last - first + 1;
        int[] e = widen(current.e, first, last, new int[rows], 0);
        int[] e2 = rules.twoPiece() ? widen(current.e2, first, last, new int[rows], 0) : e;
        return new SavedColumn(column, first, widen(current.h, first, last, new int[rows], 0), e, e2);
    }
}
