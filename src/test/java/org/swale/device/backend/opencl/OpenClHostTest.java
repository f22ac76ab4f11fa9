package org.swale.device.backend.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.cli.Main;
import org.swale.testing.Devices;
import org.swale.testing.Programs;

class OpenClHostTest {
    private static final String HEALTHY = "kernel 42\nhandlers true\nfaults 2\noverflow true\nproperties true\n";

    @TempDir
    static Path home;

    private static Programs.Result cold;

    @BeforeAll
    static void fillTheCache() {
        Devices.openCl();
        cold = probe("", Map.of());
    }

    private static Programs.Result probe(String macros, Map<String, String> more) {
        Map<String, String> environment = new HashMap<>(Map.of("XDG_CACHE_HOME", home.toString()));
        environment.putAll(more);
        return Programs.run(environment, Programs.java(HostProbe.class, macros));
    }

    private static List<Path> cachedFiles() throws IOException {
        try (Stream<Path> files = Files.walk(home)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    @Test
    void loadingAndCompilingLeaveTheJvmsSignalsAlone() {
        assertThat(cold).isEqualTo(new Programs.Result(0, HEALTHY, ""));
    }

    @Test
    @Tag("slow")
    void queuesMayOverlapWithAnyGridsAndTheirCopiesStartNoThread() {
        assertThat(Programs.run(Map.of("POCL_MAX_PTHREAD_COUNT", "4"), Programs.java(QueueProbe.class)))
                .isEqualTo(new Programs.Result(0, "0\n", ""));
    }

    @Test
    void anotherThreadMayFaultWhileTheRuntimeLoadsAndCompiles(@TempDir Path cache) {
        Programs.Result result = Programs.run(
                Map.of("XDG_CACHE_HOME", cache.toString()), Programs.java(HostProbe.class, "", "bystander"));
        assertThat(result).isEqualTo(new Programs.Result(0, HEALTHY, ""));
    }

    @Test
    void aSecondStartRewritesNothingAndLeavesNothingBehind() throws IOException {
        List<Path> files = cachedFiles();
        FileTime longAgo = FileTime.fromMillis(1_000_000);
        for (Path file : files) {
            Files.setLastModifiedTime(file, longAgo);
        }
        // The user's own wish for PoCL's handler does not cost the JVM its own.
        assertThat(probe("", Map.of("POCL_SIGFPE_HANDLER", "1")).success()).isEqualTo(HEALTHY);
        assertThat(cachedFiles()).containsExactlyInAnyOrderElementsOf(files);
        assertThat(files).anyMatch(file -> file.getFileName().toString().startsWith("probe.cl"));
        for (Path file : files) {
            assertThat(Files.getLastModifiedTime(file)).as("%s", file).isEqualTo(longAgo);
        }
    }

    @Test
    void everyDamagedCacheFileIsReplaced() throws IOException {
        Map<Path, byte[]> damaged = new HashMap<>();
        for (Path file : cachedFiles()) {
            byte[] content = Files.readAllBytes(file);
            damaged.put(file, Arrays.copyOf(content, content.length * 2 / 3));
            Files.write(file, damaged.get(file));
        }
        assertThat(probe("", Map.of())).isEqualTo(new Programs.Result(0, HEALTHY, ""));
        assertThat(damaged)
                .isNotEmpty()
                .allSatisfy(
                        (file, content) -> assertThat(file.toFile().length()).isGreaterThan(content.length));
    }

    @Test
    @Tag("slow")
    void aCacheThatCannotBeWrittenHasAStandInOrIsDoneWithout(@TempDir Path folder) throws IOException {
        String notAFolder = Files.createFile(folder.resolve("file")).toString();
        for (String temporary : List.of(notAFolder, folder.toString())) {
            assertThat(probe("", Map.of("XDG_CACHE_HOME", notAFolder, "TMPDIR", temporary)))
                    .isEqualTo(new Programs.Result(0, HEALTHY, ""));
        }
        assertThat(folder).isDirectoryRecursivelyContaining("glob:**/swale-*/kernels/probe.cl*");
    }

    @Test
    void aFailedBuildIsOneLineWithTheCause() {
        assertThat(probe("broken=1", Map.of()).err())
                .isEqualTo("probe.cl did not build: this source is meant to fail\n");
    }

    @Test
    void aCompilerThatCrashesIsOneLine(@TempDir Path cache) {
        Programs.Result result = Programs.run(
                Map.of("XDG_CACHE_HOME", cache.toString()), Programs.java(HostProbe.class, "crash=1", "trials"));
        assertThat(result.success()).isEmpty();
        assertThat(result.err()).matches("the compiler of probe.cl crashed in a trial run \\(.+\\)\n");
        assertThat(cache.resolve("swale/work")).isEmptyDirectory();
    }

    @Test
    void runtimesThatCrashOrDoNotLoadAreNamedAndTheOthersStillWork(@TempDir Path vendors) throws IOException {
        Programs.require("clang-15");
        Path source = Files.writeString(
                vendors.resolve("crash.c"),
                "__attribute__((constructor)) static void crash(void) { *(volatile int *)0 = 1; }");
        Path crashing = vendors.resolve("libcrash.so");
        Programs.run("clang-15", "-shared", "-nostdlib", "-fPIC", "-o", crashing, source)
                .success();
        Files.writeString(vendors.resolve("crash.icd"), crashing + "\n");
        Files.writeString(vendors.resolve("gone.icd"), "libgone.so\n");
        Files.copy(Path.of("/etc/OpenCL/vendors/pocl.icd"), vendors.resolve("pocl.icd"));
        Map<String, String> environment = Map.of(
                "OCL_ICD_VENDORS",
                vendors.toString(),
                "XDG_CACHE_HOME",
                vendors.resolve("cache").toString());
        Programs.Result result = Programs.run(environment, Programs.java(Main.class, "devices"));
        assertThat(result.success())
                .startsWith("opencl:0   used")
                .contains("crash.icd: the runtime crashed in a trial run (in libcrash.so)")
                .contains("gone.icd: libgone.so: cannot open shared object file");
        assertThat(result.err()).isEmpty();
    }

    @Test
    void noLoaderLibraryIsOneLineOfAdvice(@TempDir Path libraries) throws IOException {
        // Empty files come first on the search path, and fail to load as a missing library does.
        Files.createFile(libraries.resolve("libOpenCL.so"));
        Files.createFile(libraries.resolve("libOpenCL.so.1"));
        Programs.Result result = probe("", Map.of("LD_LIBRARY_PATH", libraries.toString()));
        assertThat(result.out()).isEmpty();
        assertThat(result.err().lines())
                .singleElement()
                .asString()
                .contains("no OpenCL runtime", "apt install pocl-opencl-icd ocl-icd-libopencl1");
    }

    @Test
    void noRuntimeIsOneLineOfAdvice(@TempDir Path noVendors) {
        assertThat(probe("", Map.of("OCL_ICD_VENDORS", noVendors.toString()))
                        .err()
                        .lines())
                .singleElement()
                .asString()
                .contains("no OpenCL device", "apt install pocl-opencl-icd ocl-icd-libopencl1");
    }
}
