package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.testing.Devices;
import org.swale.testing.Programs;

@Tag("slow")
class BenchCommandTest {
    @TempDir
    Path folder;

    /** Each value by its path, such as {@code /jobs/0/device}. */
    private static Map<String, String> values(String json) throws IOException {
        Map<String, String> values = new HashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            while (parser.nextToken() != null) {
                if (parser.currentToken().isScalarValue()) {
                    values.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
                }
            }
        }
        return values;
    }

    @Test
    void racesThePeersOnTheUsersFilesAndChecksTheirScores() throws IOException {
        Devices.openCl();
        List.of("parasail_aligner", "ssearch36", "blastp").forEach(Programs::require);
        Simulator simulator = new Simulator(Alphabet.PROTEIN, 1);
        Sequence query = simulator.random("", 120);
        StringBuilder targets = new StringBuilder(
                ">near it\n" + simulator.mutate("", query, 0.3, 0.03).letters() + "\n");
        for (int i = 0; i < 150; i++) {
            targets.append(">same id\n" + simulator.random("", 80).letters() + "\n");
        }
        Path picture = folder.resolve("speed.svg");
        Map<String, String> json = values(Cli.swale(
                        "bench",
                        "--device",
                        "opencl:0",
                        "--rounds",
                        1,
                        "--peers",
                        "--json",
                        "--plot",
                        picture,
                        "-q",
                        Files.writeString(folder.resolve("my query.fa"), ">q\n" + query.letters() + "\n"),
                        "-d",
                        Files.writeString(folder.resolve("db.fa"), targets))
                .success());
        assertThat(json)
                .containsEntry("/jobs/0/queryLength", "120")
                .containsEntry("/jobs/0/prunedCells", "0")
                .containsEntry("/jobs/0/peers/0/peer", "parasail_aligner")
                .containsEntry("/jobs/0/peers/0/scores", "same")
                .containsEntry("/jobs/0/peers/1/peer", "ssearch36")
                .containsEntry("/jobs/0/peers/1/scores", "same")
                .containsEntry("/jobs/0/peers/2/scores", "heuristic");
        assertThat(Double.parseDouble(json.get("/jobs/0/shareOfPeak"))).isPositive();
        assertThat(Long.parseLong(json.get("/jobs/0/peakMemoryBytes"))).isGreaterThan(10 << 20);
        assertThat(Files.readString(picture)).contains("Query length", "ssearch36, whole job");
    }

    @Test
    void tellsPrunedCellsApartFromComputedOnes() {
        Devices.openCl();
        String table = Cli.swale("bench", "--device", "opencl:0", "--shape", "tile", "--scale", 0.05, "--rounds", 1)
                .success();
        assertThat(table).containsPattern("long-related +\\d+ x \\d+ +opencl:0 +[\\d.]+ +[1-9]\\d% ");
    }

    @Test
    void aStoppedRunPrintsWhatItHasAndLeavesNoFile() throws Exception {
        Path result = folder.resolve("result.json");
        Path printed = folder.resolve("printed.json");
        Process bench = new ProcessBuilder(Programs.java(
                        Main.class,
                        "bench",
                        "--device",
                        "java",
                        "--shape",
                        "scan",
                        "--scale",
                        0.001,
                        "--rounds",
                        1,
                        "--json",
                        "-o",
                        result))
                .redirectOutput(printed.toFile())
                .start();
        try (BufferedReader notes = bench.errorReader()) {
            assertThat(notes.lines().filter(note -> note.contains("(2 of")).findFirst())
                    .isPresent();
            bench.toHandle().destroy();
            assertThat(bench.waitFor()).isNotZero();
        } finally {
            bench.destroyForcibly();
        }
        assertThat(values(Files.readString(printed)))
                .containsEntry("/complete", "false")
                .containsEntry("/jobs/0/device", "java");
        assertThat(result).doesNotExist();
    }

    @Test
    void refusesOptionsThatMakeNoSense() {
        assertThat(Cli.swale("bench", "-q", "a.fa").failure(2)).contains("either -d or -t");
        assertThat(Cli.swale("bench", "--grid", "--peers").failure(2)).contains("--grid");
        assertThat(Cli.swale("bench", "--scale", "NaN").failure(2)).contains("--scale");
        assertThat(Cli.swale("bench", "--plot", "speed.gif").failure(2)).contains(".png or .svg");
        assertThat(Cli.swale("bench", "--plot", "speed.png", "--shape", "tile").failure(2))
                .contains("--plot");
        assertThat(Cli.swale("bench", "--device", "java", "-q", "-", "-d", "a.fa")
                        .failure(1))
                .contains("needs a file");
        assertThat(Cli.swale("autotune", "--budget", "0").failure(2)).contains("--budget");
        assertThat(Cli.swale("autotune", "--shape", "square").failure(2)).contains("scan, batch or tile");
        assertThat(Cli.swale("autotune", "-q", "a.fa").failure(2)).contains("both -q and -d");
        assertThat(Cli.swale("autotune", "-q", "absent.fa", "-d", "b.fa").failure(1))
                .contains("absent.fa");
    }
}
