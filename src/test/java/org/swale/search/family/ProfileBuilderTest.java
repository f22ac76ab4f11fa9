package org.swale.search.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.alignment.AlignedRow;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.io.Alphabets;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.Background;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

class ProfileBuilderTest {
    private static final Sequence QUERY = Sequence.of("q", "MKWVCHFYWDPNAHCYFMLGE");
    private static final Path SAMPLE = Path.of("src/test/resources/org/swale/scoring/version-1.pssm");

    @TempDir
    Path folder;

    private static AlignedRow row(int from, String letters) {
        return new AlignedRow(from, letters.getBytes(StandardCharsets.US_ASCII));
    }

    private static Pssm build(List<AlignedRow> rows) {
        return ProfileBuilder.build(QUERY, rows, Scoring.blosum62().substitutions());
    }

    private static int weight(Pssm pssm, int position, char letter) {
        return pssm.weights(position)[Alphabet.PROTEIN.code((byte) letter)];
    }

    private static List<AlignedRow> family() {
        return List.of(row(0, "LRWICYFHWEPSSHCFWLIGD"), row(0, "IEWLCNYYWNPggDGHCWYIVGK"), row(2, "WACQ--WSPTTHCLFV"));
    }

    @Test
    void theOddsOfEachColumnAreThoseOfProbabilities() {
        Pssm pssm = build(family());
        for (int position = 0; position < QUERY.length(); position++) {
            double sum = 0;
            for (int code = 0; code < 20; code++) {
                sum += Background.of(Alphabet.PROTEIN)[code]
                        * Math.exp((double) pssm.weights(position)[code] / Pssm.UNITS_A_NAT);
            }
            assertThat(sum).isCloseTo(1, within(0.002));
        }
    }

    @Test
    void conservedResiduesAndSeenGapsGain() {
        Pssm alone = build(List.of());
        Pssm pssm = build(family());
        assertThat(weight(pssm, 10, 'P')).isGreaterThan(weight(alone, 10, 'P'));
        assertThat(weight(pssm, 5, 'H')).isLessThan(weight(alone, 5, 'H'));
        assertThat(weight(pssm, 5, 'Q')).isGreaterThan(weight(alone, 5, 'Q'));
        assertThat(pssm.weights(10)[20]).as("an insertion").isGreaterThan(alone.weights(10)[20]);
        assertThat(pssm.weights(5)[22]).as("a deletion").isGreaterThan(alone.weights(5)[22]);
        assertThat(pssm.weights(14)[22]).as("no deletion").isLessThan(alone.weights(14)[22]);
    }

    @Test
    void aCrowdOfCopiesDoesNotDrownALoneRelative() {
        List<AlignedRow> crowd = new ArrayList<>(Collections.nCopies(1000, row(0, QUERY.letters())));
        crowd.add(family().get(0));
        assertThat(weight(build(crowd), 5, 'Y')).isGreaterThanOrEqualTo(weight(build(family().subList(0, 1)), 5, 'Y'));
    }

    @Test
    void aSavedProfileOfVersion1ReadsAndWritesTheSame() throws IOException {
        Pssm pssm = Pssm.read(SAMPLE);
        assertThat(pssm.hasWeights()).isTrue();
        assertThat(pssm.query().letters()).isEqualTo("MKWV");
        assertThat(pssm.text()).isEqualTo(Files.readString(SAMPLE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            version 1         | version 2 | reads profiles of version 1
            4 positions       | 5 positions | has 4 positions, not 5
            ' +\\S+\\s*\\z' | '' | 20 scores and 24 weights
            '\\S+\\s*\\z'   | 7 | the weight 7 is not between
            """)
    void aDamagedProfileIsRefused(String pattern, String replacement, String message) throws IOException {
        Path file = Files.writeString(
                folder.resolve("bad"), Files.readString(SAMPLE).replaceFirst(pattern, replacement));
        assertThatThrownBy(() -> Pssm.read(file))
                .isInstanceOf(SwaleException.class)
                .hasMessageContaining(message);
    }

    private static Members members() {
        return members(Sequence.of("q", "A".repeat(40) + "W".repeat(20) + "A".repeat(40)));
    }

    private static Members members(Sequence query) {
        SearchPlan plan = SearchPlan.of(
                SearchOptions.defaults().iterations(2),
                new Alphabets(Alphabet.PROTEIN, Alphabet.PROTEIN),
                Listener.SILENT);
        return new Members(plan, ProfileBuilder.plain(query, plan.scoring().substitutions()));
    }

    @Test
    void anEndThatChanceCouldEarnIsCutOff() {
        // Against A, S scores 1 and T scores 0.
        AlignedRow core = members().core(row(20, "ST".repeat(10) + "W".repeat(20) + "kk" + "S".repeat(20)));
        assertThat(core.from()).isEqualTo(40);
        assertThat(core.letters()).asString(StandardCharsets.US_ASCII).isEqualTo("W".repeat(20));
    }

    @Test
    void anEvenAlignmentAndAShortEndStay() {
        for (AlignedRow row : List.of(row(0, "ASA".repeat(13)), row(30, "S".repeat(10) + "W".repeat(20)))) {
            assertThat(members().core(row).letters()).isEqualTo(row.letters());
        }
    }

    /** A hit that pairs the first residues of the query with a target's, and has a given E-value. */
    private static Hit hit(String target, double evalue) {
        Cigar.Builder path = new Cigar.Builder();
        path.add(Cigar.MISMATCH, target.length());
        Alignment alignment = Alignment.between(50, 0, target.length(), 0, target.length(), path.build());
        return new Hit(
                new HitScoring(Scoring.blosum62()), QUERY, Sequence.of("t", target), alignment, 25, evalue, 0, 0);
    }

    @Test
    void aDoubtfulHitNeedsTheSureOnesToConfirmIt() {
        Hit sure = hit("LRWICYFHWEPSSHCFWLIGD", 1e-9);
        Hit relative = hit("IRWLCYYHWEPDSHCWWIVGD", 5e-4);
        Hit stranger = hit("MKAVEHFYKDANAKEYFMLRE", 5e-4);
        assertThat(members(QUERY).confirmed(List.of(sure, stranger, relative))).containsExactly(sure, relative);
    }
}
