package org.swale.scoring.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swale.Swale;
import org.swale.database.Database;
import org.swale.io.Sequences;
import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.SearchOptions;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;

class CompositionBiasTest {
    private static final Matrix BLOSUM62 = Scoring.blosum62().substitutions();

    private static byte[] codes(String letters) {
        return Alphabet.PROTEIN.encode(Sequence.of("", letters).residues());
    }

    @Test
    void theBiasOfOneRepeatedLetterIsItsWholeScore() {
        byte[] codes = codes("W" + "Q".repeat(40) + "C");
        double penalty = CompositionBias.of(BLOSUM62).penalty(new QueryProfile(codes, BLOSUM62), 1, 31, codes, 1, 41);
        assertThat(penalty).isCloseTo(1.2 * 0.3176 * 5 * 40 - 4.25, within(0.05));
    }

    @Test
    void aProfileGivesThePenaltyOfTheMatrixThatItCopies() {
        byte[] query = codes("MKWVTFISLLFLCSHAYWRGVFPRDAHKSEVAHRFKDLGEENFKALVLIAFAQYLQQCPFEDHVKNTGPGSPSPSSPSPSGSPSS");
        byte[] target = codes("GSPSSPSPSPSSPGSPSPSSAPSP");
        int[] rows = new int[query.length * Alphabet.CODES];
        Arrays.setAll(rows, i -> BLOSUM62.table()[query[i / Alphabet.CODES] * Alphabet.CODES + i % Alphabet.CODES]);
        QueryProfile profile = new QueryProfile(query, Alphabet.PROTEIN, rows);
        double plain = CompositionBias.of(BLOSUM62).penalty(new QueryProfile(query, BLOSUM62), 65, 85, target, 2, 22);
        assertThat(plain).isGreaterThan(5);
        assertThat(CompositionBias.of(profile).penalty(profile, 65, 85, target, 2, 22))
                .isCloseTo(plain, within(plain / 5));
    }

    @Test
    void noPenaltyMakesAnEvalueInfiniteOrABitScoreNegative() {
        Statistics statistics =
                Statistics.of(Scoring.blosum62(), Listener.SILENT).orElseThrow();
        assertThat(statistics.bitScore(50_000, 1e5)).isZero();
        assertThat(statistics.evalue(50_000, 1e5, 10_000, 10_000, 1_000_000)).isFinite();
        assertThat(statistics.evalue(100, 3, 300, 300, 1_000_000) / statistics.evalue(100, 300, 300, 1_000_000))
                .isCloseTo(Math.exp(3), within(1e-9));
        assertThat(statistics.evalue(1000, 950 * statistics.lambda(), 300, 300, 1_000_000)
                        / statistics.evalue(50, 300, 300, 1_000_000))
                .as("equal bit scores have like E-values")
                .isBetween(0.5, 1.0);
    }

    /** Every hit on a reversed protein is false, so 100 queries should get about 10 with an E-value up to 0.1. */
    @Test
    void evaluesAgainstReversedProteinsAreHonest() {
        List<Sequence> proteins = Sequences.read(Path.of("testdata/proteins.fasta.gz"));
        List<Sequence> reversed = proteins.subList(100, proteins.size()).stream()
                .map(protein -> Sequence.of(protein.id(), new StringBuilder(protein.letters()).reverse()))
                .toList();
        SearchOptions options = SearchOptions.defaults().evalue(0.1);
        try (Swale swale = Swale.open();
                Database decoys = Database.of(reversed)) {
            List<Sequence> queries = proteins.subList(0, 100);
            assertThat(swale.search(queries, decoys, options)).hasSizeLessThan(20);
            assertThat(swale.search(queries, decoys, options.compositionStatistics(false)))
                    .hasSizeGreaterThan(60);
        }
    }
}
