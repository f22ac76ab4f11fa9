package org.swale.pairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.device.family.lanes.batch.ScoreTraceback;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Matrix;
import org.swale.sequence.Alphabet;

/**
 * Gotoh's recurrence on only the live rows of each column: those inside a band, and under an X-drop those from the first
 * to the last that is not too far below the best cell of the earlier columns. Its time goes with the live cells. It
 * keeps the scores of one block of columns, and computes earlier blocks again as the traceback reaches them.
 */
final class BandedAligner extends ScoreTraceback {
    static final int BLOCK_CELLS = 1 << 20;

    private static final int DEAD = ScalarAligner.UNREACHABLE;

    /** Below this a cell is dead in any case, so that no score sinks far enough to wrap. */
    private static final int LEAST = DEAD / 4 * 3;

    private final Ends ends;
    private final long xdrop;
    private final int blockCells;
    private final int[] byTarget = new int[Alphabet.CODES * Alphabet.CODES];
    private final List<Front> saved = new ArrayList<>();
    private byte[] query = new byte[0];
    private byte[] target = new byte[0];
    private Band band = new Band(0, 0);

    /** The latest column, its live rows, and the deletions that end in them. */
    private int column;

    private int first;
    private int last;
    private int[] e = new int[0];
    private Cell best = new Cell(DEAD, 0, 0);

    /** The columns from {@code blockStart} on: a cell is at its column's offset plus its row. */
    private int[] cells = new int[0];

    /** Each column's offset, first row and last row. */
    private int[] places = new int[3 * 64];

    private int blockStart;
    private int offset;

    BandedAligner(BatchWork work, OptionalInt xdrop, int blockCells) {
        super(work);
        this.xdrop = xdrop.isPresent() ? xdrop.getAsInt() : Long.MAX_VALUE / 2;
        this.blockCells = blockCells;
        ends = work.ends();
        Matrix matrix = work.scoring().substitutions();
        Arrays.setAll(byTarget, i -> matrix.score(i % Alphabet.CODES, i / Alphabet.CODES));
    }

    Alignment align(int pair, Band allowed) {
        query = work.queries().get(pair);
        target = work.targets().get(pair);
        band = allowed;
        saved.clear();
        restore(firstColumn());
        offerEnds(0);
        while (column < target.length && first <= last) {
            Front front = new Front(
                    column,
                    first,
                    Arrays.copyOfRange(cells, offset + first, offset + last + 1),
                    Arrays.copyOfRange(e, first, last + 1),
                    best);
            if (work.needsPath()) {
                saved.add(front);
            }
            fillBlock(front);
        }
        // The empty alignment lies in every band.
        boolean mayBeEmpty = (ends.start().query() && ends.end().target())
                || (ends.start().target() && ends.end().query());
        return mayBeEmpty && best.score() <= 0 ? Alignment.EMPTY : result(query, target, best);
    }

    private Front firstColumn() {
        e = e.length < query.length + 2 ? new int[query.length + 2] : e;
        int rows = 0;
        while (rows < -band.lowest() && leftBorder(rows + 1) >= -xdrop) {
            rows++;
        }
        int[] border = new int[rows + 1];
        Arrays.setAll(border, this::leftBorder);
        int[] none = new int[rows + 1];
        Arrays.fill(none, DEAD);
        return new Front(0, 0, border, none, new Cell(DEAD, 0, 0));
    }

    private void restore(Front front) {
        column = front.column;
        blockStart = column;
        first = front.first;
        last = first + front.h.length - 1;
        best = front.best;
        offset = 1 - first;
        reserve(offset + last);
        System.arraycopy(front.h, 0, cells, 1, front.h.length);
        System.arraycopy(front.e, 0, e, first, front.e.length);
        closeColumn();
    }

