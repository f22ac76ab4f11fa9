package org.swale.report.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.plot.XYPlot;
import org.jfree.data.xy.XYDataset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;

class ChanceStretchesTest {
    /** The query positions of the points of the dotted line, in the plot of a pair's global alignment. */
    private static List<Double> dotted(String query, String target, Alphabet alphabet) {
        DotPlot plot = new DotPlot(alphabet);
        try (Swale swale = Swale.open(Settings.defaults().devices("java"))) {
            List<Hit> hits = swale.alignPairs(
                            List.of(Sequence.of("q", query)),
                            List.of(Sequence.of("t", target)),
                            alphabet == Alphabet.DNA ? Scoring.dna() : Scoring.blosum62(),
                            AlignOptions.defaults().mode(Mode.GLOBAL))
                    .toList();
            hits.forEach(plot::add);
        }
        XYPlot plane = (XYPlot)
                ((CombinedDomainXYPlot) plot.chart().getPlot()).getSubplots().get(0);
        XYDataset paths = plane.getDataset();
        List<Double> positions = new ArrayList<>();
        for (int point = 0; point < paths.getItemCount(2); point++) {
            positions.add(paths.getXValue(2, point));
        }
        return positions;
    }

    @ParameterizedTest
    @EnumSource(Alphabet.class)
    void onlyTheUnrelatedMiddleOfAPathIsDotted(Alphabet alphabet) {
        Simulator simulator = new Simulator(alphabet, 3);
        Sequence left = simulator.random("", 800);
        Sequence right = simulator.random("", 800);
        String leftCopy = simulator.mutate("", left, 0.15, 0.01).letters();
        String rightCopy = simulator.mutate("", right, 0.15, 0.01).letters();
        assertThat(dotted(left.letters() + right.letters(), leftCopy + rightCopy, alphabet))
                .isEmpty();

        String one = simulator.random("", 1000).letters();
        String other = simulator.random("", 1000).letters();
        List<Double> middle = dotted(left.letters() + one + right.letters(), leftCopy + other + rightCopy, alphabet);
        assertThat(middle.get(0)).isBetween(750.0, 900.0);
        assertThat(middle.get(middle.size() - 1)).isBetween(1700.0, 1850.0);
        assertThat(dotted(one, other, alphabet)).startsWith(0.0).endsWith(1000.0);
    }
}
