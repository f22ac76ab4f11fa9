package org.swale.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Parameters;
import org.swale.scoring.Scoring;
import org.swale.tuning.KernelConfiguration;

class ResultsTest {
    private static final DeviceInfo CARD =
            new DeviceInfo("opencl:0", DeviceInfo.Kind.GPU, "<b>\"odd\" & card\u0001", "", "", "1.0", "", 0);
    private static final KernelSpeed KERNEL = new KernelSpeed(
            new KernelConfiguration(Family.LANES, Parameters.NONE),
            CellType.S8,
            Spread.of(List.of(90.0, 100.0, 130.0)),
            400);

    @TempDir
    Path folder;

    @Test
    void prunedCellsDoNotCountAsSpeed() {
        Workload.Input side = new Workload.Input("a.fa", 1, 100_000);
        Workload job = new Workload("pair", Shape.TILE, side, side, 10_000_000_000L, Scoring.dna(), cells -> null);
        Measurement.Race race = new Measurement.Race(
                Peer.PARASAIL, Spread.of(List.of(6.0)), Spread.of(List.of(3.0)), Measurement.Verdict.DIFFERENT);
        Measurement one = new Measurement(
                job, "opencl:0", Spread.of(List.of(2.0)), 8_000_000_000L, 300 << 20, KERNEL, List.of(race));
        Results results = new Results(List.of(CARD), 2, List.of(one), List.of(), true);
        assertThat(TextResults.of(results).replaceAll(" +", " "))
                .contains("pair 100000 x 100000 opencl:0 10.0 80% 2.00 1.00 100 +-20% 25% 300", "6.00 3.00 DIFFERENT");
        assertThat(JsonResults.of(results)).contains("\"computedCells\" : 2000000000", "\\\"odd\\\" & card\\u0001");
        assertThat(results.dissenters()).containsExactly(Peer.PARASAIL);
    }

    @Test
    void theHeatMapIsWellFormedWhateverADeviceIsCalled() throws Exception {
        Results results = new Results(
                List.of(CARD), 2, List.of(), List.of(new LengthGrid.Square("opencl:0", 64, 128, KERNEL)), true);
        Path file = folder.resolve("grid.svg");
        Charts.write(results, file);
        String text = javax.xml.parsers.DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getDocumentElement()
                .getTextContent();
        assertThat(text).contains("<b>\"odd\" & card", "Target length, on opencl:0", "100");
        assertThat(TextResults.of(results)).containsPattern("\n +64 +100 \\+-20%\n");
    }

    @Test
    void scoresAgreeOnlyIfEachQuerysBestAreTheSame() {
        BiFunction<Integer, Integer, Scores> scores = (lowest, highest) -> {
            Scores made = new Scores();
            IntStream.rangeClosed(lowest, highest).forEach(score -> made.add("q", score));
            return made;
        };
        assertThat(scores.apply(1, 200).agreesWith(scores.apply(101, 200))).isTrue();
        assertThat(scores.apply(1, 200).agreesWith(scores.apply(102, 200))).isFalse();
        assertThat(scores.apply(1, 200).agreesWith(scores.apply(1, 201))).isFalse();
        assertThat(new Scores().agreesWith(scores.apply(1, 1))).isFalse();
    }
}