    private void fillBlock(Front front) {
        restore(front);
        // Wide blocks hold enough columns that the saved fronts take no more room than a block.
        long most = Math.max(blockCells, Math.min(front.h.length * (long) Math.sqrt(target.length), 1 << 26));
        do {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the job was interrupted");
            }
            nextColumn();
        } while (column < target.length && first <= last && offset + last < most);
    }

    private void reserve(int lastIndex) {
        if (lastIndex + 2 > cells.length) {
            cells = Arrays.copyOf(cells, Math.max(lastIndex + 2, cells.length + cells.length / 2));
        }
    }

    /** Notes where the latest column is, and puts a dead cell at each end of it. */
    private void closeColumn() {
        int place = 3 * (column - blockStart);
        places = place < places.length ? places : Arrays.copyOf(places, 2 * places.length);
        places[place] = offset;
        places[place + 1] = first;
        places[place + 2] = last;
        cells[offset + first - 1] = DEAD;
        cells[offset + last + 1] = DEAD;
        e[last + 1] = DEAD;
    }

    private void nextColumn() {
        column++;
        int least = (int) Math.max(best.score() - xdrop, LEAST);
        int lowest = (int) Math.min(query.length, (long) column - band.lowest());
        int left = offset;
        first = Math.max(first, column - band.highest());
        offset += last + 3 - first;
        last = Math.min(last + 1, lowest);
        reserve(offset + last);
        int f = DEAD;
        if (first == 0) {
            cells[offset] = topBorder(column);
            f = cells[offset] - open - extend;
        }
        long peakAndInsertion = rows(left, Math.max(first, 1), f);
        for (f = (int) peakAndInsertion; last < lowest && f >= least; f -= extend) {
            reserve(offset + ++last);
            cells[offset + last] = f;
            e[last] = DEAD;
        }
        while (first <= last && cells[offset + first] < least) {
            first++;
        }
        while (first <= last && cells[offset + last] < least) {
            last--;
        }
        closeColumn();
        offerEnds((int) (peakAndInsertion >> Integer.SIZE));
    }

    /** Returns the highest cell in the upper half, and the insertion that leaves the last row in the lower. */
    private long rows(int left, int from, int entering) {
        int[] h = cells;
        int[] deletions = e;
        int here = offset;
        int scores = target[column - 1] * Alphabet.CODES;
        int floor = ends.floored() ? 0 : DEAD;
        int diagonal = h[left + from - 1];
        int f = entering;
        int peak = DEAD;
        for (int row = from, end = last + 1; row < end; row++) {
            int beside = h[left + row];
            int deleted = Math.max(beside - open, deletions[row]) - extend;
            int score = Math.max(Math.max(diagonal + byTarget[scores + query[row - 1]], floor), deleted);
            deletions[row] = deleted;
            h[here + row] = Math.max(score, f);
            peak = Math.max(peak, score);
            f = Math.max(f, score - open) - extend;
            diagonal = beside;
        }
        return (long) peak << Integer.SIZE | Integer.toUnsignedLong(f);
    }

    private void offerEnds(int peak) {
        if (ends.end() == Ends.Free.ANYWHERE) {
            if (peak > best.score()) {
                int row = first;
                while (cells[offset + row] != peak) {
                    row++;
                }
                best = new Cell(peak, row, column);
            }
            return;
        }
        boolean lastColumn = column == target.length;
        for (int row = lastColumn ? first : Math.max(first, query.length); row <= last; row++) {
            if (cells[offset + row] > best.score() && ends.mayEnd(row == query.length, lastColumn)) {
                best = new Cell(cells[offset + row], row, column);
            }
        }
    }

    /** The borders too may be dead. */
    @Override
    protected int score(int row, int wanted) {
        return inner(row, wanted);
    }

    @Override
    protected int inner(int row, int wanted) {
        if (wanted < blockStart || wanted > column) {
            int block = saved.size() - 1;
            while (block > 0 && saved.get(block).column >= wanted) {
                block--;
            }
            fillBlock(saved.get(block));
        }
        int place = 3 * (wanted - blockStart);
        return row < places[place + 1] || row > places[place + 2] ? DEAD : cells[places[place] + row];
    }

    /** The path that shows a match to be as good as a gap may run through dead cells. */
    @Override
    protected boolean isWhole() {
        return false;
    }

    /** A block's first column. */
    private record Front(int column, int first, int[] h, int[] e, Cell best) {}
}
