package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.io.Sequences;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.testing.Programs;

/** The limits of {@code align} and {@code allpairs} keep just those rows of the unlimited job that meet them. */
class PairLimitsTest {
    private static final String COLUMNS =
            "6 qseqid sseqid score nident length qstart qend qlen sstart send slen evalue";
    private static final Path LAMBDA = Path.of("/usr/share/doc/bowtie2/examples");

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeFamilies() throws IOException {
        for (Alphabet alphabet : Alphabet.values()) {
            Simulator simulator = new Simulator(alphabet, 7);
            Sequence parent = simulator.random("", 120);
            StringBuilder text =
                    new StringBuilder(">stranger\n" + simulator.random("", 90).letters() + "\n");
            for (int i = 0; i < 5; i++) {
                String copy = simulator.mutate("", parent, 0.04 * i, 0.01).letters();
                text.append(">s" + i + "\n" + copy.substring(12 * i) + copy.substring(0, 30 * (i % 2)) + "\n");
            }
            Files.writeString(folder.resolve(alphabet.name()), text);
        }
    }

    private static Programs.Result allPairs(Alphabet alphabet, String format, String options) {
        List<Object> words = new ArrayList<>(List.of("allpairs", "-i", folder.resolve(alphabet.name())));
        words.addAll(List.of("--outfmt", format, "--device", "java"));
        words.addAll(List.of(options.strip().split(" +")));
        return Cli.swale(words.toArray());
    }

    /** Works a limit out from the columns, without the product's help. */
    private static Predicate<String> meets(String option, double limit) {
        return row -> {
            double[] cell = Stream.of(row.split("\t"))
                    .skip(2)
                    .mapToDouble(word -> word.equals("NA") ? 0 : Double.parseDouble(word))
                    .toArray();
            return switch (option) {
                case "--min-score" -> cell[0] >= limit;
                case "--min-identity" -> 100 * cell[1] >= limit * cell[2];
                case "--min-query-cover" -> 100 * (cell[4] - cell[3] + 1) >= limit * cell[5];
                case "--min-target-cover" -> 100 * (Math.abs(cell[7] - cell[6]) + 1) >= limit * cell[8];
                default -> cell[9] <= limit;
            };
        };
    }

