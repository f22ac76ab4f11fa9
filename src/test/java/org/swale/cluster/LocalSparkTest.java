package org.swale.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.cli.Cli;
import org.swale.sequence.Alphabet;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;

/** Commands on Spark in {@code local[2]}, with parts and blocks so small that each job has many. */
@Tag("slow")
class LocalSparkTest {
    private static final AtomicInteger TASKS = new AtomicInteger();

    @TempDir
    static Path folder;

    private static JavaSparkContext spark;

    @BeforeAll
    static void start() throws IOException {
        org.apache.logging.log4j.core.config.Configurator.setRootLevel(org.apache.logging.log4j.Level.OFF);
        spark = new JavaSparkContext(new SparkConf()
                .setMaster("local[2]")
                .setAppName("test")
                .set("spark.log.level", "OFF")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1")
                .set("spark.hadoop.fs.elsewhere.impl", ElsewhereFileSystem.class.getName())
                .set("spark.swale.scratch", ElsewhereFileSystem.ROOT + Files.createDirectory(folder.resolve("scratch")))
                .set("spark.swale.partResidues", "3000")
                .set("spark.swale.blockCells", "400000"));
        spark.sc().addSparkListener(new SparkListener() {
            @Override
            public void onTaskStart(SparkListenerTaskStart start) {
                // A task of an earlier test's failed job may end late, so the starts are counted.
                TASKS.incrementAndGet();
            }
        });
        Random random = new Random(1);
        relatives("proteins", random, Alphabet.PROTEIN, 200, 70);
        relatives("few", new Random(1), Alphabet.PROTEIN, 9, 70);
        relatives("family", new Random(1), Alphabet.PROTEIN, 1, 70);
        relatives("many", random, Alphabet.PROTEIN, 600, 8);
        relatives("dna", new Random(2), Alphabet.DNA, 60, 200);
        relatives("reads", new Random(2), Alphabet.DNA, 4, 200);
        relatives("genome", new Random(2), Alphabet.DNA, 1, 8400);
        relatives("genomes", new Random(2), Alphabet.DNA, 2, 8400);
        Files.writeString(
                folder.resolve("reads.fq"), "@a é\nACGTTGCA\n+\nIIII!!5I\n@b\n\n+\n\n@a é\nACGTTGCA\n+\nIIII!!5I\n");
        Files.writeString(
                folder.resolve("odd.mat"), "  A C G T\nA 3 -1 -2 -2\nC -2 2 -2 -2\nG -2 -2 4 -3\nT -2 -2 -2 1\n");
        Files.writeString(folder.resolve("pairs.txt"), "reads3 dna59\nreads0 dna2\nreads3 dna59\nreads1 dna1\n");
        Files.writeString(folder.resolve("gaps.txt"), "3\n4\n6\n");
        Cli.swale("makedb", "-i", folder.resolve("proteins"), "-o", folder.resolve("proteins.swdb"))
                .success();
    }

