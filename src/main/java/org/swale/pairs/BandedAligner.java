package org.swale.pairs;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Traceback;
import org.swale.device.BatchWork;
import org.swale.scoring.Matrix;
import org.swale.sequence.Alphabet;

/**
 * The scalar aligner on only the live rows of each column: those inside a band, and under an X-drop those that are not
 * too far below the best cell of the earlier columns. Its time goes with the live cells. It holds the moves of one
 * block of columns, and computes earlier blocks again as the traceback reaches them.
 */
final class BandedAligner implements Traceback.Moves {
    static final int BLOCK_CELLS = 1 << 24;

    private static final int DEAD = ScalarAligner.UNREACHABLE;

    private final BatchWork work;
    private final Ends ends;
    private final int open;
    private final int extend;
    private final long xdrop;
    private final int blockCells;
    private final int[] byTarget = new int[Alphabet.CODES * Alphabet.CODES];
    private final Deque<Front> saved = new ArrayDeque<>();
    private byte[] query = new byte[0];
    private byte[] target = new byte[0];
    private Band band = new Band(0, 0);

    /** The latest column, its live rows, and their cells. */
    private int column;

    private int first;
    private int last;
    private int[] h = new int[0];
    private int[] e = new int[0];
    private Cell best = new Cell(DEAD, 0, 0);

    /** The moves of the columns after {@code blockStart}: a cell's are at its column's offset plus its row. */
    private byte[] moves = new byte[0];

    private int[] offsets = new int[64];
    private int blockStart;
    private int used;

    BandedAligner(BatchWork work, OptionalInt xdrop, int blockCells) {
        this.work = work;
        this.xdrop = xdrop.isPresent() ? xdrop.getAsInt() : Long.MAX_VALUE / 2;
        this.blockCells = blockCells;
        ends = work.ends();
        open = work.scoring().gapOpen();
        extend = work.scoring().gapExtend();
        Matrix matrix = work.scoring().substitutions();
        Arrays.setAll(byTarget, i -> matrix.score(i % Alphabet.CODES, i / Alphabet.CODES));
    }

    Alignment align(int pair, Band allowed) {
        query = work.queries().get(pair);
        target = work.targets().get(pair);
        band = allowed;
        begin();
        while (column < target.length && first <= last) {
            if (work.needsPath()) {
                saved.push(new Front(
                        column,
                        first,
                        Arrays.copyOfRange(h, first, last + 1),
                        Arrays.copyOfRange(e, first, last + 1),
                        best));
            }
            block();
        }
        Cell end = best;
        // The empty alignment lies in every band.
        boolean mayBeEmpty = (ends.start().query() && ends.end().target())
                || (ends.start().target() && ends.end().query());
        if (mayBeEmpty && end.score() <= 0) {
            return Alignment.EMPTY;
        }
        return work.needsPath()
                ? Traceback.walk(this, query, target, work.scoring().alphabet(), ends, end)
                : work.ending(end);
    }

    private void begin() {
        if (h.length < query.length + 2) {
            h = new int[query.length + 2];
            e = new int[query.length + 2];
        }
        saved.clear();
        column = 0;
        first = 0;
        last = -1;
        best = new Cell(DEAD, 0, 0);
        for (int row = 0; row <= -band.lowest(); row++) {
            h[row] = ends.start().query() ? 0 : (int) -work.scoring().gapCost(row);
            e[row] = DEAD;
            if (h[row] < -xdrop) {
                break;
            }
            last = row;
        }
        offerEnds(0);
    }

    private void block() {
        blockStart = column;
        used = 0;
        while (column < target.length && first <= last && used < blockCells) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the job was interrupted");
            }
            nextColumn();
        }
    }

    private void nextColumn() {
        column++;
        int least = (int) Math.max(best.score() - xdrop, DEAD / 4 * 3);
        int from = Math.max(first, column - band.highest());
        int to = (int) Math.min(query.length, (long) column - band.lowest());
        int diagonal = from > first ? h[from - 1] : DEAD;
        int above = DEAD;
        first = from;
        if (from == 0) {
            diagonal = h[0];
            above = ends.start().target() ? 0 : (int) -work.scoring().gapCost(column);
            above = above < least ? DEAD : above;
            h[0] = above;
            from = 1;
        }
        if (column - blockStart > offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * offsets.length);
        }
        if (used + to - from >= moves.length) {
            moves = Arrays.copyOf(moves, Math.max(used + to - from + 1, (int) Math.min(2L * moves.length, blockCells)));
        }
        offsets[column - blockStart - 1] = used - from;
        int peak = rows(from, to, diagonal, above, least);
        used += Math.max(0, last - from + 1);
        while (first <= last && h[first] == DEAD) {
            first++;
        }
        while (first <= last && h[last] == DEAD) {
            last--;
        }
        offerEnds(peak);
    }

    /** Computes rows until they leave the band or nothing live can reach them, and returns the highest. */
    private int rows(int from, int to, int corner, int top, int least) {
        int scores = target[column - 1] * Alphabet.CODES;
        int offset = used - from;
        int floor = ends.floored() ? 0 : DEAD;
        int lastLeft = last;
        int diagonal = corner;
        int above = top;
        int f = DEAD;
        int peak = DEAD;
        int row = from;
        for (; row <= to && (row <= lastLeft + 1 || above != DEAD); row++) {
            int left = row <= lastLeft ? h[row] : DEAD;
            int longer = row <= lastLeft ? e[row] : DEAD;
            int bits = below(left - open, longer) * Traceback.DELETION_EXTENDS
                    | below(above - open, f) * Traceback.INSERTION_EXTENDS;
            int deleted = Math.max(left - open, longer) - extend;
            f = Math.max(above - open, f) - extend;
            int paired = diagonal + byTarget[scores + query[row - 1]];
            int score = Math.max(Math.max(paired, floor), Math.max(deleted, f));
            int move =
                    score == paired ? Traceback.DIAGONAL : score == deleted ? Traceback.DELETION : Traceback.INSERTION;
            moves[offset + row] = (byte) (bits | (score == floor ? Traceback.STOP : move));
            above = score < least ? DEAD : score;
            diagonal = left;
            h[row] = above;
            e[row] = deleted;
            peak = Math.max(peak, above);
        }
        last = row - 1;
        return peak;
    }

    /** 1 if a is below b, else 0: without a branch, since these choices are too even to predict. */
    private static int below(int a, int b) {
        return (int) (((long) a - b) >>> 63);
    }

    private void offerEnds(int peak) {
        boolean anywhere = ends.end() == Ends.Free.ANYWHERE;
        if (anywhere && peak <= best.score()) {
            return;
        }
        boolean lastColumn = column == target.length;
        for (int row = anywhere || lastColumn ? first : Math.max(first, last); row <= last; row++) {
            if (h[row] > best.score() && ends.mayEnd(row == query.length, lastColumn)) {
                best = new Cell(h[row], row, column);
            }
        }
    }

    @Override
    public int at(int row, int wanted) {
        if (wanted <= blockStart) {
            Front front = saved.pop();
            while (front.column >= wanted) {
                front = saved.pop();
            }
            column = front.column;
            first = front.first;
            last = first + front.h.length - 1;
            best = front.best;
            System.arraycopy(front.h, 0, h, first, front.h.length);
            System.arraycopy(front.e, 0, e, first, front.e.length);
            block();
        }
        return moves[offsets[wanted - blockStart - 1] + row];
    }

    /** What it takes to compute a block again. */
    private record Front(int column, int first, int[] h, int[] e, Cell best) {}
}
