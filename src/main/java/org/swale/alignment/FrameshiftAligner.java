package org.swale.alignment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;
import org.swale.support.RunningTask;

/**
 * Local alignment of one strand of DNA with a protein, where the reading frame may change. The query has a row for every
 * base: the amino acid of the codon that starts there. So the next codon in frame is three rows on, and a frameshift
 * goes two or four rows.
 *
 * <pre>
 * E(i,j) = max(H(i,j-1) - open, E(i,j-1)) - extend
 * F(i,j) = max(H(i-3,j) - open, F(i-3,j)) - extend
 * H(i,j) = max(0, E(i,j), F(i,j), s(i,j) + max(H(i-3,j-1), H(i-4,j-1) - shift, H(i-2,j-1) - shift))
 * </pre>
 *
 * <p>Ties go as in {@link ScalarAligner}. A pair prefers to stay in frame, and then to have skipped a base.
 */
@Internal
public final class FrameshiftAligner {
    /** Rows of zeros stand above the first, as far as a step reaches. */
    public static final int ABOVE = 4;

    /** With more rows than this, the end is found first, so that the walk back keeps only the rows above it. */
    private static final int MOST_KEPT_ROWS = 1 << 14;

    private final byte[] codons;
    private final byte[] target;
    private final Scoring scoring;
    private final int shiftCost;
    private final Function<byte[], Filler> fillers;
    private final Filler filler;

    /** H and E in one column. */
    @SuppressWarnings("ArrayRecordComponent") // columns are never compared
    public record Column(int[] h, int[] e) {}

    /** Computes the columns of one query. */
    public interface Filler {
        /** Computes the column of a target's code from the one on its left, and returns its highest score. */
        int fill(int code, Column left, Column here);

        /** The cells that a column needs after its last row. */
        default int padding() {
            return 0;
        }
    }

    /** An aligner in plain code, which defines the result. */
    public FrameshiftAligner(byte[] codons, byte[] target, Scoring scoring, int shiftCost) {
        this(
                codons,
                target,
                scoring,
                shiftCost,
                rows -> (code, left, here) -> fill(rows, scoring, shiftCost, code, left, here));
    }

    /** An aligner that takes its columns from the filler for the codons, or for a stretch of them. */
    public FrameshiftAligner(
            byte[] codons, byte[] target, Scoring scoring, int shiftCost, Function<byte[], Filler> fillers) {
        this.codons = codons;
        this.target = target;
        this.scoring = scoring;
        this.shiftCost = shiftCost;
        this.fillers = fillers;
        filler = fillers.apply(codons);
    }

    /** The score and end of the best alignment, in linear memory. */
    public Cell end() {
        Cell best = new Cell(0, 0, 0);
        Column left = newColumn();
        Column here = newColumn();
        for (int column = 1; column <= target.length; column++) {
            best = better(best, fill(column, left, here), here, column);
            Column free = left;
            left = here;
            here = free;
        }
        return best;
    }

    /** The best alignment. Its query coordinates are rows, so its end is the first base of its last codon. */
    public Alignment align() {
        if (codons.length <= MOST_KEPT_ROWS) {
            return trace();
        }
        // Only the rows that a path to the end can reach are kept.
        Cell end = end();
        long spare = (long) end.column() * Math.max(0, scoring.substitutions().max()) - end.score();
        long inserted = scoring.gapExtend() == 0 ? end.row() : spare / scoring.gapExtend();
        int firstRow = (int) Math.max(0, end.row() - 4L * end.column() - 3 * inserted);
        return new FrameshiftAligner(
                        Arrays.copyOfRange(codons, firstRow, end.row()),
                        Arrays.copyOf(target, end.column()),
                        scoring,
                        shiftCost,
                        fillers)
                .trace()
                .shifted(firstRow, 0);
    }

    /** Fills the matrix, keeping some of its columns, and walks back from the best end. */
    private Alignment trace() {
        int stride = 1 + (int) Math.sqrt(target.length);
        @Nullable Column[] columns = new Column[target.length + 1];
        Cell best = new Cell(0, 0, 0);
        Column left = newColumn();
        columns[0] = left;
        Column[] passing = {newColumn(), newColumn()};
        for (int column = 1; column <= target.length; column++) {
            Column here = column % stride == 0 ? newColumn() : passing[column % 2];
            best = better(best, fill(column, left, here), here, column);
            columns[column] = column % stride == 0 ? here : null;
            left = here;
        }
        return walk(columns, best);
    }

