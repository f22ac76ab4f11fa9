package org.swale.device.column;

import org.swale.alignment.Ends;
import org.swale.alignment.Recurrence;
import org.swale.scoring.GapModel;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;

/**
 * All that decides the scores of a matrix, apart from its sequences. A gap costs the lesser of two affine costs, which
 * are the same unless {@code twoPiece} is set.
 */
public record ColumnScoring(Matrix matrix, Ends ends, int open, int extend, int open2, int extend2, boolean twoPiece) {
    /** The scoring for a recurrence that is affine or two-piece. */
    public static ColumnScoring of(Scoring scoring, Recurrence recurrence, Ends ends) {
        return recurrence instanceof Recurrence.TwoPiece pieces
                ? twoPiece(scoring.substitutions(), pieces.model(), ends)
                : affine(scoring, ends);
    }

    public static ColumnScoring affine(Scoring scoring, Ends ends) {
        int open = scoring.gapOpen();
        int extend = scoring.gapExtend();
        return new ColumnScoring(scoring.substitutions(), ends, open, extend, open, extend, false);
    }

    /** The scoring for a gap model that {@link GapModel#isTwoPiece is two-piece}. */
    public static ColumnScoring twoPiece(Matrix matrix, GapModel model, Ends ends) {
        GapModel.Tail one = model.tails().get(0);
        GapModel.Tail other = model.tails().get(1);
        return new ColumnScoring(
                matrix, ends, one.first() - one.step(), one.step(), other.first() - other.step(), other.step(), true);
    }

    /** The cost of a gap; 0 for no gap. */
    public long gapCost(long length) {
        return length == 0 ? 0 : Math.min(open + length * extend, open2 + length * extend2);
    }

    /** The least that one more residue adds to the cost of a gap. */
    public int leastExtend() {
        return Math.min(extend, extend2);
    }
}
