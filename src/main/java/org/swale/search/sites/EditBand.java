package org.swale.search.sites;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cigar;

/**
 * Finds the sites in a band of diagonals under edits, and so defines them. One match is better than another if it has
 * fewer edits, then fewer gap columns, then fewer target residues. Each end has a best match. Those that share a start
 * are one site, which the best of them stands for. Starts and ends go by the direction of the query.
 */
final class EditBand {
    /** Takes a site, by its places in the text. */
    interface Sink {
        void accept(int from, int to, Cigar path);
    }

    // A cell packs its edits, its gap columns and its start, so that the least is the best.
    private static final int GAPS = 31;
    private static final int EDITS = 46;
    private static final long EDIT = 1L << EDITS;
    private static final long GAP = EDIT + (1L << GAPS);

    private final byte[] text;
    private final int most;

    /** Stands for every cell with too many edits. */
    private final long dead;

    private final Cigar.Builder path = new Cigar.Builder();
    private long[] ends = new long[0];
    private long[] traced = new long[0];

    // The stretch of the text in hand, as the query reads it.
    private Pattern pattern = new Pattern(new int[0], false);
    private int origin;
    private int step;
    private int length;

    EditBand(byte[] text, int most) {
        this.text = text;
        this.most = most;
        dead = (most + 1) * EDIT;
    }

    /** Hands on the sites within a stretch of the text and between two of the text's diagonals. */
    void find(Pattern sought, int from, int to, int lowDiagonal, int highDiagonal, Sink sink) {
        pattern = sought;
        length = to - from;
        origin = pattern.backward() ? to - 1 : from;
        step = pattern.backward() ? -1 : 1;
        int rows = pattern.length();
        int low = pattern.backward() ? to - rows - highDiagonal : lowDiagonal - from;
        int width = highDiagonal - lowDiagonal + 1;
        ends = ends.length > width ? ends : new long[2 * width];
        if (!fill(ends, low, width, null)) {
            return;
        }
        int best = -1;
        for (int cell = Math.max(0, 1 - rows - low); cell < width; cell++) {
            if (ends[cell] < dead) {
                if (best >= 0 && start(ends[cell]) != start(ends[best])) {
                    report(ends[best], rows + low + best, sink);
                    best = -1;
                }
                best = best < 0 || ends[cell] < ends[best] ? cell : best;
            }
        }
        if (best >= 0) {
            report(ends[best], rows + low + best, sink);
        }
    }

    private static int start(long cell) {
        return Integer.MAX_VALUE - (int) (cell & Integer.MAX_VALUE);
    }

    /**
     * Computes a band row by row, as far as its cells are alive. Returns whether any in the last row is.
     *
     * @param moves if present, it gets each cell's operation, with {@code X} for any pair
     */
    private boolean fill(long[] cells, int low, int width, byte @Nullable [][] moves) {
        Arrays.fill(cells, 0, width + 1, dead);
        int first = Math.max(0, -low);
        int last = Math.min(width - 1, length - low);
        for (int cell = first; cell <= last; cell++) {
            cells[cell] = (long) Integer.MAX_VALUE - (low + cell);
        }
        for (int row = 1; row <= pattern.length() && first <= last; row++) {
            int accepts = pattern.alongQuery(row - 1);
            int limit = Math.min(width - 1, length - low - row);
            long left = dead;
            int cell = Math.max(0, first - 1);
            for (; cell <= limit && (cell <= last || left + GAP < dead); cell++) {
                long pair = cells[cell];
                if (pair < dead) {
                    pair += (~accepts >>> text[origin + step * (row + low + cell - 1)] & 1) * EDIT;
                }
                long deletion = left + GAP;
                left = Math.min(Math.min(pair, dead), Math.min(deletion, cells[cell + 1] + GAP));
                cells[cell] = left;
                if (moves != null) {
                    moves[row - 1][cell] = (byte)
                            (left == pair ? Cigar.MISMATCH : left == deletion ? Cigar.DELETION : Cigar.INSERTION);
                }
            }
            cells[cell] = dead;
            first = Math.max(0, first - 1);
            last = cell - 1;
            while (first <= last && cells[first] == dead) {
                first++;
            }
            while (first <= last && cells[last] == dead) {
                last--;
            }
        }
        return first <= last;
    }

    private void report(long cell, int end, Sink sink) {
        int gaps = (int) (cell % EDIT >>> GAPS);
        int row = pattern.length();
        int low = end - row - gaps;
        byte[][] moves = null;
        if (gaps > 0) {
            moves = new byte[row][2 * gaps + 1];
            traced = traced.length > 2 * gaps + 1 ? traced : new long[2 * most + 2];
            fill(traced, low, 2 * gaps + 1, moves);
        }
        for (int column = end; row > 0; ) {
            int move = moves == null ? Cigar.MISMATCH : moves[row - 1][column - row - low];
            row -= move == Cigar.DELETION ? 0 : 1;
            column -= move == Cigar.INSERTION ? 0 : 1;
            boolean same =
                    move == Cigar.MISMATCH && (pattern.alongQuery(row) >>> text[origin + step * column] & 1) != 0;
            path.add(same ? Cigar.MATCH : move, 1);
        }
        int from = pattern.backward() ? origin + 1 - end : origin + start(cell);
        sink.accept(from, from + end - start(cell), path.buildReversed());
    }
}
