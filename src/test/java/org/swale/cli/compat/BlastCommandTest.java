package org.swale.cli.compat;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.cli.Cli;
import org.swale.testing.Programs;

/** The commands beside the programs that they stand in for, on hits that BLAST's heuristics cannot miss. */
@Tag("slow")
class BlastCommandTest {
    private static final String CODONS = "GCTTGTGATGAATTTGGTCATATTAAACTGATGAATCCGCAGCGTTCTACCGTTTGGTAT";
    private static final String AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY";

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeInputs() throws IOException {
        Programs.require("makeblastdb");
        Random random = new Random(1);
        String protein = letters(AMINO_ACIDS, 120, random);
        String gene = gene(protein);
        write("protein", ">q a <query>\n" + protein + "\n>none\nWCWCWCHHHH\n");
        write("gene", ">g a gene\n" + gene + "\n");
        write(
                "proteins",
                ">sp|P12345|ABC_HUMAN whole & \"same\"\n" + protein + "\n>NP_000001.1 less its ends\n"
                        + protein.substring(10, 55) + protein.substring(58, 100) + "\n>both halves\n"
                        + protein.substring(80) + "P".repeat(90) + protein.substring(0, 30) + "\n");
        StringBuilder changed = new StringBuilder(gene.substring(30, 300));
        for (int at = 40; at < 240; at += 40) {
            changed.setCharAt(at, changed.charAt(at) == 'A' ? 'C' : 'A');
        }
        write(
                "genes",
                ">NC_000001.1 forward\n" + gene + "\n>reverse strand\n" + reverseComplement(changed) + "\n>both ends\n"
                        + gene.substring(240) + "N".repeat(400) + gene.substring(0, 90) + "\n");
        write("ids", "NP_000001.1\nboth\n");
        write("taxa", "P12345 9606\nNP_000001.1 562\nboth 7\n");
        // The plain databases have the names of their sequence files, as makeblastdb gives them by default.
        real("makeblastdb -dbtype prot -in @proteins");
        real("makeblastdb -dbtype nucl -in @genes");
        real("makeblastdb -dbtype prot -in @proteins -parse_seqids -taxid_map @taxa -out @parsed");
        real("makeblastdb -dbtype nucl -in @genes -parse_seqids -out @parsed");
    }

    private static String letters(String alphabet, int length, Random random) {
        StringBuilder letters = new StringBuilder();
        random.ints(length, 0, alphabet.length()).forEach(i -> letters.append(alphabet.charAt(i)));
        return letters.toString();
    }

    private static String gene(String protein) {
        StringBuilder gene = new StringBuilder();
        protein.chars().map(AMINO_ACIDS::indexOf).forEach(i -> gene.append(CODONS, 3 * i, 3 * i + 3));
        return gene.toString();
    }

    private static String reverseComplement(CharSequence bases) {
        StringBuilder other = new StringBuilder();
        bases.chars().forEach(base -> other.append("TGCA".charAt("ACGT".indexOf(base))));
        return other.reverse().toString();
    }

    private static void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    /** A command's words, where {@code @} marks a file in the folder and {@code +} is a space within a word. */
    private static List<String> words(String command) {
        return Stream.of(command.split(" +"))
                .map(word -> word.replace('+', ' ').replace("@", folder + "/"))
                .toList();
    }

    private static String real(String command) {
        return Programs.run(Map.of("BLAST_USAGE_REPORT", "false"), words(command))
                .success();
    }

