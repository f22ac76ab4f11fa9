package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.testing.Programs;

/** Faults that users have met in other aligners, each with its right value. */
class ReportedFaultsTest {
    private static final String LEFT = "TAACTATCACCAGATGTGATGCGGTTTCCTG";
    private static final String RIGHT = "CCAGGCCAACAGCAGGACTTGGTCTGAG";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static Programs.Result swale(String command, Path queries, Path targets, String format, String options) {
        List<Object> words =
                new ArrayList<>(List.of(command, "-q", queries, command.equals("search") ? "-d" : "-t", targets));
        words.addAll(List.of("--outfmt", format, "--device", "java"));
        words.addAll(options.isEmpty() ? List.of() : List.of(options.split(" ")));
        return Cli.swale(words.toArray());
    }

    private static String samtools(Object... arguments) {
        Programs.require("samtools");
        List<Object> command = new ArrayList<>(List.of("samtools"));
        command.addAll(List.of(arguments));
        Programs.Result result = Programs.run(command.toArray());
        assertThat(result.err()).doesNotContain("different");
        return result.success();
    }

    private static String reverseComplement(String dna) {
        StringBuilder other = new StringBuilder();
        dna.chars().forEach(base -> other.append("TGCA".charAt("ACGT".indexOf(base))));
        return other.reverse().toString();
    }

    @Test
    void aReadIsUnmappedOnlyIfItMapsToNoTarget() throws IOException {
        Path reads = file("reads.fa", ">maps\nATCAGATGTGATGCGGTTTCCTGCCCAGGCCATA\n>lost\nNNNNNNNN\n");
        Path targets = file("targets.fa", ">t0\nGGGGCCCCGGGGCCCC\n>t1\n" + LEFT + "C" + RIGHT + "\n>t2\nGGGGCCCC\n");
        Path sam = file(
                "out.sam",
                swale("align", reads, targets, "sam", "--mode overlap --pairing cross")
                        .success());
        assertThat(samtools("flagstat", sam)).contains("2 + 0 primary\n", "1 + 0 primary mapped (50.00%");
        assertThat(samtools("fasta", "-f", "4", sam)).isEqualTo(">lost\nNNNNNNNN\n");
        Path apart = file("pairs.txt", "maps t0\nlost t0\nmaps t1\nlost t1\nmaps t2\nlost t2\n");
        assertThat(swale("align", reads, targets, "sam", "--mode overlap --pairs " + apart)
                        .success())
                .isEqualTo(Files.readString(sam));
    }

    @ParameterizedTest
    @ValueSource(strings = {"align", "search"})
    void anIndelHasOnePlaceOnBothStrands(String command) throws IOException {
        Path reference = file("ref.fa", ">ref\n" + LEFT + "AAAAAA" + RIGHT + "\n");
        StringBuilder fasta = new StringBuilder();
        for (String run : List.of("AAAAA", "AAAAAAAA")) {
            fasta.append(">f" + run + "\n" + LEFT + run + RIGHT + "\n");
            fasta.append(">r" + run + "\n" + reverseComplement(LEFT + run + RIGHT) + "\n");
        }
        Path reads = file("reads.fa", fasta.toString());
        Path sam = file(
                "out.sam",
                swale(command, reads, reference, "sam", "--strand both").success());
        assertThat(samtools("view", sam).lines().map(line -> line.split("\t")[5]))
                .containsExactly("31=1D33=", "31=1D33=", "31=2I34=", "31=2I34=");
        samtools("calmd", sam, reference);
        assertThat(samtools("mpileup", "-B", "-Q", "0", "-f", reference, sam)
                        .lines()
                        .filter(line -> line.matches(".*[+-]\\d.*")))
                .singleElement()
                .asString()
                .startsWith("ref\t31\tG\t4\t.-1A,-1a.+2AA,+2aa");
        assertThat(swale(command, reads, reference, "paf", "--strand both")
                        .success()
                        .lines())
                .allMatch(line -> line.contains("cg:Z:31="));
        if (command.equals("align")) {
            assertThat(swale(command, reads, reference, "sam", "--strand both --gaps left")
                            .success())
                    .contains("\t36=1D28=\t");
            assertThat(swale(command, reads, reference, "6 cigar", "--strand both")
                            .success())
                    .contains("\n28=1D36=\n");
            assertThat(swale(command, reads, reference, "6 cigar", "--strand both --gaps target-left")
                            .success())
                    .contains("\n33=1D31=\n");
        }
    }

    @Test
    void escapedSamNamesGetOneNoteEach() throws IOException {
        Path reads = file("reads.fa", ">a@1\n" + LEFT + "\n>b@2\n" + LEFT + "\n");
        Programs.Result result = swale("align", reads, file("ref.fa", ">r:1-31(+)\n" + LEFT + "\n"), "sam", "");
        assertThat(result.success()).contains("SN:r:1-31%28+%29");
        assertThat(result.err().lines()).hasSize(2).anyMatch(note -> note.contains("'r:1-31(+)'"));
    }

    @Test
    void aPrimerWithInosineIsSearchedAsDna() throws IOException {
        Path primer = file("primer.fa", ">p\nCACCAGATGIGATGCIGTTICCTG\n");
        Programs.Result result =
                swale("search", primer, file("gene.fa", ">g\n" + LEFT + RIGHT + "\n"), "6 sstart send mismatch", "");
        assertThat(result.success()).isEqualTo("8\t31\t3\n");
        assertThat(result.err()).contains("reading as DNA");
    }

