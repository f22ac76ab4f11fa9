package org.swale.longpair.trace;

import java.util.Arrays;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.ScoreWalk;
import org.swale.alignment.Traceback;
import org.swale.bound.RemainingScoreBound;
import org.swale.device.shape.tile.TileWork;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/**
 * A region small enough to keep the score of each cell. Only a band of diagonals is computed: the score at the last cell
 * is known, so each border cell has a known slack, and each diagonal that a path strays costs a match and two gap
 * residues of it.
 */
final class BlockTraceback extends ScoreWalk {
    private static final int OUTSIDE = ScalarAligner.UNREACHABLE;

    /** The path uses up its slack as it goes, so the band is worked out afresh this often. */
    private static final int NARROWING_ROWS = 32;

    private final PairMatrix problem;
    private final Region region;
    private final TracePosition end;
    private final TileWork work;
    private final RemainingScoreBound reach;
    /** The band of the paths that enter from the left, and the last row where one does. */
    private final Band fromLeft;

    private int lastEntry;
    private final Band widest;
    /** Each row's scores inside the band, and the column of the first. */
    private final int[][] scores;

    private final int[] firsts;

    /** The gap that the path is inside as it crosses a border, or {@link Traceback#STOP}. */
    private int crossingGap = Traceback.STOP;

    /** Diagonals, as column minus row. */
    private final class Band {
        private final int last = region.columns() - region.rows();
        private int low = last;
        private int high = last;

        /** Widens the band for the paths from a cell, if any. That covers local paths that start further down its diagonal. */
        boolean admit(int row, int column, int score) {
            long slack = score + reach.from(region.row() + row, region.column() + column) - end.score();
            if (slack >= 0) {
                long cost = reach.match() + 2L * reach.extend();
                long stray = cost == 0 ? Integer.MAX_VALUE : slack / cost;
                low = (int) Math.max(-region.rows(), Math.min(low, Math.min(column - row, last) - stray));
                high = (int) Math.min(region.columns(), Math.max(high, Math.max(column - row, last) + stray));
            }
            return slack >= 0;
        }

        int first(int row) {
            return Math.max(1, row + low);
        }

        int last(int row) {
            return Math.min(region.columns(), row + high);
        }
    }

    BlockTraceback(PairMatrix problem, Region region, TracePosition end) {
        this.problem = problem;
        this.region = region;
        this.end = end;
        work = problem.tile(
                region.row(),
                region.column(),
                region.endRow(),
                region.endColumn(),
                region.top().slice(region.column(), region.endColumn()),
                region.left().slice(region.row(), region.endRow()));
        reach = RemainingScoreBound.of(region.endRow(), region.endColumn(), Ends.Free.NEITHER, problem.scoring());
        scores = new int[region.rows() + 1][];
        firsts = new int[region.rows() + 1];
        fromLeft = new Band();
        for (int row = 1; row <= region.rows(); row++) {
            lastEntry = fromLeft.admit(row, 0, work.left().h()[row]) ? row : lastEntry;
        }
        widest = bandBelow(0, work.top().h(), 0, region.columns());
    }

    /** The band of the paths that pass through some cells of a row, or that enter from the left further down. */
    private Band bandBelow(int row, int[] h, int first, int last) {
        Band band = new Band();
        if (row <= lastEntry) {
            band.low = fromLeft.low;
            band.high = fromLeft.high;
        }
        for (int column = first; column <= last; column++) {
            band.admit(row, column, h[column]);
        }
        return band;
    }

    /** The memory that tracing takes, at most. */
    long bytes() {
        return (long) Integer.BYTES * region.rows() * Math.min(region.columns(), widest.high - widest.low + 1);
    }

    /** The path from the last cell back to a border, or to its start. */
    PathSegment trace() {
        fill();
        Cigar.Builder path = new Cigar.Builder();
        Cell from = new Cell(end.score(), region.rows(), region.columns());
        if (end.gap() != Traceback.STOP && from.row() > 0 && from.column() > 0) {
            int deleted = end.gap() == Cigar.DELETION ? deletionInto(from.row(), from.column(), end.score()) : 0;
            int inserted = deleted > 0 ? 0 : insertionInto(from.row(), from.column(), end.score());
            path.add(end.gap(), deleted + inserted);
            from = new Cell(end.score() + gapCost(deleted + inserted), from.row() - inserted, from.column() - deleted);
        } else {
            crossingGap = end.gap();
        }
        Cell stop = walk(from, work.query(), work.target(), problem.scoring().alphabet(), problem.floored(), path);
        return new PathSegment(
                path.build(),
                new TracePosition(
                        region.row() + stop.row(), region.column() + stop.column(), crossingGap, stop.score()),
                0);
    }