    /** Every third record is the same, so ties cross every cut. */
    private static void relatives(String name, Random random, Alphabet alphabet, int count, int length)
            throws IOException {
        byte[] ancestor = new byte[length];
        for (int i = 0; i < length; i++) {
            ancestor[i] = (byte) random.nextInt(alphabet == Alphabet.DNA ? 4 : 20);
        }
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            byte[] codes = i % 3 == 0 ? ancestor : RandomSequences.mutated(random, alphabet, ancestor, 0.05 * (i % 13));
            codes = alphabet == Alphabet.DNA && i % 4 == 2 ? Alphabet.reverseComplement(codes) : codes;
            lines.add(">" + name + i + " title\n"
                    + RandomSequences.sequence("", alphabet, codes).letters());
        }
        Files.write(folder.resolve(name), lines);
    }

    @AfterAll
    static void stop() {
        spark.close();
    }

    /** In a command, @ stands for the test's folder, % for the same through Hadoop, and _ for a space. */
    private static List<String> words(String command) {
        return Arrays.stream(command.split(" +"))
                .map(word -> word.replace('_', ' ')
                        .replace("%", ElsewhereFileSystem.ROOT + "@")
                        .replace("@", folder + "/"))
                .toList();
    }

    private static Programs.Result onSpark(String command) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = ClusterMain.run(spark, words(command), out, new PrintStream(err, true, StandardCharsets.UTF_8));
        assertThat(folder.resolve("scratch")).isEmptyDirectory();
        return new Programs.Result(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    private static Programs.Result locally(String command) {
        return Cli.swale(words(command.replace('%', '@')).toArray());
    }

    private static int tasksStarted() throws TimeoutException {
        spark.sc().listenerBus().waitUntilEmpty();
        return TASKS.get();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "5 | search -q @few -d @proteins",
                "5 | search -q %few -d %proteins --top 7 --outfmt pair",
                "5 | search -q @few -d @proteins.swdb --evalue 1e-25 --outfmt 7",
                "5 | search -q @few -d %proteins.swdb --db-size 1000000000 --top 70 --outfmt json",
                "9 | search -q @many -d @proteins --top 2 --evalue inf --outfmt 6_qseqid_sseqid_score",
                "4 | search -q @reads -d @dna --outfmt sam --matrix=%odd.mat --evalue inf",
                "2 | search -q @reads -d @genomes --outfmt paf",
                "2 | search -q @reads -d @proteins --frameshift 2 --top 5 --outfmt 6_sseqid_qstart_qframe_cigar_evalue",
                "4 | search -q @reads -d @dna --translate both --top 25",
                "5 | search -q @few -d @proteins --sort evalue --top 4 --alignments 2 --mask repeats",
                "2 | search -q @reads -d @genomes --alignments 3 --iupac --outfmt 6_std_qcovs",
                "5 | align -q %dna -t @dna --mode global --outfmt 7",
                "5 | align -q @reads -t %dna --pairing cross --strand both --outfmt sam",
                "1 | align -q @reads.fq -t @reads.fq --outfmt sam",
                "2 | align -q @reads -t @genome --outfmt paf",
                "2 | align -q @genome -t @genomes --outfmt pair --bounds both",
                "20 | align -q @genome -t @genome --no-prune --mode global --outfmt paf",
                "1 | align -q @few -t @few --alignments 3 --outfmt json",
                "1 | align -q @reads -t @reads --pairing cross --gap-table %gaps.txt",
                "1 | align -q @reads -t %dna --pairs %pairs.txt --gap-log-affine 2.5 --outfmt sam",
                "9 | allpairs -i @dna --strand both --band 20",
                "9 | allpairs -i %dna --outfmt identity-matrix",
                "5 | align -q @reads -t @dna --pairing cross --evalue 0.05 --min-identity 80 --outfmt sam",
                "1 | allpairs -i @few --alignments all --min-score 25 --min-query-cover 5",
                "1 | allpairs -i @few --outfmt 6_qseqid_sseqid_evalue_btop",
                "2 | search -q @reads -d @dna --min-identity 88 --min-query-cover 20 --top 30",
                "2 | search -q @few -d @proteins --min-identity 70 --min-target-cover 10 --top all --alignments all",
                "2 | search -q @reads -d @dna --fast --top all",
                "2 | search -q @reads -d @dna --max-edits 40 --top 25",
                "2 | search -q @reads -d @genomes --max-mismatches 130 --outfmt sam",
            })
    void printsTheLocalCommandsBytes(int leastTasks, String command) throws TimeoutException {
        int before = tasksStarted();
        assertThat(onSpark(command).success())
                .isNotEmpty()
                .isEqualTo(locally(command).success());
        assertThat(tasksStarted() - before).isGreaterThanOrEqualTo(leastTasks);
    }

    @Test
    void aBlastDatabaseElsewhereIsFoundByName() {
        Programs.require("makeblastdb");
        Programs.run(
                        "makeblastdb",
                        "-dbtype",
                        "prot",
                        "-in",
                        folder.resolve("proteins"),
                        "-out",
                        folder.resolve("blast"))
                .success();
        assertThat(onSpark("search -q @few -d %blast").success())
                .isNotEmpty()
                .isEqualTo(locally("search -q @few -d @blast").success());
    }

    @Test
    void aPssmElsewhereReachesTheExecutors() {
        Programs.require("psiblast");
        Path few = folder.resolve("few");
        Programs.run(
                        "psiblast",
                        "-query",
                        folder.resolve("family"),
                        "-subject",
                        few,
                        "-num_iterations",
                        2,
                        "-out_ascii_pssm",
                        folder.resolve("family.pssm"))
                .success();
        assertThat(onSpark("search --pssm %family.pssm -d @proteins --top 90").success())
                .isNotEmpty()
                .isEqualTo(locally("search --pssm @family.pssm -d @proteins --top 90")
                        .success());
    }

    @Test
    void roundsAlignmentsAndProfilesAreThoseOfOneMachine() throws IOException {
        String rounds = "search -q @few -d @proteins --iterations 3 --top 150 ";
        assertThat(onSpark(rounds + "--outfmt 6_std_positive").success())
                .isNotEqualTo(locally("search -q @few -d @proteins --top 150 --outfmt 6_std_positive")
                        .success())
                .isEqualTo(locally(rounds + "--outfmt 6_std_positive").success());
        onSpark(rounds + "--outfmt a3m -o %sparkRows --save-pssm %sparkProfiles")
                .success();
        locally(rounds + "--outfmt a3m -o @localRows --save-pssm @localProfiles")
                .success();
        for (String file : List.of("Rows/few8.a3m", "Profiles/few8.pssm")) {
            assertThat(Files.readString(folder.resolve("spark" + file)))
                    .isEqualTo(Files.readString(folder.resolve("local" + file)));
        }
        assertThat(onSpark("search --msa %sparkRows/few8.a3m -d @proteins").success())
                .isNotEmpty()
                .isEqualTo(
                        locally("search --msa @localRows/few8.a3m -d @proteins").success());
    }

    @Test
    void aPlotIsDrawnOnTheDriver() {
        onSpark("align -q @reads -t @genome --plot @spark.svg").success();
        locally("align -q @reads -t @genome --plot @local.svg").success();
        assertThat(folder.resolve("spark.svg")).hasSameBinaryContentAs(folder.resolve("local.svg"));
    }

    @Test
    void aSpreadPairResumesFromACheckpointElsewhere() throws IOException, TimeoutException {
        String command = "align -q @genome -t @genomes --outfmt sam";
        String expected = locally(command).success();
        int before = tasksStarted();
        assertThat(onSpark(command + " --checkpoint %saved").success()).isEqualTo(expected);
        assertThat(tasksStarted() - before).isGreaterThan(20);

        // As if a run had died between the two renames that replace a head.
        Files.move(folder.resolve("saved/swale-results.head"), folder.resolve("saved/swale-results.head.old"));
        before = tasksStarted();
        assertThat(onSpark(command + " --checkpoint %saved").success()).isEqualTo(expected);
        assertThat(tasksStarted()).isEqualTo(before);
        assertThat(onSpark(command + " --checkpoint %saved --gap-open 9").failure(1))
                .contains("saved/swale-results.head: this checkpoint belongs to another job");
    }

    @Test
    void aLocalRunsCheckpointServesACluster() throws TimeoutException {
        String command = "align -q @genome -t @genome --checkpoint @local";
        String expected = locally(command).success();
        int before = tasksStarted();
        assertThat(onSpark(command).success()).isEqualTo(expected);
        assertThat(tasksStarted()).isEqualTo(before);
    }

    @Test
    void outputElsewhereAppearsOnlyWhenCompleteAndReplacesTheOld() throws IOException {
        Path out = Files.writeString(
                Files.createDirectory(folder.resolve("results")).resolve("out"), "old");
        assertThat(onSpark("align -q @dna -t @reads -o %results/out").failure(1))
                .contains("cannot be paired in order");
        assertThat(out).hasContent("old");
        assertThat(onSpark("allpairs -i @few -o %results/out").success()).isEmpty();
        assertThat(Files.readString(out)).isEqualTo(locally("allpairs -i @few").success());
        assertThat(out.getParent().toFile().list()).containsExactly("out");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 | search -q @few -d %absent                      | absent: no such file or folder",
                "1 | search -q @absent -d @proteins                 | absent: no such file or folder",
                "1 | search -q %scratch -d @proteins                | scratch: it is a folder",
                "1 | search -q @few -d @proteins --matrix %absent   | absent: no such file or folder",
                "1 | search -q nowhere:/few -d @proteins            | nowhere:/few: No FileSystem for scheme",
                "1 | search -q %few -d @proteins -o %few            | cannot be the output too",
                "1 | search -q @few -d @proteins --device opencl:99 | opencl",
                "1 | allpairs -i @dna --match 9000000               | beyond the limit",
                "1 | align -q @genome -t @genome --checkpoint %few  | few: it is a file",
                "2 | search -q @few                                 | --db",
            })
    void aFailureOnEitherSideIsOneLine(int status, String command, String message) {
        assertThat(onSpark(command).failure(status)).contains(message);
    }

    @Test
    void anExecutorLearnsItsCoresFromItsCommandLineOrTheSettings() {
        String command = "org.apache.spark.executor.CoarseGrainedExecutorBackend --executor-id 0 --cores 12 --app-id a";
        assertThat(ExecutorState.cores(0, command, 1)).isEqualTo(12);
        assertThat(ExecutorState.cores(4, "org.apache.spark.deploy.SparkSubmit --cores 9", 1))
                .isEqualTo(4);
        assertThat(ExecutorState.cores(0, "", 2)).isEqualTo(2);
    }
}