    private static List<String> firstColumns(Stream<String> rows) {
        return rows.map(row -> String.join("\t", List.of(row.split("\t")).subList(0, 3)))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "DNA, --strand both, --min-score, 100",
        "DNA, --strand both, --evalue, 1e-20",
        "DNA, --strand both, --min-identity, 88",
        "DNA, --mode global, --min-score, -20",
        "DNA, --mode global --gap-log, --min-identity, 60",
        "DNA, --mode local, --min-query-cover, 70",
        "PROTEIN, --mode local, --min-target-cover, 90",
        "PROTEIN, --mode local, --evalue, 1e-40",
        "PROTEIN, --gap-extend 0.5, --min-score, 350.5"
    })
    void aPairThatFailsALimitHasNoRow(Alphabet alphabet, String options, String option, double limit) {
        String columns = option.equals("--evalue") ? COLUMNS : COLUMNS.replace("evalue", "gaps");
        List<String> all =
                allPairs(alphabet, columns, options).success().lines().toList();
        List<String> expected = all.stream().filter(meets(option, limit)).toList();
        assertThat(expected).isNotEmpty().hasSizeLessThan(all.size());
        String limited = options + " " + option + " " + limit;
        assertThat(allPairs(alphabet, columns, limited).success().lines()).containsExactlyElementsOf(expected);
        assertThat(allPairs(alphabet, "6 qseqid sseqid score", limited)
                        .success()
                        .lines())
                .containsExactlyElementsOf(firstColumns(expected.stream()));
    }

    @ParameterizedTest
    @CsvSource({"--min-identity, 90", "--min-target-cover, 12", "--evalue, 0.1"})
    void furtherAlignmentsThatFailALimitDoNotCountTowardTheCap(String option, double limit) {
        String options = "--strand both --min-score 12 --alignments ";
        List<String> passing = allPairs(Alphabet.DNA, COLUMNS, options + "all")
                .success()
                .lines()
                .filter(meets(option, limit))
                .toList();
        Map<String, Integer> rows = new HashMap<>();
        List<String> expected = passing.stream()
                .filter(row -> rows.merge(row.split("\t")[0] + " " + row.split("\t")[1], 1, Integer::sum) <= 2)
                .toList();
        assertThat(rows.values()).anyMatch(count -> count > 1);
        assertThat(allPairs(Alphabet.DNA, COLUMNS, options + "2 " + option + " " + limit)
                        .success()
                        .lines())
                .containsExactlyElementsOf(expected);
    }

    @Test
    void allAlignmentsAboveAScoreAreTheFirstOfALongList() {
        List<String> expected = allPairs(Alphabet.DNA, COLUMNS, "--alignments 12")
                .success()
                .lines()
                .filter(meets("--min-score", 18))
                .toList();
        assertThat(allPairs(Alphabet.DNA, COLUMNS, "--alignments all --min-score 18")
                        .success()
                        .lines())
                .containsExactlyElementsOf(expected);
    }

    @Test
    void inSamAQueryWithNoRowLeftIsUnmappedOnce() {
        for (String options : List.of("--min-score 30", "--min-score 30 --alignments 3")) {
            assertThat(allPairs(Alphabet.DNA, "sam", options)
                            .success()
                            .lines()
                            .filter(line -> line.matches("\\w+\t4\t.*")))
                    .singleElement()
                    .asString()
                    .startsWith("stranger\t");
        }
    }

    @Test
    void theLibraryTakesTheLimits() {
        List<Sequence> family = Sequences.read(folder.resolve("DNA"));
        AlignOptions close = AlignOptions.defaults()
                .minIdentity(85)
                .minQueryCover(50)
                .minTargetCover(50)
                .evalue(1e-9);
        try (Swale swale = Swale.open(Settings.defaults().devices("java"))) {
            assertThat(swale.allPairs(family, Scoring.dna(), close).map(Hit::query))
                    .isNotEmpty()
                    .doesNotContain(family.get(0));
            assertThat(swale.align(family.get(0), family.get(1), Scoring.dna(), close)
                            .score())
                    .isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "6, --evalue 1 --mode global, only for local alignments",
        "6, --min-identity 101, from 0 to 100",
        "6, --min-score NaN, must be a number",
        "6, --alignments most, 'a whole number, or all'",
        "score-matrix, --min-score 5, takes no limits"
    })
    void aLimitThatCannotApplyIsRefused(String format, String options, String message) {
        assertThat(allPairs(Alphabet.DNA, format, options).failure(2)).contains(message);
    }

    @ParameterizedTest
    @CsvSource({
        "DNA, 6, --comp-stats on, only proteins",
        "PROTEIN, 6, --comp-stats off, Add evalue",
        "DNA, 6 score, --gaps right, Add cigar",
        "DNA, 6, --no-prune --bounds none, --bounds has no effect"
    })
    void idleOptionsGetOneNote(Alphabet alphabet, String format, String options, String message) {
        assertThat(allPairs(alphabet, format, options).err().lines())
                .singleElement()
                .asString()
                .contains(message);
        assertThat(allPairs(Alphabet.PROTEIN, "6 evalue cigar", "--comp-stats off --gaps right")
                        .err())
                .isEmpty();
    }

    /** Reads from all over the genome of phage lambda, against 1 kb of it. Their donor lacks three bases there. */
    @Test
    @Tag("slow")
    void readsFromElsewhereAreUnmappedAndMakeNoFalseVariant() throws IOException {
        List.of("samtools", "bcftools").forEach(Programs::require);
        Programs.requireFile(LAMBDA);
        String genome = Sequences.read(LAMBDA.resolve("reference/lambda_virus.fa.gz"))
                .get(0)
                .letters();
        Path amplicon = Files.writeString(
                folder.resolve("amplicon.fa"), ">amplicon\n" + genome.substring(20_000, 21_000) + "\n");
        assertThat(mapAndCall(amplicon, "inf")).containsExactly("10000", "10000", "510 AG AGG", "591 AGAGG AG");
        assertThat(mapAndCall(amplicon, "1e-5")).containsExactly("10000", "266", "591 AGAGG AG");
    }

    /** The counts of all reads and of the mapped ones, and then the variants. */
    private static List<String> mapAndCall(Path amplicon, String evalue) {
        Path sam = folder.resolve("reads.sam");
        Cli.swale(
                        "align",
                        "-q",
                        LAMBDA.resolve("reads/reads_1.fq.gz"),
                        "-t",
                        amplicon,
                        "--strand",
                        "both",
                        "--evalue",
                        evalue,
                        "--outfmt",
                        "sam",
                        "-o",
                        sam)
                .success();
        String script =
                "samtools view -c \"$1\"; samtools view -c -F 4 \"$1\"; samtools sort \"$1\" | bcftools mpileup -f \"$2\" -"
                        + " | bcftools call -mv --ploidy 1 | bcftools query -f '%POS %REF %ALT\\n'";
        return Programs.run("sh", "-c", script, "-", sam, amplicon)
                .success()
                .lines()
                .toList();
    }
}
