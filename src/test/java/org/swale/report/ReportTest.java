package org.swale.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.alignment.Mode;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.testing.RandomSequences;

class ReportTest {
    /** The query has two more bases at its start, a mismatch, and lacks two bases of the target's minus strand. */
    private static final Hit MINUS = Reports.dna(
            "read first\tone", "TTACGGTCATCAGGCTAATCCGTGATTGCAGCA", "ref", "GGTGCTGCAATCACAAGGATTAGCCTCATGACCGTCCC");

    private static final Hit NONE = Reports.dna("none", "AAAA", "", "CCCC");

    @Test
    void everyColumnOfAMinusStrandRow() {
        assertThat(Reports.pairs("6", MINUS)).isEqualTo("read\tref\t48\t90.909\t33\t3\t33\t35\t3\t8=1X10=2D12=\n");
        assertThat(Reports.pairs(
                        "6 mismatch gapopen gaps nident positive ppos qlen slen sstrand frames qcovhsp btop qtitle",
                        MINUS))
                .isEqualTo("1\t1\t2\t30\t30\t90.91\t33\t38\tminus\t1/-1\t94\t8CG10-T-T12\tread first one\n");
        assertThat(Reports.pairs("6 qseq sseq", MINUS))
                .isEqualTo("ACGGTCATCAGGCTAATCC--GTGATTGCAGCA\tACGGTCATGAGGCTAATCCTTGTGATTGCAGCA\n");
    }

    @Test
    void anEmptyAlignmentFillsEveryField() {
        assertThat(Reports.pairs("6", NONE)).isEqualTo("none\tunnamed\t0\t0.000\t0\t0\t0\t0\t0\t*\n");
        assertThat(Reports.pairs("6 qseq sseq btop qcovhsp", NONE)).isEqualTo("*\t*\t*\t0\n");
        assertThat(Reports.pairs("paf", NONE))
                .isEqualTo("none\t4\t0\t0\t+\tunnamed\t4\t0\t0\t0\t0\t0\tAS:i:0\tNM:i:0\n");
        assertThat(Reports.pairs("pair", NONE)).contains("No alignment");
    }

    @Test
    void pafRunsAlongThePlusStrand() {
        assertThat(Reports.pairs("paf", MINUS))
                .isEqualTo("read\t33\t2\t33\t-\tref\t38\t2\t35\t30\t33\t255\tAS:i:48\tNM:i:3\tcg:Z:12=2D10=1X8=\n");
    }

    @Test
    void thePairViewWrapsAndCountsBackwardsOnTheMinusStrand() {
        String dna = "ACGGTCATCAGGCTAATCCGTGATTGCAGCATTTGACCAGTAGGCATACGATCGGATTACAGGCAT";
        byte[] other = Alphabet.reverseComplement(
                Alphabet.DNA.encode(Sequence.of("", dna).residues()));
        Hit hit = Reports.dna(
                "q one",
                dna,
                "t two",
                RandomSequences.sequence("", Alphabet.DNA, other).letters());
        assertThat(Reports.pairs("0", hit)).isEqualTo("""
                Query= q one
                Length=66

                > t two
                Length=66

                 Score = 132
                 Identities = 66/66 (100.0%), Similarity = 66/66 (100.0%), Gaps = 0/66 (0.0%)
                 Strand=Plus/Minus

                Query  1   ACGGTCATCAGGCTAATCCGTGATTGCAGCATTTGACCAGTAGGCATACGATCGGATTAC  60
                           ||||||||||||||||||||||||||||||||||||||||||||||||||||||||||||
                Sbjct  66  ACGGTCATCAGGCTAATCCGTGATTGCAGCATTTGACCAGTAGGCATACGATCGGATTAC  7

                Query  61  AGGCAT  66
                           ||||||
                Sbjct  6   AGGCAT  1


                """);
    }

    @Test
    void theMidlineAndPositivesFollowAPssm() {
        Hit hit = Reports.hit(Sequence.of("q", "WKILW"), Sequence.of("t", "WRDLW"), Scoring.blosum62(), Mode.GLOBAL);
        ReportContext plain = ReportContext.pairs(Scoring.blosum62(), false);
        int[] rows = new int[5 * Alphabet.CODES];
        rows[2 * Alphabet.CODES + Alphabet.PROTEIN.code('D')] = 3;
        QueryProfile profile = new QueryProfile(new byte[5], Alphabet.PROTEIN, rows);
        Hit specific = new Hit(
                new HitScoring(Scoring.blosum62(), profile, null, null), hit.query(), hit.target(), hit.alignment());
        assertThat(Reports.write("pair", plain, List.of(hit), 1)).contains(" W+ LW\n", "Similarity = 4/5 (80.0%)");
        assertThat(Reports.write("pair", plain, List.of(specific), 1)).contains(" W +LW\n");
    }

