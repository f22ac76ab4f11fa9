package org.swale.longpair;

import java.util.Arrays;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Traceback;
import org.swale.device.TileWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/**
 * A region small enough to keep a move for each cell. Only a band of diagonals is computed: the score at the last cell
 * is known, so each border cell has a known slack, and each diagonal that a path strays costs a match and two gap
 * residues of it.
 */
final class Leaf {
    private static final int OUTSIDE = ScalarAligner.UNREACHABLE;

    private final Problem problem;
    private final Region region;
    private final Position end;
    private final TileWork work;
    /** The band: the least and the greatest column minus row. */
    private int low;

    private int high;

    Leaf(Problem problem, Region region, Position end) {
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
        low = region.columns() - region.rows();
        high = low;
        Reach reach = Reach.of(region, Ends.Free.NEITHER, problem.scoring());
        for (int column = 0; column <= region.columns(); column++) {
            admit(reach, 0, column, work.top().h()[column]);
        }
        for (int row = 1; row <= region.rows(); row++) {
            admit(reach, row, 0, work.left().h()[row]);
        }
    }

    /** Widens the band for the paths from a border cell. That covers local paths that start further down its diagonal. */
    private void admit(Reach reach, int row, int column, int score) {
        long slack = score + reach.from(region.row() + row, region.column() + column) - end.score();
        if (slack >= 0) {
            long cost = reach.match() + 2L * reach.extend();
            long stray = cost == 0 ? Integer.MAX_VALUE : slack / cost;
            int last = region.columns() - region.rows();
            low = (int) Math.max(-region.rows(), Math.min(low, Math.min(column - row, last) - stray));
            high = (int) Math.min(region.columns(), Math.max(high, Math.max(column - row, last) + stray));
        }
    }

    /** The number of moves that tracing keeps. */
    long cells() {
        return (long) region.rows() * width();
    }

    private int width() {
        return Math.min(region.columns(), high - low + 1);
    }

    private int firstColumn(int row) {
        return Math.max(1, row + low);
    }

    /** The path from the last cell back to a border, or to its start. */
    Piece trace() {
        byte[] moves = fill();
        Scoring scoring = problem.scoring();
        Cigar.Builder path = new Cigar.Builder();
        int row = region.rows();
        int column = region.columns();
        int gap = end.gap();
        int score = end.score();
        while (row > 0 && column > 0 && !(problem.floored() && score == 0)) {
            int bits = moves[(row - 1) * width() + column - firstColumn(row)];
            int move = gap == Traceback.STOP ? bits & 3 : gap;
            if (move == Traceback.DIAGONAL) {
                byte query = work.query()[--row];
                byte target = work.target()[--column];
                path.add(scoring.alphabet().identical(query, target) ? Cigar.MATCH : Cigar.MISMATCH, 1);
                score -= scoring.substitutions().score(query, target);
            } else {
                boolean deletion = move == Traceback.DELETION;
                boolean longer = (bits & (deletion ? Traceback.DELETION_EXTENDS : Traceback.INSERTION_EXTENDS)) != 0;
                path.add(deletion ? Cigar.DELETION : Cigar.INSERTION, 1);
                column -= deletion ? 1 : 0;
                row -= deletion ? 0 : 1;
                gap = longer ? move : Traceback.STOP;
                score += scoring.gapExtend() + (longer ? 0 : scoring.gapOpen());
            }
        }
        return new Piece(path.build(), new Position(region.row() + row, region.column() + column, gap, score));
    }

    private byte[] fill() {
        byte[] moves = new byte[(int) cells()];
        int[] h = work.top().h().clone();
        int[] f = work.top().gap().clone();
        boolean[] barred = new boolean[region.columns()];
        for (int row = 1; row <= region.rows(); row++) {
            int first = firstColumn(row);
            int last = Math.min(region.columns(), row + high);
            if (first <= last) {
                if (row > 1 && last == row + high) {
                    h[last] = OUTSIDE;
                    f[last] = OUTSIDE;
                }
                Arrays.fill(barred, first - 1, last, false);
                problem.barred().mark(region.row() + row - 1, region.column(), barred);
                fillRow(row, last, h, f, barred, moves);
            } else {
                h[0] = work.left().h()[row];
            }
        }
        return moves;
    }

    private void fillRow(int row, int last, int[] h, int[] f, boolean[] barred, byte[] moves) {
        int[] table = problem.scoring().substitutions().table();
        int extend = problem.scoring().gapExtend();
        int open = problem.scoring().gapOpen() + extend;
        int floor = problem.floored() ? 0 : OUTSIDE;
        byte[] target = work.target();
        int scores = work.query()[row - 1] * Alphabet.CODES;
        int first = firstColumn(row);
        int offset = (row - 1) * width() - first;
        int diagonal = h[first - 1];
        int before = first == 1 ? work.left().h()[row] : OUTSIDE;
        int e = first == 1 ? work.left().gap()[row] : OUTSIDE;
        h[0] = before;
        for (int column = first; column <= last; column++) {
            int above = h[column];
            int insertion = f[column];
            int paired = barred[column - 1] ? OUTSIDE - 1 : diagonal + table[scores + target[column - 1]];
            int score = Math.max(Math.max(Math.max(paired, floor), insertion), e);
            // Arithmetic in place of branches, which would be taken at random.
            int unpaired = below(paired, score);
            moves[offset + column] = (byte) (Traceback.DIAGONAL
                    + unpaired
                    + (unpaired & below(e, score))
                    + below(before - open, e) * Traceback.DELETION_EXTENDS
                    + below(above - open, insertion) * Traceback.INSERTION_EXTENDS);
            e = Math.max(e - extend, score - open);
            f[column] = Math.max(insertion - extend, score - open);
            h[column] = score;
            before = score;
            diagonal = above;
        }
    }

    /** 1 if a is below b, else 0. */
    private static int below(int a, int b) {
        return (int) (((long) a - b) >>> 63);
    }
}
