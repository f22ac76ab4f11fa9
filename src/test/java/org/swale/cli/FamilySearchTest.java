package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.Swale;
import org.swale.database.Database;
import org.swale.search.SearchOptions;
import org.swale.sequence.Sequence;
import org.swale.testing.Devices;
import org.swale.testing.Programs;

/** Iterated searches and multiple alignments, in a made-up family that has drifted far from its first member. */
class FamilySearchTest {
    private static final String LETTERS = "AAACDDEEEFFGGGHIIIKKKLLLLMNNPPQQRRSSSTTVVVWY";
    private static final int GENERATIONS = 14;
    private static final int LENGTH = 130;

    @TempDir
    static Path folder;

    private static String founder;

    @BeforeAll
    static void writeFamily() throws IOException {
        Random random = new Random(1);
        founder = protein(random, LENGTH);
        StringBuilder targets = new StringBuilder();
        StringBuilder member = new StringBuilder(founder);
        for (int generation = 0; generation < GENERATIONS; generation++) {
            for (int change = 0; change < 35; change++) {
                member.setCharAt(random.nextInt(LENGTH), protein(random, 1).charAt(0));
            }
            member.deleteCharAt(random.nextInt(LENGTH)).insert(random.nextInt(LENGTH), protein(random, 1));
            targets.append(">kin" + generation + " a relative\n" + protein(random, 9) + member + "\n");
        }
        for (int stranger = 0; stranger < 200; stranger++) {
            targets.append(">stranger" + stranger + "\n" + protein(random, 50 + stranger) + "\n");
        }
        write("targets", targets.toString());
        write("founder", ">founder\n" + founder + "\n");
        write("orphan", ">orphan\n" + protein(random, 90) + "\n");
        write(
                "odd",
                ">empty\n>unknown\nXXXXXXXXXXXX\n>../a|b\n" + founder.substring(0, 60) + "XBZ*U" + founder.substring(65)
                        + "\n>../a|b\n" + "Q".repeat(40) + "\n");
        write("all", read("orphan") + read("founder") + read("odd"));
        write("dna", ">dna\nACGTTGCATGCATGCCGATAGCTAGCTAGGATCGATCGATTAGC\n");
    }

    private static String protein(Random random, int length) {
        StringBuilder letters = new StringBuilder();
        random.ints(length, 0, LETTERS.length()).forEach(at -> letters.append(LETTERS.charAt(at)));
        return letters.toString();
    }

    private static void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private static String read(String name) throws IOException {
        return Files.readString(folder.resolve(name));
    }

    /** In a command, @ stands for the test's folder, and _ for a space. */
    private static Programs.Result run(String command) {
        String whole = "search " + command + (command.contains("-d @") ? "" : " -d @targets");
        return Cli.swale(Arrays.stream(whole.split(" +"))
                .map(word -> word.replace('_', ' ').replace("@", folder + "/"))
                .toArray());
    }

    private static String search(String command) {
        return run(command).success();
    }

    private static List<String> found(String options) {
        return search(options + " --evalue 1e-3 --outfmt 6_sseqid").lines().toList();
    }

    @Test
    void roundsReachFurtherRelativesAndNoStranger() {
        List<String> first = found("-q @founder");
        List<String> second = found("-q @founder --iterations 2");
        assertThat(second).containsAll(first).hasSizeGreaterThan(first.size());
        assertThat(found("-q @founder --iterations 20")).hasSize(GENERATIONS).allMatch(id -> id.startsWith("kin"));
    }

    @Test
    void aDatabaseOfDnaGivesTheSameFamily() throws IOException {
        List<String> codons =
                List.of("GCT TGT GAT GAA TTT GGT CAT ATT AAA CTG ATG AAT CCT CAA CGT TCT ACT GTT TGG TAT".split(" "));
        write(
                "genes",
                read("targets")
                        .lines()
                        .map(line -> line.startsWith(">")
                                ? line
                                : line.chars()
                                        .mapToObj(letter -> codons.get("ACDEFGHIKLMNPQRSTVWY".indexOf(letter)))
                                        .collect(Collectors.joining("", "C", "")))
                        .collect(Collectors.joining("\n")));
        assertThat(found("-q @founder -d @genes --iterations 20"))
                .containsExactlyInAnyOrderElementsOf(found("-q @founder --iterations 20"));
    }

