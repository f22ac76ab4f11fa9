package org.swale.pairs.convex;

import java.util.Arrays;
import org.swale.scoring.GapModel;

/**
 * A convex model's costs, by gap length.
 *
 * @param rounded what a gap costs
 * @param slope the linear part of the cost, for each residue
 * @param curve the rest of the cost, unrounded, up to a constant
 */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the tables
record GapCosts(int[] rounded, int slope, double[] curve) {
    static GapCosts of(GapModel model, GapModel.Convex form, int longest) {
        int[] rounded = new int[longest + 1];
        double[] curve = new double[longest + 1];
        Arrays.setAll(rounded, length -> Math.toIntExact(model.cost(length)));
        Arrays.setAll(curve, length -> length == 0 ? 0 : form.curve().applyAsDouble(length));
        return new GapCosts(rounded, form.slope(), curve);
    }
}
