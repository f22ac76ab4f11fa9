package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.io.Sequences;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;

/** Runs the same searches with BLAST. Where both find the same alignment, the rows must agree. */
@Tag("slow")
class BlastAgreementTest {
    private static final String COLUMNS = "6 evalue sseqid qstart qend sstart send btop score pident length mismatch"
            + " gapopen nident gaps qframe sframe qlen slen qseq sseq positive ppos bitscore";
    private static final int KEY_COLUMNS = 7;
    private static final Path QUERIES = Path.of("testdata/queries.fasta");

    @TempDir
    static Path folder;

    private static Path proteins;
    private static Path genes;
    private static Path reads;

    @BeforeAll
    static void makeDatabases() throws IOException {
        Programs.require("blastp");
        List<Sequence> all = Sequences.read(Path.of("testdata/proteins.fasta.gz"));
        proteins = write("proteins", all);
        Random random = new Random(1);
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        List<Sequence> dna = new ArrayList<>();
        List<Sequence> copies = new ArrayList<>();
        for (Sequence query : Sequences.read(QUERIES)) {
            Sequence gene = gene("gene" + dna.size(), query, random);
            copies.add(Sequence.of("read" + dna.size(), gene.letters().substring(0, 200)));
            byte[] codes =
                    Alphabet.DNA.encode(simulator.mutate("", gene, 0.08, 0.002).residues());
            dna.add(RandomSequences.sequence(
                    gene.title(), Alphabet.DNA, dna.size() % 2 == 0 ? codes : Alphabet.reverseComplement(codes)));
        }
        while (dna.size() < 60) {
            dna.add(simulator.random("random" + dna.size(), 900));
        }
        genes = write("genes", dna);
        reads = write("reads", copies);
        Programs.run("makeblastdb", "-in", proteins, "-dbtype", "prot").success();
        Programs.run("makeblastdb", "-in", genes, "-dbtype", "nucl").success();
    }

    private static Sequence gene(String title, Sequence protein, Random random) {
        GeneticCode code = GeneticCode.of(1);
        ByteArrayOutputStream dna = new ByteArrayOutputStream();
        dna.writeBytes(new byte[random.nextInt(3)]);
        for (byte residue : Alphabet.PROTEIN.encode(protein.residues())) {
            byte[] codon;
            do {
                codon = new byte[] {(byte) random.nextInt(4), (byte) random.nextInt(4), (byte) random.nextInt(4)};
            } while (residue < 20 && code.translate(codon, 1)[0] != residue);
            dna.writeBytes(codon);
        }
        return RandomSequences.sequence(title, Alphabet.DNA, dna.toByteArray());
    }

    private static Path write(String name, List<Sequence> sequences) throws IOException {
        return Files.write(
                folder.resolve(name),
                sequences.stream()
                        .map(one -> ">" + one.title() + "\n" + one.letters())
                        .toList());
    }

    private static List<String> words(String command) {
        return Stream.concat(
                        Arrays.stream(command.split(" ")).map(word -> switch (word) {
                            case "QUERIES" -> QUERIES.toString();
                            case "PROTEINS" -> proteins.toString();
                            case "GENES" -> genes.toString();
                            case "READS" -> reads.toString();
                            default -> word.replace("FOLDER", folder.toString());
                        }),
                        Stream.of(COLUMNS))
                .toList();
    }