    @Test
    void jsonKeepsAnyTitleAsText() throws IOException {
        String title = "a\"b\\c \u00e9\ud83e\uddec\t\u0001},{";
        Hit hit = Reports.dna(title, "ACGT", "t", "ACGT");
        String json = Reports.write(
                "json qtitle score evalue cigar score",
                ReportContext.pairs(Scoring.dna(), false),
                List.of(hit, hit),
                1);
        List<String> tokens = new ArrayList<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            while (parser.nextToken() != null) {
                tokens.add(parser.getText());
            }
        }
        assertThat(tokens)
                .hasSize(22)
                .startsWith("[", "{", "qtitle", title, "score", "8", "evalue", "null", "cigar", "4=", "}", "{");
        assertThat(Reports.pairs("json")).isEqualTo("[]\n");
    }

    @Test
    void pairsHaveStatisticsOnlyIfLocal() {
        assertThat(Reports.pairs("6 bitscore", MINUS)).isEqualTo("44.6\n");
        assertThat(Reports.write("6 evalue bitscore", ReportContext.pairs(Scoring.dna(), false), List.of(MINUS), 1))
                .isEqualTo("NA\tNA\n");
    }

    @Test
    void matricesAreSquare() {
        List<String> letters = List.of("ACGGTCAT", "ACGGACAT", "ACG");
        List<Hit> hits = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            for (int j = i; j < 3; j++) {
                hits.add(Reports.dna("", letters.get(i), "", letters.get(j)));
            }
        }
        ReportContext job = new ReportContext(
                ReportContext.Kind.ALL_PAIRS, new HitScoring(Scoring.dna()), "", true, List.of("a", "b", "c"));
        assertThat(Reports.write("score-matrix", job, hits, 4))
                .isEqualTo("\ta\tb\tc\na\t16\t11\t6\nb\t11\t16\t6\nc\t6\t6\t6\n");
        assertThat(Reports.write("identity-matrix", job, hits, 1)).contains("\nb\t87.500\t100.000\t100.000\n");
    }

    @ParameterizedTest
    @CsvSource({
        "6 qseqid score evalue slen, SCORE",
        "7 score send sstrand, END",
        "json qcovhsp, START",
        "6, PATH",
        "6 score btop, PATH",
        "sam, PATH",
        "score-matrix, SCORE",
        "identity-matrix, PATH"
    })
    void asksForNoMoreThanItShows(String format, Depth depth) {
        assertThat(OutputFormat.parse(format, ReportContext.Kind.ALL_PAIRS).depth())
                .isEqualTo(depth);
    }

    @ParameterizedTest
    @CsvSource({
        "4, unknown --outfmt",
        "6 taxid, unknown column",
        "sam score, takes no columns",
        "score-matrix, allpairs only",
        "'', unknown --outfmt"
    })
    void refusesWhatItDoesNotOffer(String format, String message) {
        assertThatThrownBy(() -> OutputFormat.parse(format, ReportContext.Kind.SEARCH))
                .hasMessageContaining(message);
    }

    @Test
    void qcovsCoversAllOfATargetsRows() {
        Sequence query = Sequence.of("q", "A".repeat(100));
        Sequence target = Sequence.of("t", "A".repeat(100));
        HitScoring scoring = new HitScoring(Scoring.dna());
        List<Hit> hits = List.of(
                new Hit(scoring, query, target, Alignment.between(9, 0, 40, 0, 40, Cigar.EMPTY)),
                new Hit(scoring, query, target, Alignment.between(8, 30, 55, 60, 85, Cigar.EMPTY)),
                new Hit(
                        scoring,
                        query,
                        Sequence.of("t", "A".repeat(100)),
                        Alignment.between(7, 90, 100, 0, 10, Cigar.EMPTY)));
        assertThat(Reports.write("6 qcovhsp qcovs staxids salltitles", ReportContext.search(scoring, "db"), hits, 3)
                        .lines())
                .containsExactly("40\t55\tN/A\tt", "25\t55\tN/A\tt", "10\t10\tN/A\tt");
    }
}
