package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.testing.Programs;

/** {@code swale kernel}. */
class KernelCommandTest {
    private static Programs.Result kernel(String options) {
        return Cli.swale((Object[]) ("kernel " + options).split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "'', sm_90, scan_s16x2_k32_p32",
        "--arch sm_75, sm_75, scan_half2_k32_p16",
        "--arch sm_103 --cell F32 -k 12 -p 4, sm_100, scan_f32_k12_p4",
        "--arch sm_80 --kernel wavefront --pass bounds, sm_80, bound_half2_k32_p32",
        "--cell s8x4 -k 4 -p 32, sm_90, scan_s8x4_k4_p32",
        "--shape batch, sm_90, batch_s16x2_k16_p16",
        "--shape batch --pass moves --set k=8, sm_90, moves_s16x2_k8_p16",
        "--shape batch --pass walk, sm_90, walk_s16x2_k16_p16",
        "--shape tile --arch sm_80, sm_80, tile_half2_k16_p16",
        "--shape tile --cell s32 --arch sm_120, sm_120, tile_s32_k16_p16"
    })
    @Tag("slow")
    void printsPtxThatAssemblesAsItStands(String options, String target, String entry, @TempDir Path folder)
            throws IOException {
        String ptx = kernel("--target ptx " + options).success();
        assertThat(ptx)
                .contains(".target " + target + "\n", ".entry " + entry + "(")
                .doesNotContain("#", "${");
        Programs.require("ptxas");
        Path file = Files.writeString(folder.resolve("kernel.ptx"), ptx);
        Programs.run("ptxas", "-arch=" + target, file, "-o", folder.resolve("kernel.cubin"))
                .success();
    }

    /** This needs a newer ptxas than the others, so bin/test-runtimes assembles it. */
    @Test
    void sm120fStartsInQuadBytes() {
        assertThat(kernel("--target ptx --arch sm_120f --pass bounds").success())
                .contains(".target sm_120f\n", ".entry bound_s8x4_k32_p16(", "add.sat.s8x4");
        assertThat(kernel("--target ptx --arch sm_120 --pass bounds").success())
                .contains(".entry bound_s16x2_k32_p16(")
                .doesNotContain("s8x4");
    }

    @ParameterizedTest
    @CsvSource({
        "--arch avx2 -k 6, LANES 32, COLUMNS 6",
        "--kernel lanes --shape batch --arch neon --cell s16, VECTOR_BYTES 16, CELL_BITS 16",
        "--kernel lanes --shape tile --arch avx512 --cell s32, LANES 16, CELL_BITS 32",
        "-k 8 -p 4, K 8, CELL S16X2",
        "--kernel wavefront --pass bounds --cell s32, SQUARES 1, EXCHANGE_BY BARRIER",
        "--kernel wavefront --shape batch --pass moves, MOVES 1, P 16",
        "--kernel wavefront --shape tile -p 8, P 8, K 16",
        "--kernel systolic -p 64 --cell s32, P 64, CELL_BITS 32"
    })
    void printsOpenClThatCompilesAsItStands(String options, String one, String other, @TempDir Path folder)
            throws IOException {
        Path file = folder.resolve("kernel.cl");
        assertThat(kernel("--target opencl -o " + file + " " + options).success())
                .isEmpty();
        assertThat(Files.readString(file).lines().takeWhile(line -> line.startsWith("#define")))
                .contains("#define " + one, "#define " + other);
        Programs.require("clang-15");
        Programs.run("clang-15", "-target", "spir64", "-cl-std=CL1.2", "-fsyntax-only", file)
                .success();
    }

    @Test
    void theExchangeFollowsTheArchitectureOrASetting() {
        assertThat(kernel("--target opencl --arch sm_86").success())
                .contains("#define EXCHANGE_BY PTX\n", "#define K 32\n");
        assertThat(kernel("--target opencl --kernel wavefront --set exchange=khr,group=64")
                        .success())
                .contains("#define EXCHANGE_BY KHR\n", "#define GROUP 64\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --shape scan                                 | --target
            --target metal                               | Give one of ptx, opencl.
            --target ptx --kernel lanes                  | only the wavefront kernels have a PTX form
            --target ptx --shape cube                    | Give one of scan, batch, tile.
            --target ptx --arch sm_52                    | Give sm_60 or a later one
            --target ptx --arch sm_80 --cell s16x2       | no s16x2 cells on sm_80. It has half2, s32, f32, s8x4.
            --target ptx --shape tile --cell f32         | no f32 cells on sm_90. It has s16x2, s32, half2.
            --target ptx --pass walk                     | belongs to --shape batch
            --target ptx -k 6                            | does not take k=6. Usual values are k=
            --target ptx -k 400000                       | does not take k=400000
            --target ptx -p 64                           | does not take p=64
            --target ptx -p -4                           | must be positive
            --target ptx --set k=8;ret                   | --set takes NAME=VALUE
            --target opencl --set columns=many           | does not take columns=many
            --target opencl --kernel lanes --arch sm_90  | Give avx512, avx2, neon or generic.
            --target opencl -p 8 --arch avx2             | Give generic, or
            --target opencl --kernel systolic -k 8       | does not take k=8
            --target opencl --kernel systolic --arch x   | Leave out --arch.
            """)
    void refusesWhatNoKernelMatches(String options, String complaint) {
        assertThat(kernel(options).failure(2)).contains(complaint);
    }
}
