package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.alignment.Alignment;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.io.Sequences;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.testing.Programs;

/** Scores of real proteins, from other aligners with the gap options that docs/moving.md gives for them. */
@Tag("slow")
class PeerScoresTest {
    @TempDir
    static Path folder;

    private static Sequence query;
    private static List<Sequence> targets;
    private static Path queryFile;
    private static Path targetFile;

    /** The query's relatives and some strangers. Peers differ on ambiguity letters, so these have none. */
    @BeforeAll
    static void chooseProteins() throws IOException {
        query = Sequences.read(Path.of("testdata/queries.fasta")).get(0);
        List<Sequence> all = Sequences.read(Path.of("testdata/proteins.fasta.gz"));
        targets = IntStream.range(0, all.size())
                .filter(i -> i < 40 || all.get(i).title().contains("trmD"))
                .mapToObj(i -> Sequence.of("t" + i, all.get(i).letters()))
                .filter(target -> target.letters().matches("[^BJZXUO*]+"))
                .toList();
        queryFile = Files.writeString(folder.resolve("q.fa"), ">q\n" + query.letters() + "\n");
        targetFile = Files.write(
                folder.resolve("t.fa"),
                targets.stream()
                        .map(one -> ">" + one.id() + "\n" + one.letters())
                        .toList());
    }

    private static List<Integer> swale(String mode) {
        return Cli.swale("align", "-q", queryFile, "-t", targetFile, "--mode", mode, "--outfmt", "6 score")
                .success()
                .lines()
                .map(Integer::valueOf)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"water, local", "needle, overlap", "needle -endweight -endopen 12 -endextend 1, global"})
    void embossAgrees(String program, String mode) {
        List<String> command = new ArrayList<>(
                List.of((program + " -gapopen 12 -gapextend 1 -auto -stdout -sprotein1 -sprotein2").split(" ")));
        Programs.require(command.get(0));
        command.addAll(List.of("-asequence", queryFile.toString(), "-bsequence", targetFile.toString()));
        List<Integer> scores = Programs.run(Map.of(), command)
                .success()
                .lines()
                .filter(line -> line.startsWith("# Score: "))
                .map(line -> (int) Double.parseDouble(line.substring("# Score: ".length())))
                .toList();
        assertThat(swale(mode)).isEqualTo(scores).hasSameSizeAs(targets).anyMatch(score -> score > 500);
    }

    @Test
    void ssearchAgrees() {
        Programs.require("ssearch36");
        Matcher row = Pattern.compile("(?s)\n>>(t\\d+)\\b.*?Smith-Waterman score: (\\d+)")
                .matcher(Programs.run(
                                "ssearch36",
                                "-q",
                                "-p",
                                "-s",
                                "BP62",
                                "-f",
                                -11,
                                "-g",
                                -1,
                                "-E",
                                "1000 0",
                                queryFile,
                                targetFile)
                        .success());
        Map<String, Integer> scores = new HashMap<>();
        while (row.find()) {
            scores.put(row.group(1), Integer.valueOf(row.group(2)));
        }
        assertThat(targets.stream().map(target -> scores.get(target.id())).toList())
                .isEqualTo(swale("local"));
    }

    @ParameterizedTest
    @CsvSource({
        "sw, LOCAL, 11, 1",
        "sw, LOCAL, 0, 4",
        "nw, GLOBAL, 11, 1",
        "nw, GLOBAL, 3, 2",
        "sg_dx, SEMI_GLOBAL, 11, 1",
        "sg, OVERLAP, 11, 1"
    })
    void theScalarAlignerAgreesWithParasail(String function, Mode mode, int open, int extend) throws IOException {
        Programs.require("parasail_aligner");
        Path out = folder.resolve("parasail.csv");
        // It takes any standard input that is ready, even an empty one, for a third file.
        Programs.run(
                        "sh",
                        "-c",
                        "exec parasail_aligner \"$@\" <&-",
                        "sh",
                        "-a",
                        function,
                        "-x",
                        "-t",
                        1,
                        "-m",
                        "blosum62",
                        "-o",
                        open + extend,
                        "-e",
                        extend,
                        "-q",
                        queryFile,
                        "-f",
                        targetFile,
                        "-g",
                        out)
                .success();
        List<String> rows = Files.readAllLines(out);
        assertThat(rows).hasSameSizeAs(targets);
        for (String row : rows) {
            String[] fields = row.split(",", -1);
            byte[] target = Alphabet.PROTEIN.encode(
                    targets.get(Integer.parseInt(fields[1])).residues());
            int theirs = Integer.parseInt(fields[4]);
            Alignment ours = ScalarAligner.align(
                    Alphabet.PROTEIN.encode(query.residues()),
                    target,
                    Scoring.blosum62().gaps(open, extend),
                    mode.ends());
            // parasail's overlap cannot be empty, so it may score below 0.
            assertThat(ours.score()).isEqualTo(mode == Mode.OVERLAP ? Math.max(0, theirs) : theirs);
        }
    }
}
