package org.swale.device.backend.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.cli.Cli;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.opencl.runtime.ProgramBuilder;
import org.swale.device.kernel.Parameters;
import org.swale.testing.Devices;
import org.swale.testing.Programs;

class KernelBinaryTest {
    @TempDir
    Path folder;

    private Path binary(String file, Parameters parameters) throws IOException {
        OpenClContext device = ((OpenClDevice) Devices.openCl()).context();
        byte[] binary = ProgramBuilder.binary(device.program(new KernelSource(file, parameters)))
                .orElseThrow();
        return Files.write(folder.resolve("kernels.bin"), binary);
    }

    private static Programs.Result align(Object... options) {
        List<Object> arguments = new ArrayList<>(
                List.of("align", "-q", "testdata/queries.fasta", "-t", "testdata/queries.fasta", "--pairing", "cross"));
        arguments.addAll(List.of(options));
        return Cli.swale(arguments.toArray());
    }

    /** With the default parameters in place of the binary's, the host would misread every traceback. */
    @Test
    @Tag("slow")
    void aBinaryRunsWithItsFrozenParameters() throws IOException {
        Path file = binary("systolic.cl", SystolicTest.LONG_CHAIN);
        assertThat(Cli.swale("devices", "--self-test", "--device", "opencl:0", "--kernel-binary", file)
                        .success()
                        .lines())
                .containsExactly(
                        "opencl:0   systolic   scan   ok",
                        "opencl:0   systolic   batch  ok",
                        "opencl:0   systolic   tile   ok");
        assertThat(align("--kernel-binary", file)).isEqualTo(align("--device", "java"));
    }

    @Test
    void whatIsNotASystolicBinaryGetsOneLineAndNoFallBack() throws IOException {
        Path file = folder.resolve("kernels.bin");
        assertThat(align("--kernel-binary", file).failure(1)).endsWith("kernels.bin: no such file or folder");
        for (String content : List.of("", "x", "__kernel void source() {}\n".repeat(9))) {
            Files.writeString(file, content);
            assertThat(align("--kernel-binary", file).failure(1))
                    .endsWith("kernels.bin is not a kernel binary for this device");
        }
        assertThat(align("--kernel-binary", binary("probe.cl", Parameters.NONE)).failure(1))
                .contains("does not hold this release's systolic kernels");
        assertThat(align("--kernel-binary", file, "--device", "java").failure(1))
                .isEqualTo("swale: --kernel-binary needs an OpenCL device: --device names none");
    }
}
