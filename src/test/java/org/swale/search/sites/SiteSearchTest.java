package org.swale.search.sites;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.cli.Cli;
import org.swale.database.Database;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.search.Differences;
import org.swale.search.SearchOptions;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.testing.Programs;

/** Whole searches for sites, from the library and the command. */
class SiteSearchTest {
    private static final String GUIDE = "GATTCCAGTCGGACTTAGCA";

    /** The guide exactly, with one mismatch on the minus strand, with a base missing, and with two mismatches. */
    private static final String TARGETS = ">far\nCCGATTCGAGTCGGACTAAGCACC\n>near\n" + "N".repeat(200) + GUIDE
            + "TTTTTGCTAAGTCCGTCTGGAATCTTTTGATTCCAGTGGACTTAGCA\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"0,false", "2,false", "5,false", "1,true", "2,true", "4,true"})
    void manyQueriesGetTheSitesOfTheDefinitionWithAnyMemory(int most, boolean gaps) {
        Random random = new Random(most);
        List<Sequence> targets = IntStream.range(0, 3)
                .mapToObj(i -> Sequence.of("t" + i, bases(random, 60 + 40 * i, "ACGTACGTACGTACGTN")))
                .toList();
        List<Sequence> queries = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            int from = random.nextInt(40);
            StringBuilder letters =
                    new StringBuilder(targets.get(i % 3).letters().substring(from, from + 12 + i % 9));
            letters.replace(i % 11, i % 11 + 1, bases(random, random.nextInt(3), "ACGTRYN"));
            queries.add(Sequence.of("q" + i, letters));
        }
        Scoring scoring = Scoring.dna().iupacQuery();
        List<String> expected = expected(queries, targets, scoring.substitutions(), new Differences(most, gaps));
        assertThat(expected).isNotEmpty();
        SearchOptions plain = SearchOptions.defaults().scoring(scoring);
        SearchOptions options = gaps ? plain.maxEdits(most) : plain.maxMismatches(most);
        // A long run of N makes an index worth building, and holds no site.
        List<Sequence> padded = Stream.concat(targets.stream(), Stream.of(Sequence.of("gap", "N".repeat(100_000))))
                .toList();
        List<String> found = lines(queries, padded, options, Settings.defaults());
        assertThat(found).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(lines(
                        queries,
                        targets,
                        options,
                        Settings.defaults().memory(64 << 10).threads(3)))
                .isEqualTo(found);
    }

    private static String bases(Random random, int length, String letters) {
        StringBuilder bases = new StringBuilder();
        random.ints(length, 0, letters.length()).forEach(i -> bases.append(letters.charAt(i)));
        return bases.toString();
    }

    private static List<String> lines(
            List<Sequence> queries, List<Sequence> targets, SearchOptions options, Settings settings) {
        try (Swale swale = Swale.open(settings);
                Database database = Database.of(targets)) {
            List<Hit> hits = swale.search(queries, database, options);
            assertThat(hits).allMatch(hit -> targets.contains(hit.target()) && hit.queryCoverage() == 100);
            return hits.stream()
                    .map(hit -> hit.query().id() + " " + hit.target().id() + " "
                            + hit.alignment().targetStart() + " "
                            + hit.alignment().targetEnd() + " "
                            + hit.alignment().cigar())
                    .toList();
        }
    }

    private static List<String> expected(
            List<Sequence> queries, List<Sequence> targets, Matrix matrix, Differences differences) {
        List<String> lines = new ArrayList<>();
        for (Sequence query : queries) {
            byte[] rows = Alphabet.DNA.encode(query.residues());
            for (Sequence target : targets) {
                for (boolean minus : new boolean[] {false, true}) {
                    byte[] plus = Alphabet.DNA.encode(target.letters().getBytes(StandardCharsets.US_ASCII));
                    byte[] codes = minus ? Alphabet.reverseComplement(plus) : plus;
                    for (BruteForceSites.Found site : BruteForceSites.of(
                            rows.length,
                            codes.length,
                            (row, at) -> matrix.identical(rows[row], codes[at]) ? 0 : 1,
                            differences)) {
                        lines.add(query.id() + " " + target.id() + " "
                                + (minus ? codes.length - site.from() : site.from() + 1) + " "
                                + (minus ? codes.length + 1 - site.to() : site.to()) + " "
                                + BruteForceSites.cigar(site.operations()));
                    }
                }
            }
        }
        return lines;
    }

    private Programs.Result search(String query, String targets, String options) throws IOException {
        Path queries = Files.writeString(folder.resolve("q.fa"), ">q\n" + query + "\n");
        Path database = Files.writeString(folder.resolve("t.fa"), targets);
        return Cli.swale(
                Stream.concat(Stream.of("search", "-q", queries, "-d", database), Stream.of(options.split(" ")))
                        .toArray());
    }

    private String rows(String query, String targets, String options) throws IOException {
        return search(query, targets, options)
                .success()
                .replace('\t', ' ')
                .strip()
                .replace("\n", "; ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --max-mismatches 0                          | near 201 220 40 20=
            --max-mismatches 2                          | near 201 220 40 20=; near 244 225 35 8=1X11=; far 3 22 30 5=1X9=1X4=
            --max-edits 1                               | near 201 220 40 20=; near 244 225 35 8=1X11=; near 249 267 31 9=1I10=
            --max-edits 1 --strand minus                | near 244 225 35 8=1X11=
            --max-edits 2 --top 1 --alignments 2        | near 201 220 40 20=; near 244 225 35 8=1X11=
            --max-edits 2 --alignments 1 --no-prune     | near 201 220 40 20=; far 3 22 30 5=1X9=1X4=
            --max-edits 2 --min-score 35                | near 201 220 40 20=; near 244 225 35 8=1X11=
            --max-edits 2 --evalue 1e-7                 | near 201 220 40 20=
            --max-mismatches 2 --mismatch -30 --alignments 1 | near 201 220 40 20=; far 3 22 -24 5=1X9=1X4=
            """)
    void limitsApplyOnlyIfGiven(String options, String expected) throws IOException {
        assertThat(rows(GUIDE, TARGETS, options + " --outfmt 6,sseqid,sstart,send,score,cigar"))
                .isEqualTo(expected);
    }

    @Test
    void theUsualCapOnTargetsDoesNotApply() throws IOException {
        assertThat(search(GUIDE, (">t\n" + GUIDE + "\n").repeat(600), "--max-mismatches 1")
                        .success())
                .hasLineCount(600);
    }

    @ParameterizedTest
    @ValueSource(strings = {"6,qseq,sseq,btop,slen", "7", "pair", "sam", "paf", "json", "5"})
    void everyFormatIsTheSameWithoutTheIndex(String format) throws IOException {
        String options = "--max-edits 2 --outfmt " + format;
        assertThat(search(GUIDE, TARGETS, options).success())
                .containsAnyOf("near", "GATTCCAGT-GGACTTAGCA 9C-10 267".replace(' ', '\t'))
                .isEqualTo(search(GUIDE, TARGETS, options + " --no-prune --threads 1")
                        .success());
    }

    @Test
    void peptidesAreFoundInProteinsAndInEveryFrame() throws IOException {
        String columns = " --outfmt 6,sstart,send,sframe,sseq";
        assertThat(rows("MKWVF", ">p\nAMKWVFEEMKWIFEEMKVF\n", "--max-mismatches 1" + columns))
                .isEqualTo("2 6 1 MKWVF; 9 13 1 MKWIF");
        String dna = ">d\n" + "C".repeat(200) + "ATGAAATGGGTTTTTCCAAAAATCCATTTCATC\n";
        assertThat(rows("MKWVF", dna, "--max-edits 1" + columns)).isEqualTo("201 215 3 MKWVF; 232 218 -2 MKWIF");
    }

    @Test
    void aMaskedBaseIsAMismatch() throws IOException {
        String masked = ">t\n" + GUIDE.replace("CGG", "cgG") + "\n";
        assertThat(rows(GUIDE, masked, "--max-mismatches 1 --mask lowercase")).isEmpty();
        assertThat(rows(GUIDE, masked, "--max-mismatches 2 --mask lowercase --outfmt 6,score,cigar"))
                .isEqualTo("30 20=");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --max-edits -1                   | between 0 and 10000
            --max-edits 1 --max-mismatches 1 | either --max-mismatches or --max-edits
            --max-edits 1 --frameshift 15    | --frameshift
            --max-edits 1 --dry-run          | --dry-run
            """)
    void contradictionsAreRefused(String options, String message) throws IOException {
        Programs.Result result = search(GUIDE, TARGETS, options);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message).hasLineCount(1);
    }
}
