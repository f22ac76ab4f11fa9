package org.swale.device.backend.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.testing.Programs;

/** Compiles the branches that only a vendor's runtime would, with Clang for that vendor's target. */
@Tag("slow")
class VendorCompileTest {
    private static final String CLANG = "clang-15";
    private static final Map<String, List<String>> TARGETS = Map.of(
            "nvptx64",
                    List.of(
                            "--target=nvptx64-nvidia-nvcl",
                            "-march=sm_75",
                            "-Xclang",
                            "-target-feature",
                            "-Xclang",
                            "+ptx63"),
            "amdgcn", List.of("--target=amdgcn-amd-amdhsa", "-mcpu=gfx90a", "-nogpulib"),
            "spir64", List.of("--target=spir64", "-emit-llvm"));

    private static final List<KernelVariant> DEFAULTS = List.of(
            new KernelVariant(KernelVariant.Function.BOUND, CellType.S16X2, new TeamShape(16, 16)),
            new KernelVariant(KernelVariant.Function.GAPLESS, CellType.S16X2, new TeamShape(16, 16)),
            new KernelVariant(KernelVariant.Function.MOVES, CellType.S32, new TeamShape(16, 16)),
            new KernelVariant(KernelVariant.Function.TILE, CellType.S32, new TeamShape(16, 16)));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"amdgcn, khr, _Z17sub_group_shuffleij", "spir64, intel, _Z23intel_sub_group_shuffleij"})
    void eachVendorsExchangeCompilesToItsShuffle(String target, String exchange, String shuffle) throws IOException {
        Parameters parameters = Parameters.parse("group=256").with("exchange", exchange);
        for (KernelVariant variant : DEFAULTS) {
            assertThat(compile(target, OpenClWavefront.source(variant, parameters)))
                    .contains(shuffle);
        }
    }

    @Test
    void rowsStayInRegistersOnAmd() throws IOException {
        for (KernelVariant variant : DEFAULTS) {
            assertThat(optimised("amdgcn", variant, "amd"))
                    .contains("ds_bpermute_b32", "ScratchSize: 0")
                    .doesNotContain("s_swappc")
                    .doesNotContainPattern("ScratchSize: [1-9]");
        }
    }

    @Test
    void nvidiasAssemblerTakesTheInlineShuffleAndSpillsNothing() throws IOException {
        Programs.require("ptxas");
        for (KernelVariant variant : DEFAULTS) {
            String ptx = optimised("nvptx64", variant, "ptx");
            // 4127 is the control word for segments of 16 lanes.
            assertThat(ptx).containsPattern("shfl.sync.idx.b32 .*, 4127, -1;");
            Path file = Files.writeString(folder.resolve("kernel.ptx"), ptx);
            Programs.Result result = Programs.run("ptxas", "-v", "-arch=sm_80", "-o", folder.resolve("cubin"), file);
            assertThat(result.success() + result.err())
                    .contains(" 0 bytes stack frame")
                    .doesNotContainPattern("[1-9]\\d* bytes (stack|spill)");
        }
    }

    private String optimised(String target, KernelVariant variant, String exchange) throws IOException {
        KernelSource source =
                OpenClWavefront.source(variant, Parameters.parse("group=256").with("exchange", exchange));
        return compile(target, source, "-O2", "-include", "src/test/resources/org/swale/opencl/builtins.h");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nvptx64", "amdgcn", "spir64"})
    void everyKernelIsPlainOpenCl12(String target) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(Path.of("opencl"), "*.cl")) {
            for (Path file : files) {
                KernelSource source = new KernelSource(file.getFileName().toString(), Parameters.parse("plain=1"));
                assertThat(compile(target, source, "-emit-llvm")).as("%s", file).contains("!kernel_arg_type");
            }
        }
    }

    @Test
    void theExchangeFollowsTheDevicesExtensions() {
        assertThat(OpenClWavefront.exchanges("cl_khr_fp64  cl_nv_device_attribute_query"))
                .containsExactly("ptx", "barrier");
        assertThat(OpenClWavefront.exchanges("cl_khr_subgroup_shuffle cl_intel_subgroups"))
                .containsExactly("intel", "barrier");
        assertThat(OpenClWavefront.exchanges("cl_khr_subgroups cl_khr_subgroup_shuffle"))
                .containsExactly("khr", "barrier");
        String rocm = "cl_khr_fp64 cl_khr_fp16 cl_amd_device_attribute_query cl_amd_media_ops cl_amd_media_ops2 "
                + "cl_khr_subgroups cl_khr_depth_images cl_amd_copy_buffer_p2p cl_amd_assembly_program ";
        assertThat(OpenClWavefront.exchanges(rocm)).containsExactly("amd", "barrier");
        assertThat(OpenClWavefront.exchanges("cl_khr_subgroups cl_khr_subgroup_shuffle_relative"))
                .containsExactly("barrier");
    }

    private String compile(String target, KernelSource source, String... flags) throws IOException {
        Programs.require(CLANG);
        Path file = Files.writeString(folder.resolve(source.file()), source.text());
        List<String> command = new ArrayList<>(List.of(CLANG, "-S", "-o", "-", "-O0", file.toString()));
        command.addAll(List.of(flags));
        command.addAll(TARGETS.get(target));
        command.add(source.needsSubGroups() ? "-cl-std=CL2.0" : "-cl-std=CL1.2");
        command.add("-Dcl_khr_subgroup_shuffle");
        if (source.text().contains("#define EXCHANGE_BY INTEL")) {
            // Only the full header declares Intel's functions.
            command.addAll(List.of("-cl-no-stdinc", "-include", "opencl-c.h", "-Dcl_intel_subgroups"));
        }
        return Programs.run(Map.of(), command).success();
    }
}