    @Test
    void aMatchOfZeroGivesTheEditDistanceOutsideLocalMode() throws IOException {
        Simulator simulator = new Simulator(Alphabet.DNA, 4);
        Random random = new Random(4);
        StringBuilder queries = new StringBuilder();
        StringBuilder targets = new StringBuilder();
        List<String> expected = new ArrayList<>();
        for (int length : new int[] {1, 30, 150, 700, 3000}) {
            for (boolean related : new boolean[] {true, false}) {
                Sequence query = simulator.random("q", length);
                String target = related
                        ? query.letters().replace("ACG", "AT").replace("TTT", "TTGT")
                        : simulator.random("t", 1 + random.nextInt(length)).letters();
                queries.append(">q\n" + query.letters() + "\n");
                targets.append(">t\n" + target + "\n");
                expected.add(Integer.toString(-editDistance(query.letters(), target)));
            }
        }
        Path one = file("q.fa", queries.toString());
        Path other = file("t.fa", targets.toString());
        String costs = "--match 0 --mismatch 1 --gap-open 0 --gap-extend 1";
        for (String route : List.of("", " --kernel lanes", " --band 4000")) {
            assertThat(swale("align", one, other, "6 score cigar", "--mode global " + costs + route)
                            .success()
                            .lines()
                            .map(row -> row.split("\t")[0]))
                    .containsExactlyElementsOf(expected);
        }
        assertThat(swale("align", one, other, "6", costs).failure(2)).contains("--mode global");
        assertThat(swale("search", one, other, "6", costs).failure(2)).contains("match score above 0");
    }

    private static int editDistance(String one, String other) {
        int[] row = new int[other.length() + 1];
        for (int i = 0; i <= one.length(); i++) {
            for (int j = 0, diagonal = 0; j <= other.length(); j++) {
                int above = row[j];
                row[j] = i == 0 || j == 0
                        ? i + j
                        : Math.min(
                                diagonal + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1),
                                1 + Math.min(above, row[j - 1]));
                diagonal = above;
            }
        }
        return row[other.length()];
    }

    @ParameterizedTest
    @CsvSource({"water, local", "needle, overlap"})
    void embossDefaultCostsGiveEmbossScores(String program, String mode) throws IOException {
        Programs.require(program);
        String protein = new Simulator(Alphabet.PROTEIN, 2).random("", 200).letters();
        Path query = file("q.fa", ">q\n" + protein + "\n");
        Path targets = file(
                "t.fa",
                ">a\n" + protein.replace("L", "") + "\n>b\n" + protein.substring(0, 90) + protein.substring(94) + "\n");
        Matcher scores = Pattern.compile("# Score: (\\S+)")
                .matcher(Programs.run(program, query, targets, "-auto", "-stdout")
                        .success());
        List<String> expected = scores.results().map(score -> score.group(1)).toList();
        assertThat(expected).hasSize(2).anyMatch(score -> score.endsWith(".5"));
        assertThat(swale("align", query, targets, "6 score", "--gap-open 9.5 --gap-extend 0.5 --mode " + mode)
                        .success()
                        .lines())
                .containsExactlyElementsOf(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "align  | 6 score    | --gap-open 5 --gap-extend 0.25                       | 111.50",
                "align  | json score | --gap-open 5 --gap-extend 0.25                       | \"score\":111.50}",
                "align  | pair       | --gap-open 5 --gap-extend 0.25                       | Score = 111.50",
                "align  | sam        | --gap-open 5 --gap-extend 0.25                       | AS:i:112\tas:f:111.50",
                "align  | paf        | --match 1.5 --gap-extend 0                           | AS:i:84\tas:f:83.5",
                "align  | 6 score    | --gap-open2 3.5 --gap-extend2 0.1                    | 113.9",
                "align  | 6 score    | --match 1.5 --gap-open2 3 --gap-extend2 0            | 85.5",
                "align  | 6 score    | --gap-open 4.5 --gap-log                             | 106.5",
                "align  | 6 score    | --match 1.5 --mode extend --xdrop 18                 | 71.5",
                "align  | 6 score    | --match 1.5 --mode extend --xdrop 10                 | 46.5",
                "search | 6 score    | --match 1.5 --evalue inf --min-score 71              | 71.5",
                "search | 7 score    | --match 1.5 --evalue inf --min-score 72              | 0 hits",
                "search | 6 bitscore | --match 1 --mismatch 1.5 --gap-open 2.5 --gap-extend 1 | 92.4",
                "search | 6 bitscore | --match 2 --mismatch 3 --gap-open 5 --gap-extend 2   | 92.4"
            })
    void decimalScoresComeOutInTheUsersUnits(String command, String format, String options, String expected)
            throws IOException {
        Path query = file("q.fa", ">q\n" + LEFT + RIGHT + "\n");
        Path target = file("t.fa", ">t\n" + LEFT + "AAAAAA" + RIGHT + "\n");
        assertThat(swale(command, query, target, format, options).success()).contains(expected);
    }

    @Test
    void anIdentityMatrixOfLocalAlignmentsPointsToGlobalMode() throws IOException {
        Path proteins = file("p.fa", ">a\nMKVLEWQHPFDE\n>b\nPPIIWQRRSTEF\n");
        assertThat(Cli.swale("allpairs", "-i", proteins, "--outfmt", "identity-matrix")
                        .err())
                .contains("--mode global");
        assertThat(Cli.swale("allpairs", "-i", proteins, "--outfmt", "identity-matrix", "--mode", "global")
                        .err())
                .isEmpty();
        assertThat(Cli.swale("allpairs", "-i", proteins, "--outfmt", "score-matrix", "--gap-extend", "0.5")
                        .success())
                .contains("\t16.0\n");
    }
}
