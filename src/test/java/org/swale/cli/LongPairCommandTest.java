package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.Swale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Mode;
import org.swale.io.Sequences;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.testing.PathChecker;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;

class LongPairCommandTest {
    private static final String G27 = "testdata/pylori-G27.fasta.gz";
    private static final String SJM180 = "testdata/pylori-SJM180.fasta.gz";
    private static final String PUNO120 = "testdata/pylori-Puno120.fasta.gz";
    private static final Scoring SCORING = Scoring.dna(1, 3).gaps(3, 2);
    private static final String SCORES = "--match 1 --mismatch 3 --gap-open 3 --gap-extend 2";
    /** From parasail's sw_striped_32. */
    private static final int SCORE = 31_149;

    @TempDir
    Path folder;

    private static Object[] command(Object query, Object target, Object... more) {
        return Stream.of(new Object[] {"align", "-q", query, "-t", target}, SCORES.split(" "), more)
                .flatMap(Arrays::stream)
                .toArray();
    }

    private static Programs.Result align(Object... more) {
        return Cli.swale(command(G27, SJM180, more));
    }

    private static String letters(String file) {
        return Sequences.read(Path.of(file)).get(0).letters();
    }

    private Path fasta(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void realGenomesGiveOnePathWhateverTheDeviceMemoryAndPruning() {
        String row = align("--device", "opencl").success();
        assertThat(align("--device", "java", "--threads", 1).success()).isEqualTo(row);
        assertThat(align("--device", "opencl", "--memory", "100k", "--no-prune").success())
                .isEqualTo(row);

        Sequence query = Sequences.read(Path.of(G27)).get(0);
        Sequence target = Sequences.read(Path.of(SJM180)).get(0);
        try (Swale swale = Swale.open()) {
            Alignment found = swale.align(query, target, SCORING, Mode.LOCAL);
            assertThat(found.score()).isEqualTo(SCORE);
            assertThat(row).endsWith("\t" + found.cigar() + "\n");
            PathChecker.assertEarnsItsScore(
                    found, Alphabet.DNA.encode(query.residues()), Alphabet.DNA.encode(target.residues()), SCORING);
        }
    }

    @Test
    @Tag("slow")
    void aLongPathPrintsInEveryFormat() throws IOException {
        assertThat(align("--outfmt", "paf").success()).contains("AS:i:" + SCORE, "cg:Z:108=1X");
        assertThat(align("--outfmt", "pair").success().lines().count()).isGreaterThan(2000);
        Path sam = folder.resolve("out.sam");
        align("--outfmt", "sam", "--alignments", 2, "-o", sam).success();
        Programs.require("samtools");
        assertThat(Programs.run("samtools", "view", sam).success().lines().map(line -> line.split("\t")[1]))
                .containsExactly("0", "256");
    }

    @Test
    void furtherAlignmentsScoreAsLalignsDo() throws IOException {
        Programs.require("lalign36");
        for (int from = 0; from < 4000; from += 1000) {
            Path query = fasta("q.fa", ">q\n" + letters(G27).substring(from, from + 700) + "\n");
            Path target = fasta("t.fa", ">t\n" + letters(SJM180).substring(from + 200, from + 1000) + "\n");
            String theirs = Programs.run(
                            "lalign36",
                            "-q",
                            "-n",
                            "-3",
                            "-r",
                            "+2/-3",
                            "-f",
                            -5,
                            "-g",
                            -2,
                            "-E",
                            10_000,
                            "-K",
                            8,
                            query,
                            target)
                    .success();
            List<String> scores = Pattern.compile("Waterman-Eggert score: (\\d+)")
                    .matcher(theirs)
                    .results()
                    .map(match -> match.group(1))
                    .toList();

            assertThat(Cli.swale("align", "-q", query, "-t", target, "--alignments", 8, "--outfmt", "6 score")
                            .success()
                            .lines())
                    .containsExactlyElementsOf(scores);
        }
    }

    @Test
    @Tag("slow")
    void aKilledRunResumesOnAnotherDeviceAndPrintsTheSameBytes() throws IOException, InterruptedException {
        Path saved = folder.resolve("saved");
        Object[] slow = command(
                G27,
                SJM180,
                "--strand",
                "both",
                "--checkpoint",
                saved,
                "--no-prune",
                "--device",
                "java",
                "--threads",
                1);
        Process process = new ProcessBuilder(Programs.java(Main.class, slow))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            while (process.isAlive()
                    && saved.resolve("swale-plus.log").toFile().length()
                                    + saved.resolve("swale-minus.log").toFile().length()
                            == 0) {
                Thread.sleep(10);
            }
        } finally {
            process.destroyForcibly().waitFor();
        }

        assertThat(align("--checkpoint", saved).failure(1)).contains(saved.toString(), "belongs to another job");
        assertThat(align("--strand", "both", "--checkpoint", saved).success())
                .isEqualTo(align("--strand", "both").success());
    }

