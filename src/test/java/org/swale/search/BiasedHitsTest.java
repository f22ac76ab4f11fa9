package org.swale.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.io.Alphabets;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.testing.RandomSequences;

/** A shared run of one letter neither makes a hit nor hides one. */
class BiasedHitsTest {
    private static final String DOMAIN =
            "NFKIDSSLLCAGLASCCAVPTKAEIRVGNSRYILEIDATCSDVWPSLPRISDYTGGIGVGARPVIILPDKPAYGTGLTCV";
    private static final String HOMOLOGUE =
            "KPCNPVSSILNFQIDVSQQCRGLAQCCAMPTWFEIHVGNSRCIHTIEACCSYVCPACPYGSDMTGCDPVDAWPGIMWPDK";
    private static final String GLUTAMINES = "Q".repeat(45);
    private static final String BEFORE_RUN = "LAKELEKPDKEDAMGTMKSVLVFFILTAAMAQLGGSGEDY";
    private static final String UNRELATED = "MANGKDHKKPKSQIIEGLPYNDTPRDLKGPVVNHFGLDRALVVWLCFPNGGIMMMKRVDE";
    private static final String ASPARAGINES = "N".repeat(230);

    private static Swale swale;

    @BeforeAll
    static void open() {
        swale = Swale.open(Settings.defaults().devices("java").threads(2));
    }

    @AfterAll
    static void close() {
        swale.close();
    }

    private static List<Hit> search(String query, SearchOptions options, String... targets) {
        try (Database database = Database.of(
                Arrays.stream(targets).map(letters -> Sequence.of("t", letters)).toList())) {
            return swale.search(List.of(Sequence.of("q", query)), database, options);
        }
    }

    private static String backTranslated(String protein) {
        Map<Character, String> codons = new HashMap<>();
        for (int codon = 0; codon < 64; codon++) {
            byte[] bases = {(byte) (codon / 16), (byte) (codon / 4 % 4), (byte) (codon % 4)};
            codons.put(
                    RandomSequences.sequence(
                                    "", Alphabet.PROTEIN, GeneticCode.of(1).translate(bases, 1))
                            .letters()
                            .charAt(0),
                    RandomSequences.sequence("", Alphabet.DNA, bases).letters());
        }
        return protein.chars().mapToObj(letter -> codons.get((char) letter)).collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource({"1e-10, 1", "1e-10, 5", "1e9, 1", "1e9, 2"})
    void aRunDoesNotHideADomainWhetherOrNotItPasses(double evalue, int alignments) {
        List<Hit> hits = search(
                DOMAIN + GLUTAMINES,
                SearchOptions.defaults().evalue(evalue).alignments(alignments),
                GLUTAMINES + HOMOLOGUE);
        assertThat(hits)
                .filteredOn(hit -> hit.evalue().orElseThrow() < 1e-10)
                .singleElement()
                .satisfies(hit -> {
                    assertThat(hit.alignment().queryStart()).isOne();
                    assertThat(hit.alignment().queryEnd()).isEqualTo(70);
                });
    }

    @Test
    void withoutALimitOnEvaluesTheRowIsTheBestByRawScore() {
        assertThat(search(
                        DOMAIN + GLUTAMINES,
                        SearchOptions.defaults().evalue(Double.POSITIVE_INFINITY),
                        GLUTAMINES + HOMOLOGUE))
                .singleElement()
                .matches(hit -> hit.score() >= 5 * 45);
    }

    @Test
    void norDoesItHideOneInATranslatedSearch() {
        SearchOptions options = SearchOptions.defaults().evalue(1e-10);
        String gene = backTranslated(DOMAIN + GLUTAMINES);
        for (SearchOptions kind : List.of(options, options.frameshift(15))) {
            assertThat(search(gene, kind, GLUTAMINES + HOMOLOGUE))
                    .singleElement()
                    .matches(hit -> hit.alignment().queryEnd() == 210);
        }
        String spacer = "ACGTTGCA".repeat(4000);
        String genome = backTranslated(GLUTAMINES).concat(spacer).repeat(40) + backTranslated(HOMOLOGUE) + spacer;
        assertThat(search(DOMAIN + GLUTAMINES, options, genome))
                .singleElement()
                .matches(hit -> hit.alignment().queryEnd() == 70);
    }

    @Test
    void aLongRunLeavesASelfHitItsOtherResiduesAndEarnsNothing() {
        String self = BEFORE_RUN + ASPARAGINES;
        List<Hit> hits = search(self, SearchOptions.defaults().evalue(1e9), self, ASPARAGINES + UNRELATED);
        assertThat(hits.get(0).alignment().cigar()).isEqualTo("270=");
        assertThat(hits.get(0).bitScore().orElseThrow()).isGreaterThan(60);
        assertThat(hits.get(1).evalue().orElseThrow()).isGreaterThan(1);
        for (Hit hit : hits) {
            double searchSpace =
                    hit.evalue().orElseThrow() * Math.pow(2, hit.bitScore().orElseThrow());
            assertThat(searchSpace).isBetween(0.01 * 270 * 560, 1.3 * 270 * 560);
        }
        Sequence protein = Sequence.of("p", self);
        assertThat(swale.alignPairs(
                        List.of(protein),
                        List.of(protein),
                        Scoring.blosum62(),
                        AlignOptions.defaults().evalue(1e-10)))
                .hasSize(1);
    }

    /** Domains and runs in any order, in a file whose size is known only at its end. */
    @Test
    @Tag("slow")
    void theRowsAreThoseOfTheScalarSearch(@TempDir Path folder) throws IOException {
        Random random = new Random(5);
        List<String> blocks =
                List.of(DOMAIN, HOMOLOGUE, BEFORE_RUN, UNRELATED, GLUTAMINES, "QP".repeat(20), "SSGSP".repeat(8));
        List<Sequence> targets =
                Stream.generate(() -> mosaic(random, blocks)).limit(260).toList();
        List<Sequence> queries =
                Stream.generate(() -> mosaic(random, blocks)).limit(5).toList();
        Path file = Files.writeString(
                folder.resolve("d.fa"),
                targets.stream()
                        .map(target -> ">" + target.id() + "\n" + target.letters() + "\n")
                        .collect(Collectors.joining()));
        SearchOptions usual = SearchOptions.defaults();
        try (Swale streaming = Swale.open(Settings.defaults().devices("java").memory(20_000))) {
            for (SearchOptions options : List.of(
                    usual.top(3),
                    usual.top(20).evalue(1e-6),
                    usual.top(200).evalue(1e-3),
                    usual.top(9).alignments(3),
                    usual.top(30).evalue(1e4).sort(HitOrder.EVALUE))) {
                SearchPlan plan =
                        SearchPlan.of(options, new Alphabets(Alphabet.PROTEIN, Alphabet.PROTEIN), Listener.SILENT);
                try (Database database = Database.open(file)) {
                    assertThat(streaming.search(queries, database, options).stream()
                                    .map(ScalarSearch::row))
                            .isNotEmpty()
                            .containsExactlyElementsOf(ScalarSearch.rows(plan, queries, targets));
                }
            }
        }
    }

    private static Sequence mosaic(Random random, List<String> blocks) {
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < 3; i++) {
            String block = blocks.get(random.nextInt(blocks.size()));
            for (char letter :
                    block.substring(random.nextInt(block.length() - 10)).toCharArray()) {
                letters.append(random.nextInt(8) == 0 ? "ACDEFGHIKLMNPQRSTVWY".charAt(random.nextInt(20)) : letter);
            }
        }
        return Sequence.of("s" + random.nextInt(1_000_000), letters);
    }
}