    @Override
    protected int beforeDiagonal(int row, int column, int score) {
        int before = score - problem.scoring().substitutions().score(work.query()[row - 1], work.target()[column - 1]);
        return at(row - 1, column - 1) == before && !isBarred(row, column) ? before : NOT_DIAGONAL;
    }

    @Override
    protected int deletionInto(int row, int column, int score) {
        Scoring scoring = problem.scoring();
        for (int from = column - 1; from >= firsts[row]; from--) {
            if (at(row, from) - scoring.gapCost(column - from) == score) {
                return column - from;
            }
        }
        if (work.left().gap()[row] - (column - 1L) * scoring.gapExtend() != score) {
            return 0;
        }
        crossingGap = at(row, 0) - scoring.gapCost(column) == score ? Traceback.STOP : Cigar.DELETION;
        return column;
    }

    @Override
    protected int insertionInto(int row, int column, int score) {
        for (int length = 1; length <= row; length++) {
            if (at(row - length, column) - problem.scoring().gapCost(length) == score) {
                return length;
            }
        }
        crossingGap = Cigar.INSERTION;
        return row;
    }

    /** A gap that crosses a border was opened in another block. */
    @Override
    protected int gapCost(int length) {
        return (crossingGap == Traceback.STOP ? problem.scoring().gapOpen() : 0)
                + length * problem.scoring().gapExtend();
    }

    private int at(int row, int column) {
        if (row == 0 || column == 0) {
            return row == 0 ? work.top().h()[column] : work.left().h()[row];
        }
        int index = column - firsts[row];
        return index >= 0 && index < scores[row].length ? scores[row][index] : OUTSIDE;
    }

    private boolean isBarred(int row, int column) {
        int lastRow = region.row() + row;
        int lastColumn = region.column() + column;
        return problem.barred().touches(lastRow - 1, lastColumn - 1, lastRow, lastColumn);
    }

    private void fill() {
        int[] h = work.top().h().clone();
        int[] f = work.top().gap().clone();
        boolean[] barred = new boolean[region.columns()];
        Arrays.fill(scores, new int[0]);
        Band band = widest;
        for (int row = 1; row <= region.rows(); row++) {
            int first = band.first(row);
            int last = band.last(row);
            if (first > last) {
                h[0] = work.left().h()[row];
                continue;
            }
            if (row > 1 && last == row + band.high) {
                h[last] = OUTSIDE;
                f[last] = OUTSIDE;
            }
            Arrays.fill(barred, first - 1, last, false);
            problem.barred().mark(region.row() + row - 1, region.column(), barred);
            fillRow(row, first, last, h, f, barred);
            firsts[row] = first;
            scores[row] = Arrays.copyOfRange(h, first, last + 1);
            if (row % NARROWING_ROWS == 0) {
                Band needed = bandBelow(row, h, first, last);
                needed.low = Math.max(needed.low, band.low);
                needed.high = Math.min(needed.high, band.high);
                band = needed;
            }
        }
    }

    private void fillRow(int row, int first, int last, int[] h, int[] f, boolean[] barred) {
        int[] table = problem.scoring().substitutions().table();
        int extend = problem.scoring().gapExtend();
        int open = problem.scoring().gapOpen() + extend;
        int floor = problem.floored() ? 0 : OUTSIDE;
        byte[] target = work.target();
        int profile = work.query()[row - 1] * Alphabet.CODES;
        int diagonal = h[first - 1];
        int e = first == 1 ? work.left().gap()[row] : OUTSIDE;
        h[0] = work.left().h()[row];
        for (int column = first; column <= last; column++) {
            int paired = barred[column - 1] ? floor : diagonal + table[profile + target[column - 1]];
            int withoutDeletion = Math.max(Math.max(paired, floor), f[column]);
            int score = Math.max(withoutDeletion, e);
            diagonal = h[column];
            h[column] = score;
            // Opening a deletion from a deletion never pays, and leaving that out shortens the chain through e.
            e = Math.max(e - extend, withoutDeletion - open);
            f[column] = Math.max(f[column] - extend, score - open);
        }
    }
}