    @Test
    @Tag("slow")
    void allPairsSaysWhatItsBoundsSaved() throws IOException {
        Path genomes = fasta(
                "all.fa", ">a\n" + letters(G27) + "\n>b\n" + letters(SJM180) + "\n>c\n" + letters(PUNO120) + "\n");
        Set<String> outputs = new HashSet<>();
        List<Double> shares = new ArrayList<>();
        for (String bounds : List.of("none", "pairs", "both")) {
            Programs.Result run = Cli.swale("allpairs", "-i", genomes, "--bounds", bounds, "--threads", 1);
            outputs.add(run.success());
            Matcher share =
                    Pattern.compile("saved ([\\d.]+)% of the 7.50e\\+09 cells").matcher(run.err());
            assertThat(share.find()).as(run.err()).isTrue();
            shares.add(Double.valueOf(share.group(1)));
        }
        assertThat(outputs).hasSize(1);
        assertThat(shares).isSorted().doesNotHaveDuplicates();
    }

    @Test
    @Tag("slow")
    void thePlotShowsBothStrandsAndKeepsNamesAsText() throws Exception {
        String forward = letters(G27).substring(0, 600);
        byte[] back = Alphabet.reverseComplement(
                Alphabet.DNA.encode(letters(G27).substring(600, 1000).getBytes(StandardCharsets.US_ASCII)));
        Path query = fasta("q.fa", "><b>&q\n" + letters(G27).substring(0, 1000) + "\n");
        Path target = fasta(
                "t.fa",
                ">t\n" + forward
                        + RandomSequences.sequence("", Alphabet.DNA, back).letters() + "\n");
        for (String name : List.of("plot.svg", "plot.png")) {
            Cli.swale(command(
                            query,
                            target,
                            "--strand",
                            "both",
                            "--alignments",
                            2,
                            "--outfmt",
                            "6 score",
                            "--plot",
                            folder.resolve(name)))
                    .success();
        }

        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("plot.svg").toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("position in query <b>&q", "<b>&q against t", "minus strand");
        BufferedImage image = ImageIO.read(folder.resolve("plot.png").toFile());
        int[] plane = image.getRGB(0, 0, image.getWidth(), 700, null, 0, image.getWidth());
        for (int colour : new int[] {0xff0072b2, 0xffd55e00}) {
            assertThat(Arrays.stream(plane).filter(pixel -> pixel == colour).count())
                    .isGreaterThan(200);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--alignments 0, 2, at least 1",
        "--alignments 2 --mode global, 2, needs --mode local",
        "--alignments 2 --band 5, 2, does not work with --band",
        "--checkpoint saved --band 5, 2, --checkpoint does not work",
        "--plot plot.gif, 2, must end in .png or .svg",
        "--plot no/such/folder.png, 1, no such file or folder",
        "--bounds some, 2, unknown --bounds",
        "--checkpoint pom.xml, 1, needs a folder"
    })
    void optionsThatMakeNoSenseGetOneLine(String options, int status, String message) {
        assertThat(align((Object[]) options.split(" ")).failure(status)).contains(message);
    }
}
