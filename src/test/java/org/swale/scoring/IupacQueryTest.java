package org.swale.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.swale.sequence.Alphabet;

class IupacQueryTest {
    @Test
    void onlyTheQuerysCodesStandForSeveralBases() {
        Matrix both = Scoring.dna().iupac().substitutions();
        Matrix query = Scoring.dna().iupacQuery().gaps(2.5, 1).gaps(5, 2).substitutions();
        for (int row = 0; row < Alphabet.DNA.size(); row++) {
            for (int column = 0; column < Alphabet.DNA.size(); column++) {
                assertThat(query.score(row, column)).isEqualTo(column < 4 ? both.score(row, column) : -3);
                assertThat(query.identical(row, column)).isEqualTo(query.score(row, column) == 2);
            }
        }
    }

    @Test
    void proteinScoresRefuseIt() {
        assertThatIllegalArgumentException()
                .isThrownBy(Scoring.blosum62()::iupacQuery)
                .withMessageContaining("--iupac-query is for DNA");
    }
}
