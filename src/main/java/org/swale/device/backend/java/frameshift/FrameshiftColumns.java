package org.swale.device.backend.java.frameshift;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.swale.alignment.FrameshiftAligner;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/**
 * The columns of one {@link FrameshiftAligner} in 32-bit vectors of consecutive rows. A column is first filled without its
 * insertions. Those then spread down it in passes that each reach twice as far, until none could score above 0.
 */
final class FrameshiftColumns implements FrameshiftAligner.Filler {
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
    private static final int LANES = INTS.length();

    /** A cast to this tells the compiler which vectors it has; where it must guess, it may box them. */
    private static final Class<? extends IntVector> EXACT = IntVector.zero(INTS).getClass();

    private static final int ABOVE = FrameshiftAligner.ABOVE;

    private final byte[] codons;
    private final int[] table;
    private final int shiftCost;
    private final int extend;
    private final int firstGap;

    /** The rows, rounded up to whole vectors. The added ones score 0, so none is higher than a real cell before it. */
    private final int rows;

    /** Each row's scores against a target's code, made when that code first comes. */
    private final int[][] profile = new int[Alphabet.CODES][];

    /** After a vector of zeros, the best insertion that leaves each row. */
    private final int[] leaving;

    private FrameshiftColumns(byte[] codons, Scoring scoring, int shiftCost) {
        this.codons = codons;
        this.shiftCost = shiftCost;
        table = scoring.substitutions().table();
        extend = scoring.gapExtend();
        firstGap = scoring.gapOpen() + extend;
        rows = (codons.length + LANES - 1) / LANES * LANES;
        leaving = new int[LANES + rows];
    }

    static FrameshiftAligner aligner(byte[] codons, byte[] target, Scoring scoring, int shiftCost) {
        return new FrameshiftAligner(
                codons, target, scoring, shiftCost, rows -> new FrameshiftColumns(rows, scoring, shiftCost));
    }

    @Override
    public int padding() {
        return rows - codons.length;
    }

    @Override
    public int fill(int code, FrameshiftAligner.Column left, FrameshiftAligner.Column here) {
        int peak = withoutInsertions(scores(code), left.h(), left.e(), here.h(), here.e());
        if (peak > firstGap) {
            for (int length = 1; 3 * length < rows && (long) length * extend < peak - firstGap; length *= 2) {
                spread(3 * length, length * extend);
            }
            addInsertions(here.h());
        }
        return peak;
    }

    private int[] scores(int code) {
        int[] scores = profile[code];
        if (scores == null) {
            scores = new int[rows];
            for (int row = 0; row < codons.length; row++) {
                scores[row] = table[codons[row] * Alphabet.CODES + code];
            }
            profile[code] = scores;
        }
        return scores;
    }

    private int withoutInsertions(int[] scores, int[] leftH, int[] leftE, int[] h, int[] e) {
        int[] gaps = leaving;
        IntVector zero = IntVector.zero(INTS);
        IntVector shifting = IntVector.broadcast(INTS, shiftCost);
        IntVector extending = IntVector.broadcast(INTS, extend);
        IntVector opening = IntVector.broadcast(INTS, firstGap);
        IntVector peak = zero;
        for (int row = 0, at = ABOVE; row < rows; row += LANES, at += LANES) {
            IntVector deleted =
                    load(leftE, at).sub(extending).max(load(leftH, at).sub(opening));
            IntVector cells = load(leftH, at - 4)
                    .max(load(leftH, at - 2))
                    .sub(shifting)
                    .max(load(leftH, at - 3))
                    .add(load(scores, row))
                    .max(zero)
                    .max(deleted);
            EXACT.cast(deleted).intoArray(e, at);
            EXACT.cast(cells).intoArray(h, at);
            EXACT.cast(cells.sub(opening)).intoArray(gaps, LANES + row);
            peak = EXACT.cast(peak).max(cells);
        }
        return EXACT.cast(peak).reduceLanes(VectorOperators.MAX);
    }

    /** Lets each insertion go on for so many more rows. It works upwards, so that it reads no row that it has written. */
    private void spread(int distance, int cost) {
        int[] gaps = leaving;
        IntVector costs = IntVector.broadcast(INTS, cost);
        for (int at = rows; at >= LANES && at >= distance; at -= LANES) {
            EXACT.cast(load(gaps, at - distance).sub(costs).max(load(gaps, at))).intoArray(gaps, at);
        }
    }

    private void addInsertions(int[] h) {
        int[] gaps = leaving;
        for (int row = 0; row < rows; row += LANES) {
            EXACT.cast(load(h, ABOVE + row).max(load(gaps, LANES + row - 3))).intoArray(h, ABOVE + row);
        }
    }

    private static IntVector load(int[] cells, int at) {
        return EXACT.cast(IntVector.fromArray(INTS, cells, at));
    }
}
