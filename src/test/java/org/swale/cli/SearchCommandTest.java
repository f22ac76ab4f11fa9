package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.io.Sequences;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.testing.Devices;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;

/** {@code swale search} as a user meets it. */
class SearchCommandTest {
    private static final String QUERIES = "testdata/queries.fasta";
    private static final String PROTEINS = "testdata/proteins.fasta.gz";

    @TempDir
    Path folder;

    private static Programs.Result search(Object... more) {
        return Cli.swale(Stream.concat(Stream.of("search", "-q", QUERIES, "-d", PROTEINS), Stream.of(more))
                .toArray());
    }

    @Test
    @Tag("slow")
    void printsTheSameBytesOnEveryDeviceAndThreadCount() {
        Devices.openCl();
        Programs.Result result = search();
        assertThat(result.out())
                .startsWith("sp|Q98Q98|TRMD_MYCPU\ttr|N9SRS9|N9SRS9_9MOLU\t58.850\t226\t90\t3\t2\t225\t1\t225\t");
        assertThat(result.err()).isEmpty();
        assertThat(search("--device", "java", "--threads", 3)).isEqualTo(result);
        assertThat(search("--device", "opencl", "--threads", 1, "--memory", "1m"))
                .isEqualTo(result);
    }

    @Test
    void storedDatabasesGiveTheSameBytes() throws IOException {
        Path stored = folder.resolve("proteins.swale");
        assertThat(Cli.swale("makedb", "-i", PROTEINS, "-o", stored).status()).isZero();
        assertThat(Cli.swale("search", "-q", QUERIES, "-d", stored)).isEqualTo(search());
    }

    @Test
    void translatedCoordinatesAndFramesAreThoseOfBlast() throws IOException {
        Programs.require("tblastn");
        String gene = "ATGAAATGGGTGACCTTTATTAGCCTGCTGTTTCTGTGCAGCCATGCGTATTGGCGTGGCGTGTTTCCGCGTGATGCGCATAAA";
        byte[] codes = Alphabet.DNA.encode(("CC" + gene + "TAATAAT").getBytes(StandardCharsets.US_ASCII));
        String minus = RandomSequences.sequence("", Alphabet.DNA, Alphabet.reverseComplement(codes))
                .letters();
        Path dna = Files.writeString(folder.resolve("dna.fa"), ">plus\nG" + gene + "TAA\n>minus\n" + minus + "\n");
        Path protein = Files.writeString(folder.resolve("protein.fa"), ">p\nMKWVTFISLLFLCSHAYWRGVFPRDAHK\n");
        String format = "6 qseqid sseqid score qstart qend sstart send qseq sseq ";
        for (boolean query : new boolean[] {true, false}) {
            Path from = query ? dna : protein;
            Path to = query ? protein : dna;
            String columns = format + (query ? "qframe" : "sframe");
            Programs.Result blast = Programs.run(
                    query ? "blastx" : "tblastn",
                    "-query",
                    from,
                    "-subject",
                    to,
                    "-seg",
                    "no",
                    "-comp_based_stats",
                    0,
                    "-evalue",
                    1e-9,
                    "-outfmt",
                    columns);
            assertThat(Cli.swale("search", "-q", from, "-d", to, "--outfmt", columns)
                            .out()
                            .lines())
                    .hasSize(2)
                    .containsExactlyInAnyOrderElementsOf(blast.out().lines().toList());
        }
    }

    private List<String> rows(String command, String query, String targets, String options) throws IOException {
        Path queries = Files.writeString(folder.resolve("q.fa"), ">q\n" + query + "\n");
        Path database = Files.writeString(folder.resolve("t.fa"), targets);
        return Cli.swale(Stream.concat(
                                Stream.of(command, "-q", queries, command.equals("search") ? "-d" : "-t", database),
                                Stream.of(options.split(" ")))
                        .toArray())
                .success()
                .replace('\t', ' ')
                .lines()
                .toList();
    }

