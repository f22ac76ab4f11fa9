package org.swale.alignment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;
import org.swale.testing.EdgeCase;
import org.swale.testing.PathChecker;
import org.swale.testing.RandomSequences;

class ScalarAlignerTest {
    @ParameterizedTest
    @MethodSource("org.swale.testing.EdgeCase#all")
    void edgeCasesGiveTheirScores(EdgeCase edge) {
        assertThat(align(edge.query(), edge.target(), edge.scoring(), edge.mode())
                        .score())
                .isEqualTo(edge.score());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ACGT         | ACGTCCACGT    | LOCAL       | score 8, query 1-4, target 1-4, 4=
            ACGTCCACGT   | ACGT          | LOCAL       | score 8, query 1-4, target 1-4, 4=
            CCGTAAATGCC  | CCGTAAAATGCC  | GLOBAL      | score 15, query 1-11, target 1-12, 4=1D7=
            AAACCGGTT    | AAATTGGTT     | LOCAL       | score 8, query 6-9, target 6-9, 4=
            CATT         | GGCATTGG      | SEMI_GLOBAL | score 8, query 1-4, target 3-6, 4=
            CATT         | ''            | SEMI_GLOBAL | score -13, query 1-4, target 0-0, 4I
            AAAA         | CCCC          | OVERLAP     | score 0, query 0-0, target 0-0, *
            CACGTT       | GACGAA        | EXTEND      | score 3, query 1-4, target 1-4, 1X3=
            """)
    void tiesAndEndsFollowTheConventions(String query, String target, Mode mode, String expected) {
        assertThat(align(Sequence.of("q", query), Sequence.of("t", target), Scoring.dna(), mode))
                .hasToString(expected);
    }

    @Property(tries = 2000, seed = "1")
    void everyPathEarnsItsScore(@ForAll long seed, @ForAll Mode mode) {
        Random random = new Random(seed);
        Scoring scoring = RandomSequences.scoring(random);
        byte[] query = RandomSequences.codes(random, scoring.alphabet(), random.nextInt(40));
        byte[] target = RandomSequences.mutated(random, scoring.alphabet(), query, random.nextDouble());
        PathChecker.assertEarnsItsScore(
                ScalarAligner.align(query, target, scoring, mode.ends()), query, target, scoring);
    }

    private static Alignment align(Sequence query, Sequence target, Scoring scoring, Mode mode) {
        return ScalarAligner.align(
                scoring.alphabet().encode(query.residues()),
                scoring.alphabet().encode(target.residues()),
                scoring,
                mode.ends());
    }
}
