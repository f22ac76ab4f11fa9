package org.swale.alignment;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.swale.scoring.GapModel;
import org.swale.support.Internal;

/**
 * The rule that gives a cell its score from earlier cells. Scan and Batch work carries one, and each kernel says which
 * kind it accepts. The text of a recurrence names it in messages.
 */
@Internal
public sealed interface Recurrence extends Serializable {
    Recurrence AFFINE = new Affine();

    /** The recurrence for a gap model, or for a scoring's own gap costs if there is none. */
    static Recurrence of(@Nullable GapModel model) {
        return model == null ? AFFINE : model.isTwoPiece() ? new TwoPiece(model) : new GapTable(model);
    }

    /** Gotoh's recurrence under the scoring's gap costs, as {@link ScalarAligner} defines it. */
    record Affine() implements Recurrence {
        @Override
        public String toString() {
            return "affine gap costs";
        }
    }

    /** A gap costs the lesser of the model's two {@link GapModel#tails tails}. */
    record TwoPiece(GapModel model) implements Recurrence {
        @Override
        public String toString() {
            return model.toString();
        }
    }

    /** Each gap length has a cost of its own, which the model lists or computes. */
    record GapTable(GapModel model) implements Recurrence {
        @Override
        public String toString() {
            return model.toString();
        }
    }

    /** The local recurrence of {@link FrameshiftAligner}, in which a query has a row for every base. */
    record Frameshifts(int cost) implements Recurrence {
        @Override
        public String toString() {
            return "frameshifts";
        }
    }
}