    @Test
    void aBiasedStretchIsNoHitWhateverTheColumns() throws IOException {
        String domain = "MKWVTFISLLFLCSHAYWRGVFPRDAHK";
        String query = domain + "QQPQQQPQQQQPPQQQQPQQQQQPQQPQQQQQQPPQQQPQQQ";
        String targets = ">biased\nQQQQPQQPQQQQQQPPQQQPQQQQQPQQQQPQPQQQQQQPQQQQPQQ\n>relative\n" + domain + "\n";
        String limit = "--evalue 1e-5 --outfmt ";
        assertThat(rows("search", query, targets, limit + "6,sseqid --comp-stats off"))
                .containsExactly("biased", "relative");
        assertThat(rows("search", query, targets, limit + "6,sseqid")).containsExactly("relative");
        assertThat(rows("search", query, targets, limit + "6,sseqid,cigar --top 1"))
                .containsExactly("relative 28=");
        assertThat(rows("search", query, targets, "--evalue inf --outfmt 6,sseqid"))
                .containsExactly("biased", "relative");
        assertThat(rows("search", query, targets, "--evalue inf --outfmt 6,sseqid --sort evalue"))
                .containsExactly("relative", "biased");
    }

    @Test
    void aPairHasTheStatisticsOfASearchInItsTarget() throws IOException {
        String query = "MKWVTFISLLQQPQQQPQQQQPPQQQQPQQQQQPQ";
        String target = ">t\nHHCQQQQPQQPQQQQQQPPQQQPQQQQHC\n";
        String columns = "--outfmt 6,evalue,bitscore --comp-stats ";
        for (String correction : List.of("on", "off")) {
            assertThat(rows("align", query, target, columns + correction))
                    .isEqualTo(rows("search", query, target, columns + correction + " --evalue inf"));
        }
        assertThat(rows("align", query, target, columns + "on"))
                .isNotEqualTo(rows("align", query, target, columns + "off"));
    }

    @Test
    void aDegeneratePrimersSitesAreIdenticalUnderIupac() throws IOException {
        String primer = "GTGYCAGCMGCCGCGGTAA";
        String genome = ">g\nTTTTGTGCCAGCAGCCGCGGTAATTTTTTTTTTACCGCGGCGGCTGACACTT\n";
        String columns = "--outfmt 6,score,pident,sstart,send,cigar";
        assertThat(rows("search", primer, genome, columns + " --iupac --alignments 2"))
                .containsExactly("38 100.000 5 23 19=", "38 100.000 50 32 19=");
        assertThat(rows("align", primer, genome, columns + " --iupac --strand minus"))
                .containsExactly("38 100.000 50 32 19=");
        assertThat(rows("search", primer, genome, columns)).containsExactly("28 89.474 5 23 3=1X4=1X10=");
    }

    @Test
    void aRunOfNIsNoSiteUnderIupacQuery() throws IOException {
        String primer = "GTGYCAGCMGCCGCGGTAA";
        String genome = ">g\n" + "N".repeat(25) + "TTACCGCGGCNGCTGACACTT\n";
        String columns = "--outfmt 6,score,sstart,send,cigar";
        assertThat(rows("search", primer, genome, columns + " --iupac")).containsExactly("38 1 19 19=");
        assertThat(rows("search", primer, genome, columns + " --iupac-query")).containsExactly("33 44 26 8=1X10=");
        assertThat(rows("align", primer, genome, columns + " --iupac-query --strand both"))
                .containsExactly("33 44 26 8=1X10=");
    }

