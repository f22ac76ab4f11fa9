package org.swale.alignment;

import org.jspecify.annotations.Nullable;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.support.Internal;

/**
 * Gotoh's recurrence, written plainly. It defines every result: each faster route is tested against it.
 *
 * <pre>
 * E(i,j) = max(H(i,j-1) - open, E(i,j-1)) - extend     ends in a deletion
 * F(i,j) = max(H(i-1,j) - open, F(i-1,j)) - extend     ends in an insertion
 * H(i,j) = max(H(i-1,j-1) + s(i,j), E(i,j), F(i,j))    and at least 0 if local
 * </pre>
 */
@Internal
public final class ScalarAligner {
    /** Below every reachable score, yet far from wrapping round. */
    public static final int UNREACHABLE = -1_500_000_000;

    private ScalarAligner() {}

    /** The best alignment of two encoded sequences. It takes a byte of memory a cell. */
    public static Alignment align(byte[] query, byte[] target, Scoring scoring, Ends ends) {
        return align(new QueryProfile(query, scoring.substitutions()), target, scoring, ends);
    }

    /** The same for a profile; the scoring gives only the gap costs. */
    public static Alignment align(QueryProfile query, byte[] target, Scoring scoring, Ends ends) {
        return align(query, target, scoring, ends, null);
    }

    /** The same without some pairs of residues, which needs a floor. */
    public static Alignment align(
            QueryProfile query, byte[] target, Scoring scoring, Ends ends, @Nullable BarredRows barred) {
        byte[][] moves = new byte[target.length][query.length()];
        Cell end = fill(query, target, scoring, ends, moves, barred);
        return Traceback.walk(
                (row, column) -> moves[column - 1][row - 1], query.codes(), target, query.alphabet(), ends, end);
    }

    /** The score and end of the best alignment, in linear memory. */
    public static Cell end(QueryProfile query, byte[] target, Scoring scoring, Ends ends) {
        return fill(query, target, scoring, ends, new byte[][] {new byte[query.length()]}, null);
    }

    /** Visits cells in the order of the tie rules, so the first best end wins. Columns share moves if there are few. */
    private static Cell fill(
            QueryProfile query,
            byte[] target,
            Scoring scoring,
            Ends ends,
            byte[][] moves,
            @Nullable BarredRows barred) {
        int rows = query.length();
        int open = scoring.gapOpen();
        int extend = scoring.gapExtend();
        int floor = ends.floored() ? 0 : UNREACHABLE;
        int[] h = new int[rows + 1];
        int[] e = new int[rows + 1];
        int[] scores = new int[rows];
        for (int row = 0; row <= rows; row++) {
            h[row] = ends.leftEdge(row, scoring);
            e[row] = UNREACHABLE;
        }
        Cell best = bestEnd(new Cell(UNREACHABLE, 0, 0), h, 0, target.length, ends);
        for (int column = 1; column <= target.length; column++) {
            byte[] bits = moves[(column - 1) % moves.length];
            for (int row = 0; row < rows; row++) {
                scores[row] = query.score(row, target[column - 1]);
            }
            for (int i = 0; barred != null && i < barred.count(column - 1); i++) {
                scores[barred.row(column - 1, i)] = UNREACHABLE;
            }
            int diagonal = h[0];
            int f = UNREACHABLE;
            h[0] = ends.topEdge(column, scoring);
            for (int row = 1; row <= rows; row++) {
                int extensions = (e[row] > h[row] - open ? Traceback.DELETION_EXTENDS : 0)
                        | (f > h[row - 1] - open ? Traceback.INSERTION_EXTENDS : 0);
                e[row] = Math.max(h[row] - open, e[row]) - extend;
                f = Math.max(h[row - 1] - open, f) - extend;
                int paired = diagonal + scores[row - 1];
                int score = Math.max(Math.max(paired, floor), Math.max(e[row], f));
                int gap = score == e[row] ? Cigar.DELETION : Cigar.INSERTION;
                int move = score == paired ? Traceback.DIAGONAL : gap;
                bits[row - 1] = (byte) (extensions | (score == floor ? Traceback.STOP : move));
                diagonal = h[row];
                h[row] = score;
            }
            best = bestEnd(best, h, column, target.length, ends);
        }
        return best;
    }

    private static Cell bestEnd(Cell earlier, int[] h, int column, int columns, Ends ends) {
        Cell best = earlier;
        int lastRow = h.length - 1;
        for (int row = 0; row <= lastRow; row++) {
            if (h[row] > best.score() && ends.mayEnd(row == lastRow, column == columns)) {
                best = new Cell(h[row], row, column);
            }
        }
        return best;
    }
}