    private Alignment walk(@Nullable Column[] columns, Cell end) {
        Matrix matrix = scoring.substitutions();
        Cigar.Builder path = new Cigar.Builder();
        List<Frameshift> fromEnd = new ArrayList<>();
        int at = end.row() - 1 + ABOVE;
        int firstRow = end.row();
        int column = end.column();
        int steps = 0;
        boolean deleting = false;
        for (int score = end.score(); score > 0; ) {
            Column here = column(columns, column);
            int[] left = column(columns, column - 1).h();
            int before = score - matrix.score(codons[at - ABOVE], target[column - 1]);
            int rows = left[at - 3] == before ? 3 : left[at - 4] - shiftCost == before ? 4 : 2;
            if (!deleting && (rows != 2 || left[at - 2] - shiftCost == before)) {
                path.add(
                        matrix.alphabet().identical(codons[at - ABOVE], target[column - 1])
                                ? Cigar.MATCH
                                : Cigar.MISMATCH,
                        1);
                steps++;
                if (rows != 3) {
                    fromEnd.add(new Frameshift(steps, rows - 3));
                }
                firstRow = at - ABOVE;
                at -= rows;
                score = left[at];
                columns[column--] = null;
            } else if (here.e()[at] == score) {
                path.add(Cigar.DELETION, 1);
                steps++;
                deleting = left[at] - scoring.gapCost(1) != score;
                score = deleting ? score + scoring.gapExtend() : left[at];
                columns[column--] = null;
            } else {
                int length = 1;
                while (here.h()[at - 3 * length] - scoring.gapCost(length) != score) {
                    length++;
                }
                path.add(Cigar.INSERTION, length);
                steps += length;
                at -= 3 * length;
                score = here.h()[at];
            }
        }
        List<Frameshift> shifts = new ArrayList<>();
        for (Frameshift shift : fromEnd) {
            shifts.add(new Frameshift(steps - shift.columnsBefore(), shift.bases()));
        }
        Collections.reverse(shifts);
        return Alignment.between(
                end.score(),
                firstRow,
                end.row(),
                column,
                end.column(),
                path.buildReversed().with(shifts));
    }

    /** A column, computed again from the nearest kept one if need be. */
    private Column column(@Nullable Column[] columns, int wanted) {
        int kept = wanted;
        while (columns[kept] == null) {
            kept--;
        }
        Column left = Objects.requireNonNull(columns[kept]);
        for (int column = kept + 1; column <= wanted; column++) {
            Column here = newColumn();
            fill(column, left, here);
            columns[column] = here;
            left = here;
        }
        return left;
    }

    /** A column of zeros. A gap that scores 0 or less never matters, so 0 also serves for no gap at all. */
    private Column newColumn() {
        int cells = ABOVE + codons.length + filler.padding();
        return new Column(new int[cells], new int[cells]);
    }

    private int fill(int column, Column left, Column here) {
        RunningTask.requireWanted();
        return filler.fill(target[column - 1], left, here);
    }

    private static int fill(byte[] codons, Scoring scoring, int shiftCost, int code, Column left, Column here) {
        int[] table = scoring.substitutions().table();

        int extend = scoring.gapExtend();
        int firstGap = scoring.gapOpen() + extend;
        int[] leftH = left.h();
        int[] leftE = left.e();
        int[] h = here.h();
        int[] e = here.e();
        int peak = 0;
        // The insertions that arrive in this row, and in the next two.
        int f = 0;
        int nextF = 0;
        int laterF = 0;
        for (int at = ABOVE; at < h.length; at++) {
            int before = Math.max(leftH[at - 3], Math.max(leftH[at - 4], leftH[at - 2]) - shiftCost);
            int deleted = Math.max(leftE[at] - extend, leftH[at] - firstGap);
            int score = Math.max(
                    Math.max(0, before + table[codons[at - ABOVE] * Alphabet.CODES + code]), Math.max(deleted, f));
            e[at] = deleted;
            h[at] = score;
            peak = Math.max(peak, score);
            int leaving = Math.max(f - extend, score - firstGap);
            f = nextF;
            nextF = laterF;
            laterF = leaving;
        }
        return peak;
    }

    /** The first cell with a column's highest score, if that beats an earlier end. */
    private static Cell better(Cell earlier, int peak, Column here, int column) {
        if (peak <= earlier.score()) {
            return earlier;
        }
        int at = ABOVE;
        while (here.h()[at] != peak) {
            at++;
        }
        return new Cell(peak, at - ABOVE + 1, column);
    }
}
