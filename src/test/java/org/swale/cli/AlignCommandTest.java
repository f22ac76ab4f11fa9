package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.io.Sequences;
import org.swale.sequence.Sequence;
import org.swale.testing.Programs;

class AlignCommandTest {
    @TempDir
    Path folder;

    private Path fasta(String name, String... sequences) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < sequences.length; i++) {
            text.append(">" + name + (i + 1) + " a title\n" + sequences[i] + "\n");
        }
        return Files.writeString(folder.resolve(name + ".fa"), text);
    }

    private static Programs.Result align(Path queries, Path targets, String options, String columns) {
        List<Object> words = new ArrayList<>(List.of("align", "-q", queries, "-t", targets, "--outfmt", columns));
        words.addAll(options.isEmpty() ? List.of() : List.of(options.split(" ")));
        return Cli.swale(words.toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "'', 16 4 11 1 8 8=",
        "--mode global, -8 1 11 1 12 3I8=4D",
        "--mode semi-global, 5 1 11 1 8 3I8=",
        "--mode overlap, 16 4 11 1 8 8=",
        "--mode extend, 5 1 11 1 8 3I8=",
        "--mode extend --xdrop 10, 0 0 0 0 0 *",
        "--mode extend --band 2, 0 0 0 0 0 *",
        "--free-ends query-start, 3 4 11 1 12 8=4D",
        "'--mode GLOBAL --free-ends query-start,target-end', 16 4 11 1 8 8=",
        "--strand minus, 12 1 11 12 2 3=1X3=1X3="
    })
    void eachModeGivesItsOwnRow(String options, String row) throws IOException {
        Programs.Result result = align(
                fasta("q", "TTTACGGACCG"),
                fasta("t", "ACGGACCGAAAA"),
                options,
                "6 score qstart qend sstart send cigar");
        assertThat(result.success().strip().replace('\t', ' ')).isEqualTo(row);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 2, '', q1 t1 q2 t2",
        "1, 1, '', q1 t1",
        "1, 3, '', q1 t1 q1 t2 q1 t3",
        "3, 1, '', q1 t1 q2 t1 q3 t1",
        "2, 2, --pairing cross, q1 t1 q1 t2 q2 t1 q2 t2"
    })
    void recordsArePairedAsAsked(int queries, int targets, String options, String ids) throws IOException {
        Programs.Result result = align(copies("q", queries), copies("t", targets), options, "6 qseqid sseqid");
        assertThat(result.success().strip().replaceAll("\\s", " ")).isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "q2 t1;q1 t3;q2 t1 | q2 t1 q1 t3 q2 t1",
                "# BLAST's;;  q1\tt2\t98.5\t20\t0\t0\t1\t20\t1\t20\t1e-5\t40; | q1 t2",
                "q2 20 0 20 - t3 20 0 20 20 20 60 tp:A:P;q1 20 0 0 * * 0 0 0 0 0 0 | q2 t3",
                "\"q1\" \"t3\" 0.5;\"q2\"\t\"t1\" | q1 t3 q2 t1",
                "; | ''"
            })
    void onlyTheListedPairsAreAlignedInTheListsOrder(String list, String ids) throws IOException {
        Path file = Files.writeString(folder.resolve("pairs"), list.replace(";", "\r\n"));
        Programs.Result result = align(copies("q", 2), copies("t", 3), "--pairs " + file, "6 qseqid sseqid");
        assertThat(result.success().strip().replaceAll("\\s", " ")).isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "q1 t1;q2 | line 2: a pair needs two ids",
                "q1 t1;;q1 t9 | line 3: .*t.fa has no sequence with the id t9",
                "t1 q1 | line 1: .*q.fa has no sequence with the id t1",
                "q1 t1;q2 t2 | line 2: .*t.fa has different sequences with the id t2"
            })
    void aBadListIsRefusedBeforeAnyRow(String list, String message) throws IOException {
        Path file = Files.writeString(folder.resolve("pairs"), list.replace(';', '\n'));
        Path targets = Files.writeString(folder.resolve("t.fa"), ">t1\nACGT\n>t2\nACGT\n>t1\nACGT\n>t2\nAAGT\n");
        Programs.Result result = align(copies("q", 2), targets, "--pairs " + file, "6");
        assertThat(result.failure(1)).containsPattern("pairs, " + message);
        assertThat(result.out()).isEmpty();
    }

    @Test
    void aListIsNeitherOverruledNorOverwritten() throws IOException {
        Path file = Files.writeString(folder.resolve("pairs"), "q1 t1");
        assertThat(align(copies("q", 1), copies("t", 1), "--pairing zip --pairs " + file, "6")
                        .failure(2))
                .contains("contradicts --pairing");
        assertThat(align(copies("q", 1), copies("t", 1), "--pairs " + file + " -o " + file, "6")
                        .failure(2))
                .contains("is an input");
    }

    private Path copies(String name, int count) throws IOException {
        return fasta(name, Collections.nCopies(count, "ACGTTGCAAGGCTTAACGGA").toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({"2, 3, '', q.fa has 2 records", "3, 2, '', t.fa has 2 records", "1, 2, --pairing zip, q.fa has 1 record"
    })
    void unequalRecordCountsAreRefusedAndLeaveNoFile(int queries, int targets, String options, String message)
            throws IOException {
        Path out = folder.resolve("out.tsv");
        String words = (options + " -o " + out).strip();
        assertThat(align(copies("q", queries), copies("t", targets), words, "6").failure(1))
                .contains(message + " but");
        assertThat(out).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "--mode glocal, Choose from local",
        "--mode local --free-ends query-end, contradicts --mode local",
        "--free-ends query, Choose from query-start",
        "--xdrop 20, needs --mode extend",
        "--mode extend --xdrop=-1, 0 or more",
        "--band=-1, 0 or more",
        "--strand both --matrix PAM30, is for DNA",
        "--gaps middle, Choose from left",
        "--pairing all, Choose from zip",
        "--match 1 --matrix PAM30, either"
    })
    void badOptionsAreRefusedBeforeAnyInputIsOpened(String options, String message) {
        Path missing = folder.resolve("missing");
        assertThat(align(missing, missing, options, "6").failure(2)).contains(message);
    }

    @Test
    void theOutputNeverReplacesAnInput() throws IOException {
        Path queries = copies("q", 2);
        Path targets = copies("t", 2);
        align(queries, targets, "-o " + queries, "6").failure(2);
        align(queries, targets, "-o " + targets, "6").failure(2);
        Cli.swale("allpairs", "-i", queries, "-o", queries).failure(2);
        assertThat(queries).content().startsWith(">q1");
        assertThat(targets).content().startsWith(">t1");
    }

    @Test
    void aSmallPairLooksForNoRuntime() throws IOException {
        Path pair = copies("s", 1);
        Programs.Result result = Programs.run(
                Map.of("OCL_ICD_VENDORS", folder.toString()),
                Programs.java(Main.class, "align", "-q", pair, "-t", pair, "--alphabet", "dna"));
        assertThat(result.success()).endsWith("\t20=\n");
        assertThat(result.err())
                .as("a search for devices would have noted that OpenCL is missing")
                .isEmpty();
    }

    @Test
    void mixedAlphabetsAreRefused() throws IOException {
        Path protein = fasta("p", "MKWLLFPEQIRSHYVDEFLIKPQWMKWLLFPEQIRSHYVDEFLIKPQW");
        Path dna = fasta("d", "ACGTTGCAAGGCTTAACGGA".repeat(10));
        assertThat(align(protein, dna, "", "6").failure(1)).contains("p.fa is protein", "d.fa is DNA");
        assertThat(align(protein, protein, "--strand both", "6").failure(2)).contains("is for DNA");
    }

    @Test
    void aPairWhoseScoreCouldOverflowIsNamed() throws IOException {
        Path dna = fasta("d", "ACGT".repeat(100));
        assertThat(align(dna, dna, "--match 10000000", "6").failure(1)).contains("d1 against d1", "smaller scores");
    }

    @Test
    void allPairsPrintsEachUnorderedPairOnceOrAMatrix() throws IOException {
        Path file = fasta("s", "ACGTTGCAAGGC", "ACGTTGCA", "TTGCAAGGC");
        assertThat(Cli.swale("allpairs", "-i", file, "--outfmt", "6 qseqid sseqid score")
                        .success())
                .isEqualTo("s1\ts2\t16\ns1\ts3\t18\ns2\ts3\t10\n");
        assertThat(Cli.swale("allpairs", "-i", file, "--outfmt", "score-matrix").success())
                .contains("s1\t24\t16\t18\n", "s2\t16\t16\t10\n", "s3\t18\t10\t18\n");
    }

    @Test
    void realProteinsPrintTheSameBytesOnEveryDeviceAndThreadCount() throws IOException {
        Path some = fasta(
                "p",
                Sequences.read(Path.of("testdata/proteins.fasta.gz")).stream()
                        .limit(16)
                        .map(Sequence::letters)
                        .toArray(String[]::new));
        for (String mode : List.of("local", "global")) {
            String scalar = Cli.swale("allpairs", "-i", some, "--mode", mode).success();
            assertThat(scalar.lines()).hasSize(120);
            assertThat(Cli.swale("allpairs", "-i", some, "--mode", mode, "--device", "java", "--threads", 1)
                            .success())
                    .isEqualTo(scalar);
            assertThat(Cli.swale("allpairs", "-i", some, "--mode", mode, "--device", "opencl", "--threads", 3)
                            .success())
                    .isEqualTo(scalar);
        }
    }
}
