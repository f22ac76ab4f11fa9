package org.swale.alignment;

import java.util.BitSet;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.CompositionBias;
import org.swale.support.Internal;

/**
 * What biased composition costs a local alignment, as the natural logarithm of the factor by which its E-value rises.
 * The penalty for a long run of one letter exceeds the run's score, and would also cancel a real domain beside it. So an
 * alignment is worth at least as much as its best part between the {@linkplain CompositionBias#runs biased runs}.
 *
 * @param lambda the nats in a point of score
 */
@Internal
public record BiasPenalty(CompositionBias bias, Scoring scoring, double lambda) {
    /** A smaller penalty is too small for a run to be its cause, so the path is not searched for one. */
    private static final double SMALL = 4;

    /** The penalty of a plus-strand alignment, which must have its path. */
    public double of(QueryProfile query, byte[] target, Alignment alignment) {
        if (alignment.score() == 0) {
            return 0;
        }
        int row = alignment.queryStart() - 1;
        int column = alignment.targetStart() - 1;
        double whole = bias.penalty(query, row, alignment.queryEnd(), target, column, alignment.targetEnd());
        if (whole < SMALL) {
            return whole;
        }
        BitSet runs = bias.runs(query, row, alignment.queryEnd(), target, column, alignment.targetEnd());
        return runs.isEmpty() ? whole : Math.min(whole, new Parts(query, target).leastPenalty(alignment, runs));
    }

    /** Walks a path, and values the highest-scoring part in each stretch between biased runs. */
    private final class Parts {
        private final QueryProfile query;
        private final byte[] target;
        /** The score of the path so far. */
        private int total;
        /** The lowest point of the path in the present stretch, from which a part would start. */
        private Cell low = new Cell(0, 0, 0);
        /** Where the stretch's best part starts and ends. The scores are the path's totals there. */
        private Cell from = low;

        private Cell to = low;
        /** The most nats that a part is worth after its own penalty. */
        private double worth = Double.NEGATIVE_INFINITY;

        Parts(QueryProfile query, byte[] target) {
            this.query = query;
            this.target = target;
        }

        double leastPenalty(Alignment alignment, BitSet runs) {
            Cigar path = alignment.path();
            int row = alignment.queryStart() - 1;
            int column = alignment.targetStart() - 1;
            low = new Cell(0, row, column);
            for (int run = 0; run < path.runs(); run++) {
                int operation = path.operation(run);
                total -= Cigar.isGap(operation) ? scoring.gapOpen() : 0;
                for (int step = 0; step < path.length(run); step++) {
                    boolean biased = operation != Cigar.DELETION && runs.get(row);
                    total += Cigar.isGap(operation) ? -scoring.gapExtend() : query.score(row, target[column]);
                    row += operation == Cigar.DELETION ? 0 : 1;
                    column += operation == Cigar.INSERTION ? 0 : 1;
                    if (biased) {
                        closeStretch();
                    }
                    if (biased || total <= low.score()) {
                        low = new Cell(total, row, column);
                    } else if (total - low.score() > to.score() - from.score()) {
                        from = low;
                        to = new Cell(total, row, column);
                    }
                }
            }
            closeStretch();
            // The total leaves out the cost of any frameshifts, so each part is charged for them all.
            return lambda * Math.max(total, alignment.score()) - worth;
        }

        private void closeStretch() {
            if (to.score() > from.score()) {
                double penalty = bias.penalty(query, from.row(), to.row(), target, from.column(), to.column());
                worth = Math.max(worth, lambda * (to.score() - from.score()) - penalty);
                from = to;
            }
        }
    }
}
