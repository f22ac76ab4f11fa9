package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.cli.Main;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.backend.cuda.ptx.PtxTarget;
import org.swale.support.Resources;
import org.swale.testing.Programs;

/** The real JCuda and its native library, on a mock of the driver's. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class DriverTest {
    @TempDir
    private static Path folder;

    @BeforeAll
    static void buildTheMock() throws IOException {
        Programs.require("clang-15");
        Path source = Files.writeString(folder.resolve("libcuda.c"), Resources.text("device/backend/cuda/libcuda.c"));
        Programs.run("clang-15", "-shared", "-fPIC", source, "-o", folder.resolve("libcuda.so.1"))
                .success();
        Files.writeString(folder.resolve("pair.fasta"), ">a\nACGTACGT\n");
    }

    private static Programs.Result align(Path libraries, String variable, String value) {
        Path pair = folder.resolve("pair.fasta");
        return Programs.run(
                Map.of("LD_LIBRARY_PATH", libraries.toString(), variable, value),
                Programs.java(Main.class, "align", "-q", pair, "-t", pair, "--match", 1, "--device", "cuda"));
    }

    @Test
    void everyCallReachesTheDriverAndEveryHandleIsGivenBack() {
        Programs.Result result = Programs.run(
                Map.of("LD_LIBRARY_PATH", folder.toString(), "MOCK_CARDS", "75,86"), Programs.java(DriverProbe.class));
        assertThat(result.success().lines())
                .containsExactly(
                        new Card.Facts("Mock card 1", 86, 12_040, "0000:a1:00", "c1".repeat(16), 8L << 30, 46, 99 << 10)
                                .toString(),
                        "[-10, 22, 195, 60011]",
                        "collected true",
                        "OutOfMemory: the NVIDIA driver could not allocate 1073741824 bytes (CUDA_ERROR_OUT_OF_MEMORY)",
                        "DeviceException: the NVIDIA driver could not compile probe (CUDA_ERROR_INVALID_PTX): "
                                + "line 1; fatal: no entry | assembly aborted",
                        "DeviceException: the NVIDIA driver could not find absent (error 500)");
        assertThat(result.err()).isEqualTo("closed with 0 handles live\n");
    }

    @ParameterizedTest
    @CsvSource({
        "MOCK_INIT, 100, the NVIDIA driver shows no card",
        "MOCK_INIT, 803, the NVIDIA driver could not start (error 803)",
        "MOCK_CARDS, 52, 'Mock card 0 is sm_52 with CUDA 12.4, and Swale''s PTX needs sm_60'"
    })
    void aDriverWithNothingUsableGetsOneLine(String variable, String value, String message) {
        assertThat(align(folder, variable, value).failure(1)).contains(message);
    }

    @Test
    void everyMigSliceIsChosen() {
        String listing = Programs.run(
                        Map.of("LD_LIBRARY_PATH", folder.toString(), "MOCK_CARDS", "80,80,80", "MOCK_MIG", "1"),
                        Programs.java(Main.class, "devices"))
                .success();
        assertThat(listing).contains("cuda:2").doesNotContainPattern("cuda:\\d drives the same hardware");
    }

    @Test
    void aBrokenLibraryGetsOneLine(@TempDir Path broken) throws IOException {
        Files.writeString(broken.resolve("libcuda.so.1"), "not a library");
        assertThat(align(broken, "MOCK_CARDS", "90").failure(1)).contains("could not be loaded", "libcuda.so.1");
    }

    @Test
    void noDriverGetsOneLine(@TempDir Path empty) {
        assumeTrue(!Files.exists(Path.of("/proc/driver/nvidia")) && !Files.exists(Path.of("/usr/lib/wsl")));
        assertThat(align(empty, "MOCK_CARDS", "").failure(1)).contains("no NVIDIA driver was found");
    }

    @ParameterizedTest
    @CsvSource({
        "75, 11000, sm_75",
        "87, 12000, sm_86",
        "90, 11080, sm_89",
        "90, 12000, sm_90",
        "103, 13020, sm_100",
        "121, 13010, sm_120",
        "121, 13020, sm_120f",
        "120, 14000, sm_120f",
        "130, 14000, sm_120"
    })
    void theTargetIsTheNewestThatCardAndDriverKnow(int capability, int cuda, String architecture) {
        assertThat(PtxTarget.of(capability, cuda).orElseThrow().architecture()).isEqualTo(architecture);
    }

    @Test
    void aCardThatIsTooOldLeavesTheOthersTheirNumbers() {
        assertThat(CudaBackEnd.devices(List.of(InterpretedCard.of(35), InterpretedCard.of(89))))
                .extracting(device -> device.info().id() + " " + device.info().architecture())
                .containsExactly("cuda:1 sm_89");
    }
}
