package org.swale.search.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.Statistics;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;

class PathSumTest {
    private static final Scoring SCORING = Scoring.blosum62();

    /** The odds of every path that starts by pairing a position with a residue, one path at a time. */
    private static double fromPair(Pssm pssm, byte[] target, int position, int residue) {
        if (position == pssm.query().length() || residue >= target.length) {
            return 0;
        }
        double onward = (1 - chance(pssm, position, 20) - chance(pssm, position, 22))
                * fromPair(pssm, target, position + 1, residue + 1);
        double gap = chance(pssm, position, 20);
        for (int next = residue + 2; next < target.length; next++) {
            onward += gap * (1 - chance(pssm, position, 21)) * fromPair(pssm, target, position + 1, next);
            gap *= chance(pssm, position, 21);
        }
        gap = chance(pssm, position, 22);
        for (int skipped = position + 1; skipped < pssm.query().length(); skipped++) {
            onward += gap * (1 - chance(pssm, skipped, 23)) * fromPair(pssm, target, skipped + 1, residue + 1);
            gap *= chance(pssm, skipped, 23);
        }
        return chance(pssm, position, target[residue]) * (1 + onward);
    }

    private static double chance(Pssm pssm, int position, int weight) {
        return Math.exp((double) pssm.weights(position)[weight] / Pssm.UNITS_A_NAT);
    }

    @Test
    void aBandThatHoldsTheWholeMatrixSumsEveryPath() throws Statistics.Invalid {
        Random random = new Random(1);
        for (int trial = 0; trial < 100; trial++) {
            int[][] weights = new int[1 + random.nextInt(6)][Pssm.WEIGHTS];
            for (int[] own : weights) {
                Arrays.setAll(own, column -> column < 20 ? random.nextInt(4000) - 2000 : -800 - random.nextInt(2000));
            }
            Pssm pssm = Pssm.of(Sequence.of("q", "A".repeat(weights.length)), new int[weights.length][20])
                    .withWeights(weights);
            byte[] target = new byte[1 + random.nextInt(6)];
            for (int residue = 0; residue < target.length; residue++) {
                target[residue] = (byte) random.nextInt(20);
            }
            double expected = 0;
            for (int cell = 0; cell < weights.length * target.length; cell++) {
                expected += fromPair(pssm, target, cell / target.length, cell % target.length);
            }
            int position = random.nextInt(weights.length);
            int residue = random.nextInt(target.length);
            Cigar.Builder path = new Cigar.Builder();
            path.add(Cigar.MATCH, 1);
            PathSum paths = new PathSum(
                    pssm, pssm.profile(), SCORING.substitutions(), Statistics.require(SCORING, Listener.SILENT));
            assertThat(paths.sum(
                            Alignment.between(1, position, position + 1, residue, residue + 1, path.build()), target))
                    .isCloseTo(expected, withinPercentage(1e-9));
        }
    }
}
