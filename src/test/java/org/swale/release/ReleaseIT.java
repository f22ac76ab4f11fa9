package org.swale.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.testing.Programs;

class ReleaseIT {
    @TempDir
    Path folder;

    private static void assertCleanSearch(Programs.Result result) {
        assertThat(result.success()).isNotEmpty().isEqualTo(Release.hits());
        assertThat(result.err()).isEmpty();
    }

    private static List<String> names(Path folder) {
        return List.of(folder.toFile().list());
    }

    @Test
    void theTarballHasOneFolderWithAllThatAUserNeeds() throws IOException {
        assertThat(names(Release.SCRATCH)).containsExactly("swale-" + Release.VERSION);
        assertThat(Release.LAUNCHER).isExecutable();
        assertThat(Release.ROOT.resolve("bin/swale.cmd")).content().contains("jvm.options", "\r\n");
        assertThat(Release.ROOT.resolve("LICENSE")).content().contains("Apache License");
        List<String> jars = names(Release.ROOT.resolve("lib"));
        assertThat(jars).contains("swale.jar").noneMatch(jar -> jar.matches(".*(spark|hadoop|junit|scala).*"));
        assertThat(jars).anyMatch(jar -> jar.matches("jcuda-natives.*linux.*"));
        assertThat(jars).anyMatch(jar -> jar.matches("jcuda-natives.*windows.*"));
        String licences = Files.readString(Release.ROOT.resolve("licenses/README.md"));
        assertThat(jars)
                .filteredOn(jar -> !jar.equals("swale.jar"))
                .allSatisfy(jar -> assertThat(licences).contains("`" + jar.replaceFirst("-\\d.*", "") + "`"));
    }

    @Test
    void theLibraryHasItsSourcesAndTheJavadocOfItsPublicPart() throws IOException {
        try (ZipFile sources = new ZipFile("target/swale-" + Release.VERSION + "-sources.jar");
                ZipFile javadoc = new ZipFile("target/swale-" + Release.VERSION + "-javadoc.jar")) {
            assertThat(sources.getEntry("org/swale/Swale.java")).isNotNull();
            assertThat(javadoc.getEntry("org/swale/Swale.html")).isNotNull();
            assertThat(javadoc.stream().map(ZipEntry::getName)).noneMatch(name -> name.startsWith("org/swale/device"));
        }
    }

    @Test
    void theManPageAndTheCompletionKnowTheOptions() {
        Programs.require("groff");
        Programs.Result page = Release.shell(Release.ROOT, "groff -man -ww -Tascii -P-cbou share/man/man1/swale.1");
        assertThat(page.success()).contains("swale makedb", "--gap-open N", "EXIT STATUS");
        assertThat(page.err()).isEmpty();
        String complete = "set +e; . share/bash-completion/completions/swale; COMP_LINE='swale search --gap-o';"
                + " COMP_WORDS=($COMP_LINE); COMP_CWORD=2; _complete_swale; echo \"${COMPREPLY[@]}\"";
        assertThat(Release.shell(Release.ROOT, complete).success()).isEqualTo("--gap-open\n");
    }

