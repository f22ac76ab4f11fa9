package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Recurrence;
import org.swale.device.Shape;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;
import org.swale.testing.Devices;
import org.swale.testing.Programs;

class GapModelCommandTest {
    private static final String LEFT = "ACGTTGCAAGCTTAGGCATC";
    private static final String RIGHT = "GATCCTAGGTACCATGCAAG";

    @TempDir
    Path folder;

    private Programs.Result align(String query, String target, String options) throws IOException {
        List<Object> command = new ArrayList<>(List.of(
                "align",
                "-q",
                Files.writeString(folder.resolve("q.fa"), ">q\n" + query),
                "-t",
                Files.writeString(folder.resolve("t.fa"), ">t\n" + target),
                "--alphabet",
                "dna",
                "--outfmt",
                "6 score cigar"));
        Path table = Files.writeString(folder.resolve("gaps"), "9\n9\n1\n2\n");
        command.addAll(List.of(options.replace("TABLE", table.toString()).split(" ")));
        return Cli.swale(command.toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--mode global | -5 20=40D20=",
                "--gap-open2 10 --gap-extend2 0 | 70 20=40D20=",
                "--gap-log | 62 20=40D20=",
                "--gap-log-affine 3 --gap-extend 0 | 64 20=40D20=",
                "--gap-log --device opencl | 62 20=40D20=",
                "--gap-log --device java --threads 1 --strand both | 62 20=40D20=",
                "--gap-table TABLE --mode global --gaps right | 42 20=40D20="
            })
    void eachModelPricesALongGap(String options, String row) throws IOException {
        Devices.openCl();
        Programs.Result result = align(LEFT + RIGHT, LEFT + "N".repeat(40) + RIGHT, options);
        assertThat(result.success()).isEqualTo(row.replace(' ', '\t') + "\n");
        assertThat(result.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--gap-open2 3 | give both",
                "--gap-log --gap-table TABLE | only one of",
                "--gap-table TABLE --gap-open 3 | contradicts --gap-open",
                "--gap-log --gap-log-affine 2 | only one of",
                "--gap-log-affine -0.5 | between 0 and",
                "--gap-log-affine NaN | between 0 and",
                "--gap-log --band 3 | need affine gap costs",
                "--gap-log --alignments 2 | does not work with --gap-log",
                "--gap-log --kernel lanes | contradicts --kernel",
                "--gap-open2 -3 --gap-extend2 1 | between 0 and"
            })
    void refusesContradictions(String options, String message) throws IOException {
        assertThat(align(LEFT, RIGHT, options).failure(2)).contains(message);
    }

    @Test
    void namesAPairThatIsTooLong() throws IOException {
        assertThat(align(LEFT.repeat(500), RIGHT.repeat(500), "--gap-log").failure(1))
                .contains("q against t", "too long for logarithmic gap costs");
    }

    @Test
    @Tag("slow")
    void theLibraryRunsOnTheDeviceThatItIsGiven() {
        Devices.openCl();
        for (String device : List.of("java", "opencl:0")) {
            try (Swale swale = Swale.open(Settings.defaults().devices(device))) {
                AlignOptions options = AlignOptions.defaults()
                        .gapModel(GapModel.table(9, 9, 1, 9))
                        .gaps(AlignOptions.Gaps.RIGHT);
                Alignment found = swale.align(
                        Sequence.of("q", LEFT + RIGHT), Sequence.of("t", LEFT + "GAA" + RIGHT), Scoring.dna(), options);
                assertThat(found.cigar()).isEqualTo("22=3D18=");
                assertThat(found.score()).isEqualTo(79);
                assertThat(tableDevice(swale, 0)).isEqualTo(device);
            }
        }
        try (Swale swale = Swale.open()) {
            assertThat(tableDevice(swale, 1000)).isEqualTo("java");
            assertThat(tableDevice(swale, 1L << 40)).startsWith("opencl");
        }
    }

    private static String tableDevice(Swale swale, long cells) {
        Recurrence table = Recurrence.of(GapModel.table(9, 9, 1, 9));
        return swale.engine()
                .scheduler(Shape.BATCH, table, cells)
                .devices()
                .get(0)
                .info()
                .id();
    }
}