    @Test
    void maskedResiduesEarnNothingButKeepTheirIdentity() throws IOException {
        String query = "MKWVTFISLLFLCSHAYWRGVFPRDAHKGPPGPPGPPGPPGPPGPPSEVAHRFKDLGEENFKALVLIAFAQY";
        String targets = ">repeat\n" + "GPP".repeat(6) + "\n>self\n" + query.replace("HAYW", "hayw") + "\n";
        String options = "--comp-stats off --evalue 1e-3 --outfmt 6,sseqid,score,cigar --mask ";
        assertThat(rows("search", query, targets, options + "none")).containsExactly("self 411 72=", "repeat 120 18=");
        assertThat(rows("search", query, targets, options + "lowercase"))
                .containsExactly("self 377 72=", "repeat 120 18=");
        assertThat(rows("search", query, targets, options + "repeats")).containsExactly("self 273 72=");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | --top 0                        | at least 1
            2 | --alignments 0                 | at least 1
            2 | --comp-stats 2                 | --comp-stats
            2 | --iupac --matrix PAM30         | --iupac is for DNA
            2 | --matrix BLOSUM45 --evalue 10  | Use --gap-open 15 --gap-extend 2
            2 | --gap-extend 0 --sort evalue   | Use --gap-open 11 --gap-extend 1
            2 | --evalue lots                  | --evalue takes a number
            2 | --evalue -1                    | must not be negative
            2 | --gap-open -3                  | gap costs must be between
            2 | --strand minus                 | no minus strand
            2 | --translate query --match 1    | needs protein scores
            2 | --query-gencode 99             | genetic code
            2 | --pssm some.pssm               | one of -q, --pssm
            2 | --outfmt 99                    | 99
            2 | --device abacus                | unknown device
            1 | --translate query              | queries.fasta is protein
            1 | --matrix BLOSUM63              | BLOSUM63
            """)
    void refusesInOneLine(int status, String options, String cause) {
        Programs.Result result = search((Object[]) options.split(" "));
        assertThat(result.status()).isEqualTo(status);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).startsWith("swale: ").contains(cause).hasLineCount(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing", "", ">a\nMKWV\n>b\nMK>WV\n"})
    void aBadFileIsNamedAndLeavesNoOutput(String content) throws IOException {
        Path bad = folder.resolve("bad.fa");
        if (!content.equals("missing")) {
            Files.writeString(bad, content);
        }
        Path out = folder.resolve("hits.tsv");
        for (Programs.Result result : List.of(
                Cli.swale("search", "-q", bad, "-d", PROTEINS, "-o", out),
                Cli.swale("search", "-q", QUERIES, "-d", bad, "-o", out))) {
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.err()).contains("bad.fa").hasLineCount(1);
        }
        assertThat(folder).isDirectoryNotContaining(path -> !path.equals(bad));
    }

    @Test
    void neverWritesOverAnInput() throws IOException {
        Path queries = Files.copy(Path.of(QUERIES), folder.resolve("queries.fa"));
        assertThat(Cli.swale("search", "-q", queries, "-d", PROTEINS, "-o", queries)
                        .status())
                .isEqualTo(2);
        assertThat(queries).hasSameBinaryContentAs(Path.of(QUERIES));
    }

    @Test
    @Timeout(120)
    @Tag("slow")
    void answersEachQueryAsItArrivesAndEndsQuietlyWhenTheReaderLeaves() throws IOException, InterruptedException {
        List<Sequence> queries = Sequences.read(Path.of(QUERIES));
        Process swale =
                new ProcessBuilder(Programs.java(Main.class, "search", "-q", "-", "-d", PROTEINS, "--top", 1)).start();
        try (BufferedWriter in = swale.outputWriter()) {
            try (BufferedReader out = swale.inputReader()) {
                for (Sequence query : queries.subList(0, 2)) {
                    in.write(">" + query.id() + "\n" + query.letters() + "\n\n");
                    in.flush();
                    assertThat(out.readLine()).startsWith(query.id() + "\t");
                }
            }
            in.write(">last\n" + queries.get(2).letters() + "\n");
        }
        assertThat(swale.getErrorStream()).isEmpty();
        assertThat(swale.waitFor()).isZero();
    }
}