    @Test
    void aQueryThatGainsNothingStops() {
        assertThat(search("-q @orphan --iterations 1000000")).isNotEmpty().isEqualTo(search("-q @orphan"));
        assertThat(search("-q @founder --iterations 3 --include-evalue 0")).isEqualTo(search("-q @founder"));
        assertThat(search("-q @founder --iterations 1000000")).isEqualTo(search("-q @founder --iterations 20"));
    }

    @Test
    void aQuerysRowsDependNeitherOnItsBatchNorOnTheCap() {
        String founders = search("-q @founder --iterations 3");
        assertThat(search("-q @all --iterations 3"))
                .isEqualTo(search("-q @orphan --iterations 3") + founders + search("-q @odd --iterations 3"));
        assertThat(search("-q @founder --iterations 3 --top 2").lines())
                .containsExactlyElementsOf(founders.lines().limit(2).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--device java --threads 1", "--device opencl", "--no-prune"})
    void everyRouteGivesTheSameBytes(String route) {
        if (route.contains("opencl")) {
            Devices.openCl();
        }
        String command = "-q @all --iterations 3 --outfmt 6_std_score_cigar_positive ";
        assertThat(search(command + route)).isEqualTo(search(command));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "--comp-stats off", "--matrix VTML160", "--mask repeats", "--alignments 2 --sort evalue"})
    void theSavedProfileRepeatsTheLastRoundAndNoCutOffLosesAHit(String options) {
        String columns = " --outfmt 6_evalue_sseqid_score_bitscore_cigar " + options;
        String rows = search("-q @founder --iterations 3 --save-pssm @saved.pssm" + columns);
        assertThat(search("--pssm @saved.pssm" + columns)).isEqualTo(rows);
        // An E-value just above the limit of 10 prints as 10 too.
        Predicate<String> passes = row -> Double.parseDouble(row.split("\t")[0]) < 10;
        assertThat(rows.lines())
                .containsAll(search("--pssm @saved.pssm --evalue inf" + columns)
                        .lines()
                        .filter(passes)
                        .toList());
    }

    @Test
    void aProfilesChanceHitsAreAboutAsManyAsItsEvaluesSay() throws IOException {
        Random random = new Random(2);
        write(
                "noise",
                IntStream.range(0, 3000)
                        .mapToObj(n -> ">n" + n + "\n" + protein(random, 200) + "\n")
                        .collect(Collectors.joining()));
        search("-q @founder --iterations 5 --save-pssm @deep.pssm");
        assertThat(search("--pssm @deep.pssm -d @noise --evalue 100").lines()).hasSizeBetween(33, 300);
    }

    @Test
    void bothFormatsOfAnAlignmentMakeTheSameProfile() {
        search("-q @founder --evalue 1e-3 --outfmt a3m -o @first.a3m");
        search("-q @founder --evalue 1e-3 --outfmt stockholm -o @first.sto");
        assertThat(search("--msa @first.a3m")).startsWith("founder\t").isEqualTo(search("--msa @first.sto"));
        assertThat(found("--msa @first.sto"))
                .hasSizeGreaterThan(found("-q @founder").size())
                .hasSizeLessThan(found("--msa @first.sto --iterations 3").size());
    }

    @Test
    void eachDomainHasARowAndThinningDropsRepeats() throws IOException {
        write("short", ">q the query\nMKWVCHFYWDPNWHCYFMWGEWCHYPFWMQ\n");
        write("twice", ">#t two domains\nMKWVCHFYWDPNWHCAAYFMWGEWCHYPFWMQGGGGGWVCHFYWDPWHCYFMWGEWCHYP\n");
        String command = "-q @short -d @twice --alignments 2 --outfmt ";
        assertThat(search(command + "a3m")).isEqualTo("""
                >q the query
                MKWVCHFYWDPNWHCYFMWGEWCHYPFWMQ
                >_#t/1-32 two domains
                MKWVCHFYWDPNWHCaaYFMWGEWCHYPFWMQ
                >_#t/38-60 two domains
                --WVCHFYWDP-WHCYFMWGEWCHYP----
                """);
        assertThat(search(command + "stockholm")).isEqualTo("""
                # STOCKHOLM 1.0
                #=GF ID q
                #=GS q DE the query
                #=GS _#t/1-32 DE two domains
                #=GS _#t/38-60 DE two domains

                q         MKWVCHFYWDPNWHC--YFMWGEWCHYPFWMQ
                _#t/1-32  MKWVCHFYWDPNWHCaaYFMWGEWCHYPFWMQ
                _#t/38-60 --WVCHFYWDP-WHC--YFMWGEWCHYP----
                #=GC RF   xxxxxxxxxxxxxxx..xxxxxxxxxxxxxxx
                //
                """);
        assertThat(search(command + "a3m --thin 100").lines()).hasSize(2);
    }

    @Test
    void severalQueriesGetAFileEach() throws IOException {
        search("-q @all --iterations 2 --outfmt a3m -o @each --save-pssm @profiles");
        assertThat(folder.resolve("each").toFile().list())
                .containsExactlyInAnyOrder("orphan.a3m", "founder.a3m", "unknown.a3m", "_._a_b.a3m", "_._a_b_5.a3m");
        assertThat(read("each/founder.a3m")).isEqualTo(search("-q @founder --iterations 2 --outfmt a3m"));
        assertThat(search("--pssm @profiles/orphan.pssm --comp-stats off"))
                .isEqualTo(search("-q @orphan --comp-stats off"));
    }

    @Test
    void theLibraryGivesTheCommandsHits() {
        try (Swale swale = Swale.open();
                Database database = Database.open(folder.resolve("targets"))) {
            SearchOptions options = SearchOptions.defaults().evalue(1e-3).iterations(3);
            assertThat(swale.search(List.of(Sequence.of("founder", founder)), database, options))
                    .extracting(hit -> hit.target().id())
                    .isEqualTo(found("-q @founder --iterations 3"));
        }
    }

    @Test
    @Tag("slow")
    void hmmbuildAndBiopythonReadTheAlignments() {
        Programs.require("hmmbuild");
        Programs.requireFile(Path.of("/usr/lib/python3/dist-packages/Bio"));
        int rows = 1 + found("-q @founder --iterations 3").size();
        search("-q @founder --iterations 3 --evalue 1e-3 --outfmt stockholm -o @peer.stockholm");
        search("-q @founder --iterations 3 --evalue 1e-3 --outfmt a3m -o @peer.a2m");
        for (String format : List.of("stockholm", "a2m")) {
            assertThat(Programs.run(
                                    "hmmbuild",
                                    "--amino",
                                    "--hand",
                                    "--informat",
                                    format,
                                    folder.resolve("hmm"),
                                    folder.resolve("peer." + format))
                            .success())
                    .containsPattern("\\n1 +\\S+ +" + rows + " +\\d+ +" + LENGTH + " ");
        }
        String script = """
                import sys
                from Bio import AlignIO, SeqIO
                rows = AlignIO.read(sys.argv[1], 'stockholm')
                for one, other in zip(rows, SeqIO.parse(sys.argv[2], 'fasta')):
                    assert one.id == other.id and str(one.seq).replace('-', '') == str(other.seq).replace('-', '')
                print(len(rows), rows[1].description)
                """;
        assertThat(Programs.run(
                                "/usr/bin/python3",
                                "-c",
                                script,
                                folder.resolve("peer.stockholm"),
                                folder.resolve("peer.a2m"))
                        .success())
                .isEqualTo(rows + " a relative\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -q @founder --iterations 0                      | at least 1
            -q @founder --iterations 2 --include-evalue few | --include-evalue takes a number
            -q @founder --iterations 2 --matrix PAM250      | --iterations needs E-values
            -q @founder --iterations 2 --gap-extend 1.5     | --iterations needs whole
            -q @dna --iterations 2                          | --iterations needs protein queries
            --msa @dna                                      | --msa needs protein queries
            --msa @founder -q @founder                      | one of -q, --pssm and --msa
            -q @dna --outfmt a3m                            | cannot hold a translated query
            -q @all --outfmt a3m                            | name a folder with -o
            -q @founder --thin 90                           | --thin is for
            -q @founder --outfmt a3m --thin 101             | at most 100
            -q @all --save-pssm @none                       | --save-pssm needs a profile
            -q @founder --iterations 2 --save-pssm @founder | is an input
            -q @founder --iterations 2 --save-pssm @none -o @none | a name of its own
            """)
    void contradictionsAreRefused(String command, String message) {
        assertThat(run(command).failure(2)).contains(message);
        assertThat(folder.resolve("none")).doesNotExist();
    }
}