    private static void assertAgree(String blast, String swale, double tolerance) {
        Map<List<String>, List<String>> ours = new HashMap<>();
        Cli.swale(words("search --device java --comp-stats off --evalue 20 " + swale + " --outfmt")
                        .toArray())
                .success()
                .lines()
                .map(line -> List.of(line.split("\t")))
                .forEach(row -> ours.put(row.subList(1, KEY_COLUMNS), row));
        int compared = 0;
        // psiblast counts positives by the plain matrix, and its two files differ in the last digit of K.
        int ignored = blast.startsWith("psiblast") ? 3 : 0;
        for (String line : Programs.run(Map.of(), words(blast + " -outfmt"))
                .success()
                .lines()
                .toList()) {
            List<String> theirs = List.of(line.split("\t"));
            List<String> row = ours.get(theirs.subList(1, KEY_COLUMNS));
            if (row != null) {
                assertThat(row.subList(1, row.size() - ignored)).isEqualTo(theirs.subList(1, theirs.size() - ignored));
                double evalue = Double.parseDouble(theirs.get(0));
                assertThat(Double.parseDouble(row.get(0)))
                        .isBetween(evalue * (1 - tolerance), evalue * (1 + tolerance));
                compared++;
            }
        }
        assertThat(compared).as("rows that both found").isGreaterThanOrEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "blastp -query QUERIES -db PROTEINS -comp_based_stats 0 | -q QUERIES -d PROTEINS",
                "blastp -query QUERIES -db PROTEINS -comp_based_stats 0 -matrix BLOSUM45 -gapopen 15 -gapextend 2 | -q QUERIES -d PROTEINS --matrix BLOSUM45 --gap-open 15 --gap-extend 2",
                "blastn -task blastn -dust no -query READS -db GENES | -q READS -d GENES",
                "blastn -task blastn -dust no -query READS -db GENES -reward 1 -penalty -3 | -q READS -d GENES --match 1 --mismatch 3",
                "tblastn -query QUERIES -db GENES -comp_based_stats 0 -seg no -sum_stats 0 | -q QUERIES -d GENES",
                "blastx -query READS -db PROTEINS -comp_based_stats 0 -seg no -sum_stats 0 | -q READS -d PROTEINS"
            })
    void rowsAgreeAndEvaluesAreWithinATenth(String blast, String swale) {
        assertAgree(blast, swale, 0.1);
    }

    @Test
    void aPssmScoresAsInPsiblast() throws IOException {
        write("first", Sequences.read(QUERIES).subList(0, 1));
        Programs.run(
                        Map.of(),
                        words(
                                "psiblast -query FOLDER/first -db PROTEINS -num_iterations 2 -comp_based_stats 0"
                                        + " -save_pssm_after_last_round -out_pssm FOLDER/binary -out_ascii_pssm FOLDER/text -outfmt"))
                .success();
        assertAgree(
                "psiblast -in_pssm FOLDER/binary -db PROTEINS -comp_based_stats 0",
                "--pssm FOLDER/text -d PROTEINS",
                0.25);
    }

    @Test
    void biopythonReadsFormats6And7() throws IOException {
        Path queries = Files.writeString(
                folder.resolve("more"), Files.readString(QUERIES).strip() + "\n>lonely\nLL\n");
        String script = """
                import sys
                from Bio import SearchIO
                for query in SearchIO.parse(sys.argv[1], 'blast-tab', comments=sys.argv[2] != '6'):
                    for hsp in query.hsps:
                        print(query.id, hsp.hit_id, hsp.query_start + 1, hsp.hit_end, hsp.aln_span, sep='\\t')
                    assert query.hsps or query.id == 'lonely'
                """;
        String all =
                "7 std score qlen slen nident positive ppos gaps sstrand qframe sframe qseq sseq stitle qcovhsp btop";
        String expected = Cli.swale(
                        "search",
                        "-q",
                        queries,
                        "-d",
                        proteins,
                        "--device",
                        "java",
                        "--outfmt",
                        "6 qseqid sseqid qstart send length")
                .success();
        for (String format : List.of("6", "7", all)) {
            Path out = folder.resolve("out");
            Cli.swale("search", "-q", queries, "-d", proteins, "--device", "java", "--outfmt", format, "-o", out)
                    .success();
            assertThat(Programs.run("/usr/bin/python3", "-c", script, out, format)
                            .success())
                    .isNotEmpty()
                    .isEqualTo(expected);
        }
    }
}
