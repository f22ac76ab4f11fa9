package org.swale.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.cli.Cli;
import org.swale.support.Listener;
import org.swale.testing.Programs;

class HardwareReportTest {
    @TempDir
    Path folder;

    private String report(int failures, String... scripts) throws IOException {
        Path file = folder.resolve("report.txt");
        List<HardwareReport.Step> steps = Stream.of(scripts)
                .map(script -> new HardwareReport.Step("step", List.of(script, file.toString())))
                .toList();
        assertThat(new HardwareReport(file, Duration.ofSeconds(2), Listener.SILENT).write(List.of("sh", "-c"), steps))
                .isEqualTo(failures);
        return Files.readString(file);
    }

    @Test
    void stepsThatCrashOrHangAreReportedAndTheRestRun() throws IOException {
        assertThat(report(2, "echo dying >&2; kill -KILL $$", "echo stuck; sleep 600", "echo sound"))
                .startsWith("Swale hardware report, format 1\n")
                .containsSubsequence("dying", "FAILED with status 137", "stuck", "FAILED to end", "sound", "Passed")
                .doesNotContain("did not end");
    }

    @Test
    void theFileIsThereWhileAStepRuns() throws IOException {
        report(0, "echo first", "cp \"$0\" \"$0.meanwhile\"");
        assertThat(Files.readString(folder.resolve("report.txt.meanwhile")))
                .contains("first")
                .endsWith("This step began, but did not end.\n");
    }

    @Test
    void foldersAreLeftOutAndDevicesNamesAreNot() throws IOException {
        String home = System.getProperty("user.home");
        assertThat(report(
                        0,
                        "echo in " + home + " at $PWD/x.cl, [/data/alice/lib.so+0x10] $XDG_CACHE_HOME/swale/tuning",
                        "echo RTX 5090/PCIe/SSE2 a / b"))
                .contains("in .../- at .../x.cl, [.../lib.so+0x10] .../tuning", "RTX 5090/PCIe/SSE2 a / b");
    }

    @Test
    void aFileThatCannotBeWrittenIsRefusedBeforeAnyStep() {
        assertThat(Cli.swale(
                                "devices",
                                "--report",
                                folder.resolve("missing/report.txt").toString())
                        .failure(1))
                .contains("report.txt");
    }

    /** Each step gets as far as asking for the device, so its other arguments are sound. */
    @Test
    @Tag("slow")
    void theCommandRunsEveryStepAndFailsIfOneDoes() throws IOException {
        Path file = folder.resolve("report.txt");
        Programs.Result result =
                Cli.swale("devices", "--report", file.toString(), "--device", "java", "--kernel", "systolic");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("steps failed. Please send " + file);
        assertThat(Files.readString(file))
                .containsSubsequence(
                        "## swale devices\n", "--self-test", "no such kernel", "autotune", "scan", "batch", "tile")
                .doesNotContain("status 2");
    }
}
