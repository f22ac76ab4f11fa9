package org.swale.pairs.similar;

import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Traceback;
import org.swale.device.column.ColumnScoring;
import org.swale.scoring.Scoring;

/** The oracle for bands, X-drops and two-piece gaps: the whole matrix, with dead cells wherever they are ruled out. */
final class WholeMatrix {
    static final long NO_XDROP = Long.MAX_VALUE / 4;

    private static final long DEAD = Long.MIN_VALUE / 2;

    private final ColumnScoring costs;
    private final byte[] query;
    private final byte[] target;
    private final long[][] h;

    private WholeMatrix(ColumnScoring costs, byte[] query, byte[] target) {
        this.costs = costs;
        this.query = query;
        this.target = target;
        h = new long[query.length + 1][target.length + 1];
    }

    static Alignment align(byte[] query, byte[] target, ColumnScoring costs, Band band, long xdrop) {
        WholeMatrix matrix = new WholeMatrix(costs, query, target);
        Cell end = matrix.fill(band, xdrop);
        // The empty alignment lies in every band.
        boolean mayBeEmpty = ScalarAligner.align(new byte[] {0}, new byte[] {1}, Scoring.dna(), costs.ends())
                .equals(Alignment.EMPTY);
        boolean emptyEndsFirst =
                costs.ends().start().query() && costs.ends().end().target();
        boolean empty = end.score() < 0 || (end.score() == 0 && (emptyEndsFirst || end.column() == target.length));
        return mayBeEmpty && empty ? Alignment.EMPTY : matrix.walk(end);
    }

    private Cell fill(Band band, long xdrop) {
        Ends ends = costs.ends();
        int[] opens = {costs.open(), costs.open2()};
        int[] steps = {costs.extend(), costs.extend2()};
        long[][] e = new long[query.length + 1][2];
        Cell best = new Cell(Integer.MIN_VALUE, 0, 0);
        for (int j = 0; j <= target.length; j++) {
            long[] f = {DEAD, DEAD};
            for (int i = 0; i <= query.length; i++) {
                long score = i > 0 && j > 0 ? h[i - 1][j - 1] + paired(i, j) : DEAD;
                boolean starts = ends.floored()
                        || (i == 0 && (j == 0 || ends.start().target()))
                        || (j == 0 && ends.start().query());
                score = starts ? Math.max(score, 0) : score;
                for (int piece = 0; piece < 2; piece++) {
                    e[i][piece] = j == 0 ? DEAD : Math.max(h[i][j - 1] - opens[piece], e[i][piece]) - steps[piece];
                    f[piece] = i == 0 ? DEAD : Math.max(h[i - 1][j] - opens[piece], f[piece]) - steps[piece];
                    score = Math.max(score, Math.max(e[i][piece], f[piece]));
                }
                h[i][j] = score;
                if (!band.holds(j - i)) {
                    h[i][j] = e[i][0] = e[i][1] = f[0] = f[1] = DEAD;
                }
            }
            long least = Math.max(best.score(), 0) - xdrop;
            for (int step : new int[] {1, -1}) {
                for (int i = step > 0 ? 0 : query.length; i >= 0 && i <= query.length && h[i][j] < least; i += step) {
                    h[i][j] = e[i][0] = e[i][1] = DEAD;
                }
            }
            for (int i = 0; i <= query.length; i++) {
                if (h[i][j] > best.score() && ends.mayEnd(i == query.length, j == target.length)) {
                    best = new Cell((int) h[i][j], i, j);
                }
            }
        }
        return best;
    }

    private int paired(int i, int j) {
        return costs.matrix().score(query[i - 1], target[j - 1]);
    }

    private Alignment walk(Cell end) {
        Cigar.Builder path = new Cigar.Builder();
        int i = end.row();
        int j = end.column();
        boolean afterDeletion = false;
        while (i > 0 && j > 0 && !(costs.ends().floored() && h[i][j] == 0)) {
            if (h[i][j] == h[i - 1][j - 1] + paired(i, j)) {
                path.add(
                        costs.matrix().alphabet().identical(query[--i], target[--j]) ? Cigar.MATCH : Cigar.MISMATCH, 1);
                afterDeletion = false;
                continue;
            }
            int deleted = shortestGap(i, j, 0, 1);
            int inserted = shortestGap(i, j, 1, 0);
            afterDeletion = deleted > 0 && !(afterDeletion && costs.twoPiece() && inserted > 0);
            path.add(afterDeletion ? Cigar.DELETION : Cigar.INSERTION, afterDeletion ? deleted : inserted);
            j -= afterDeletion ? deleted : 0;
            i -= afterDeletion ? 0 : inserted;
        }
        return Traceback.fromBorder(path, i, j, costs.ends(), end);
    }

    private int shortestGap(int i, int j, int down, int across) {
        for (int length = 1; length <= down * i + across * j; length++) {
            long before = h[i - down * length][j - across * length];
            if (before == DEAD) {
                break;
            }
            if (before - costs.gapCost(length) == h[i][j]) {
                return length;
            }
        }
        return 0;
    }
}