    private static Programs.Result ours(String command) {
        return Cli.swale(words(command).toArray());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "blastp -query @protein -db @proteins -outfmt 6",
                "blastp -query @protein -db @parsed -outfmt 7",
                "blastp -query @protein -subject @proteins -outfmt 10",
                "blastp -query @protein -db @parsed -outfmt 6+std+sseqid+sallseqid+score+nident+positive+gaps+ppos+qframe+sframe+qseq+sseq+qlen+slen+salltitles+stitle",
                "blastp -query @protein -db @proteins -outfmt 6 -max_hsps 1",
                "blastp -query @protein -db @proteins -outfmt 6 -max_target_seqs 2",
                "blastp -query @protein -db @proteins -outfmt 6 -num_alignments 1",
                "blastp -query @protein -db @proteins -outfmt 6 -culling_limit 1",
                "blastp -query @protein -db @proteins -outfmt 6 -culling_limit 2",
                "blastp -query @protein -db @proteins -outfmt 6 -qcov_hsp_perc 30",
                "blastp -query @protein -db @proteins -outfmt 6 -qcov_hsp_perc 75.4",
                "blastp -query @protein -db @proteins -outfmt 6 -qcov_hsp_perc 75.6",
                "blastp -query @protein -db @proteins -outfmt 6 -dbsize 100000 -word_size 2 -threshold 9",
                "blastp -query @protein -db @proteins -outfmt 6 -matrix blosum45",
                "blastp -query @protein -db @proteins -outfmt 6 -task blastp-short",
                "blastp -query @protein -db @proteins -outfmt 6 -gapopen 9 -gapextend 2",
                "blastp -query @protein -db @parsed -outfmt 6+sacc -seqidlist @ids",
                "blastp -query @protein -db @parsed -outfmt 6+sacc -negative_seqidlist @ids",
                "blastp -query @protein -db @parsed -outfmt 6+sacc -taxids 7,562",
                "blastp -query @protein -db @parsed -outfmt 6+sacc -negative_taxids 7",
                "psiblast -query @protein -db @proteins -outfmt 6",
                "blastx -query @gene -db @parsed -seg no -outfmt 6+qacc+sacc+qstart+qend+sstart+send+score+frames",
                "tblastn -query @protein -db @parsed -seg no -max_hsps 1 -outfmt 6+qacc+sacc+qstart+qend+sstart+send+score+frames",
            })
    void proteinRowsAreTheSame(String command) {
        String line = command + " -evalue 1e-10 -comp_based_stats 0";
        assertThat(roughly(ours(line).success())).isNotEmpty().isEqualTo(roughly(real(line)));
    }

    /** E-values differ from BLAST's by a percent or so, so only their powers of ten are kept. */
    private static String roughly(String report) {
        return report.replaceAll("\\d(\\.\\d+)?e-", "e-");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "-task blastn",
                "-task dc-megablast",
                "-task blastn-short",
                "-reward 1 -penalty -3",
                "-reward 2 -penalty -3",
                "-strand minus",
                "-perc_identity 99",
                "-culling_limit 1 -dust no"
            })
    void nucleotideRowsAreTheSame(String flags) {
        String line = "blastn -query @gene -db @parsed -evalue 1e-20 " + flags
                + " -outfmt 6+sseqid+pident+qstart+qend+sstart+send+score+sstrand";
        assertThat(ours(line).success()).isNotEmpty().isEqualTo(real(line));
    }

    @Test
    void psiblastIteratesAndStartsFromAnAlignment() throws IOException {
        String rest = " -db @parsed -evalue 1e-10 -max_hsps 1 -outfmt 6+qacc+sacc";
        String line = "psiblast -query @protein -num_iterations 0" + rest;
        assertThat(ours(line).success()).isEqualTo("q\tP12345\nq\tNP_000001\nq\tboth\n");
        assertThat(ours(line + "+score").success())
                .isNotEqualTo(ours("psiblast -query @protein" + rest + "+score").success());
        String protein = Files.readAllLines(folder.resolve("protein")).get(1);
        write("aligned", ">q\n" + protein + "\n>other\n---" + protein.substring(3) + "\n");
        assertThat(ours("psiblast -in_msa @aligned" + rest).success())
                .isEqualTo(ours(line).success());
    }

    @Test
    void blastnHasNothingToSayAboutItsOwnDefaults() {
        String line = "blastn -query @gene -db @parsed -outfmt 6";
        // The first run with an empty cache says that it estimates the scoring's statistics.
        ours(line).success();
        assertThat(ours(line).err()).isEmpty();
    }

    @Test
    void tblastxTranslatesBothSides() {
        String line = "tblastx -query @gene -db @parsed -max_target_seqs 1 -max_hsps 1 -outfmt 6+sacc+length+frames";
        assertThat(ours(line).success()).matches("NC_000001\t1(19|20)\t(-?\\d)/\\2\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "blastp -query @protein -db @proteins -comp_based_stats 0",
                "blastp -query @protein -db @parsed -comp_based_stats 0 -num_descriptions 2 -num_alignments 1 -line_length 50",
                "blastn -query @gene -db @parsed -task blastn"
            })
    void theHitsOfFormat0AreLaidOutTheSame(String command) {
        String line = command + " -evalue 1e-10";
        assertThat(hitsOfFormat0(ours(line).success())).hasSizeGreaterThan(15).isEqualTo(hitsOfFormat0(real(line)));
    }

    /** The lines from the first query to its statistics. E-values of DNA differ a little, so all are left out. */
    private static List<String> hitsOfFormat0(String report) {
        return report.substring(report.indexOf("Query="), report.indexOf("Lambda"))
                .replaceAll("\\de-\\d+|0\\.0\\b", "E")
                .strip()
                .lines()
                .map(String::stripTrailing)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-db @proteins", "-db @parsed"})
    void xmlIsTheSameButForFiguresThatSwaleLacks(String database) {
        String line = "blastp -query @protein -evalue 1e-10 -comp_based_stats 0 -outfmt 5 " + database;
        String differing = "(?m)^.*<(BlastOutput_reference|Statistics_(hsp-len|eff-space|entropy))>.*\n";
        assertThat(roughly(ours(line).success()).replaceAll(differing, "").strip())
                .isEqualTo(roughly(real(line)).replaceAll(differing, "").strip());
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            blastp -query @protein -db @proteins -remote; -remote is not supported
            blastp -query @protein -db @proteins -ungapped; -ungapped is not supported
            blastp -query @protein -db @proteins -perc_identity 5; -perc_identity is not supported
            blastp -query @protein -db @proteins -outfmt 11; -outfmt 11 is not supported
            blastp -query @protein -db @proteins -matrix @ids; -matrix
            blastx -query @gene -db @proteins -sum_stats true; -sum_stats true is not supported
            blastn -query @gene -db @genes -task rmblastn; -task takes one of
            blastn -query @gene -db @genes -evalue x; -evalue takes a number
            blastn -query @gene -db @genes -max_hsps 0; -max_hsps must be at least 1
            blastn -query @gene -db @genes -evalue 1 -evalue 2; -evalue is given twice
            blastn -query @gene -db @genes -evalue; -evalue needs a value
            blastn -query @gene -db @genes -outfmt 6 qseqid; 'qseqid' belongs to no flag
            blastn -query @gene -db @genes -out @gene; is an input
            blastn -query @gene -subject @genes -taxids 1; -taxids needs a BLAST database
            blastn -query @gene; either -db or -subject
            psiblast -query @protein -db @proteins -out_ascii_pssm @x; -out_ascii_pssm is not supported
            """)
    void aFlagThatCannotBeHonouredIsRefusedByName(String command, String message) {
        assertThat(ours(command).failure(2)).contains(message);
    }

    @Test
    void noQueriesAreNoError() throws IOException {
        write("empty", "\n");
        assertThat(ours("blastp -query @empty -db @proteins -outfmt 6 -out @hits")
                        .status())
                .isZero();
        assertThat(folder.resolve("hits")).isEmptyFile();
    }

    @ParameterizedTest
    @ValueSource(strings = {"blastp", "blastn", "blastx", "tblastn", "tblastx", "psiblast"})
    void theVersionIsBlastsAndNamesSwale(String program) {
        assertThat(ours(program + " -version").success())
                .startsWith(program + ": 2.12.0+\n")
                .contains("Swale");
    }

    @Test
    void theManualListsEveryFlag() throws IOException {
        List<String> listed =
                List.of(Files.readString(Path.of("docs/pipelines.md")).split("[`\\s]+"));
        for (String name : CompatCommand.NAMES) {
            Flags.Table table = CompatCommand.named(name).orElseThrow().table();
            assertThat(listed).contains((table.honoured() + " " + table.tuning()).split(" "));
            assertThat(Path.of("bin/compat", name)).isExecutable().content().contains("/../swale\" " + name + " ");
        }
    }
}