    /** The JDK of the tests, and the newest that is installed. */
    static Stream<Path> jdks() throws IOException {
        TreeMap<Integer, Path> installed = new TreeMap<>();
        for (File jdk : Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0])) {
            Path release = jdk.toPath().resolve("release");
            Matcher version = Pattern.compile("JAVA_VERSION=\"(\\d+)")
                    .matcher(Files.exists(release) ? Files.readString(release) : "");
            if (version.find()) {
                installed.put(Integer.valueOf(version.group(1)), jdk.toPath());
            }
        }
        installed.put(Runtime.version().feature(), Path.of(System.getProperty("java.home")));
        return Stream.of(
                        Path.of(System.getProperty("java.home")),
                        installed.lastEntry().getValue())
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void theSearchRunsWithoutAWarningOnEachJdk(Path jdk) {
        for (String device : List.of("opencl", "java")) {
            assertCleanSearch(Release.shell(
                    Release.ROOT,
                    Map.of("JAVA_HOME", jdk.toString()),
                    "bin/swale" + Release.SEARCH + " --device " + device));
        }
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void aFlagThatTheJdkHasDroppedNeitherStopsItNorMakesItWarn(Path jdk) {
        // Deprecated in Java 17, obsolete in Java 25, and unknown to all.
        String flags = "-XX:-UseBiasedLocking -XX:+UseLinuxPosixThreadCPUClocks -XX:DroppedLongAgo=8m";
        assertCleanSearch(Release.shell(
                Release.ROOT,
                Map.of("JAVA_HOME", jdk.toString(), "SWALE_JAVA_OPTS", flags),
                "bin/swale" + Release.SEARCH + " --device java"));
    }

    @Test
    void underAHomeThatCannotBeWrittenTheCachesGoToTheTemporaryFolder() throws IOException {
        // Permissions do not stop root, but nobody can make a folder inside a file.
        String home = Files.createFile(folder.resolve("home")).toString();
        assertCleanSearch(Release.shell(
                Release.ROOT,
                Map.of("HOME", home, "TMPDIR", folder.toString(), "SWALE_JAVA_OPTS", "-Duser.home=" + home),
                "unset XDG_CACHE_HOME; swale" + Release.SEARCH + " --device opencl"));
        assertThat(folder)
                .isDirectoryRecursivelyContaining("glob:**/swale-*/classes/*.jsa")
                .isDirectoryRecursivelyContaining("glob:**/swale-*/kernels/lanes_scan.cl*");
    }

    @Test
    void withNoOpenClTheSearchRunsAndSaysAtMostOneLine() {
        Programs.Result result =
                Release.shell(Release.ROOT, Map.of("OCL_ICD_VENDORS", folder.toString()), "swale" + Release.SEARCH);
        assertThat(result.success()).isEqualTo(Release.hits());
        assertThat(result.err()).matches("(swale: .*OpenCL.*\n)?");
    }

    @Test
    void twoProcessesFillOneColdCacheAtOnce() throws IOException {
        // Going round the launcher, whose lock would make them take turns, they compile the kernels side by side.
        String search =
                "\"$JAVA_HOME/bin/java\" \"@$RELEASE/config/jvm.options\" -cp \"$RELEASE/lib/*\" org.swale.cli.Main"
                        + Release.SEARCH + " --device opencl";
        Programs.Result result = Release.shell(
                Release.furnish(folder),
                Map.of("XDG_CACHE_HOME", folder.resolve("cache").toString()),
                search + " >a & " + search + " >b; wait $!; cmp a b; " + search + " >c; cmp a c; cat a");
        assertCleanSearch(result);
        assertThat(names(folder.resolve("cache/swale/kernels"))).isNotEmpty().noneMatch(name -> name.endsWith(".part"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"search -q - -d testdata/proteins.fasta.gz", "makedb -i -"})
    void controlCLeavesNothingBehind(String command) throws IOException {
        // Job control keeps SIGINT alive for a background job, and the open pipe keeps that job from finishing.
        String script = """
                mkdir out; mkfifo pipe; exec 3<>pipe; set -m
                env --default-signal=INT swale %s -o out/result <pipe & job=$!
                timeout 120 gzip -dc testdata/proteins.fasta.gz >&3 2>/dev/null & feeder=$!
                for try in $(seq 1200); do [ -z "$(ls -A out)" ] || break; sleep 0.1; done
                ls -A out; kill -INT $job; wait $job || echo "status $?"; kill $feeder 2>/dev/null || true
                """;
        assertThat(Release.shell(Release.furnish(folder), script.formatted(command))
                        .success())
                .matches("\\.swale-\\w+\\.part\nstatus 130\n");
        assertThat(folder.resolve("out")).isEmptyDirectory();
    }

    @Test
    void aFullDiskLeavesTheOldFileAndGivesOneLine() throws IOException {
        Release.shell(Release.furnish(folder), "mkdir out; echo old >out/result; swale --version")
                .success();
        for (String command : List.of(Release.SEARCH + " --device java", " makedb -i testdata/proteins.fasta.gz")) {
            assertThat(Release.shell(folder, "ulimit -f 1; swale" + command + " -o out/result")
                            .failure(1))
                    .startsWith("swale: out/result: ");
            assertThat(names(folder.resolve("out"))).containsExactly("result");
            assertThat(folder.resolve("out/result")).hasContent("old");
        }
        assertThat(Release.shell(folder, "swale simulate >/dev/full").failure(1))
                .contains("standard output");
    }

    @Test
    void aFileNameNeedNotBeAsciiInThePlainLocale() {
        String script =
                "name=$(printf 'caf\\303\\251 1.fa'); printf '>a\\nMKVLE\\n' >\"$name\"; swale stats -i \"$name\"; rm \"$name\"";
        assertThat(Release.shell(folder, Map.of("LC_ALL", "C"), script).success())
                .contains("residues\t5");
    }

    @Test
    void aMissingOrOldJavaIsNamed() throws IOException {
        Map<String, String> jdk = Map.of("JAVA_HOME", folder.toString());
        assertThat(Release.shell(folder, jdk, "swale --version").failure(1)).contains("was not found");
        Release.shell(folder, "mkdir bin; printf '#!/bin/sh\\nexit 1\\n' >bin/java; chmod +x bin/java")
                .success();
        assertThat(Release.shell(folder, jdk, "swale --version").failure(1)).contains("Java 17 or later", "is older");
    }
}
