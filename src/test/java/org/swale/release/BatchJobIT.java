package org.swale.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.testing.Programs;

/** The launcher as a batch scheduler runs it: under limits, and ended by a signal. */
class BatchJobIT {
    @TempDir
    Path folder;

    private Programs.Result searchWithin(int mebibytes, String options) {
        return Release.shell(Release.ROOT, "ulimit -v " + mebibytes * 1024 + "; swale" + Release.SEARCH + options);
    }

    @Test
    void underALimitOnAddressesItRunsOrSaysWhyNot() {
        assertThat(searchWithin(2048, "")).isEqualTo(new Programs.Result(0, Release.hits(), ""));
        String reason = "OpenCL needs 1500 MiB of address space, and ulimit -v allows 1200";
        Programs.Result onJava = searchWithin(1200, "");
        assertThat(onJava.success()).isEqualTo(Release.hits());
        assertThat(onJava.err().lines()).singleElement().asString().endsWith(reason);
        assertThat(searchWithin(1200, " --device opencl").failure(1)).endsWith(reason);
        assertThat(searchWithin(400, "").failure(1)).contains("ulimit -v allows 400 MiB");
    }

    @Test
    void sigtermDuringABuildIsSilentAndLeavesNothingBehind() throws IOException {
        // PoCL makes a folder for a program as its build begins. The signal goes to the whole job, as Slurm's does.
        String script = """
                swale --version >/dev/null; mkdir -p cache/swale; cp -R "$XDG_CACHE_HOME/swale/classes" cache/swale
                set -m; XDG_CACHE_HOME=$PWD/cache swale %s 2>err & job=$!
                for try in $(seq 2400); do ! ls -d cache/swale/work/*/[A-Z][A-Z] >/dev/null 2>&1 || break; sleep 0.05; done
                kill -TERM -- -$job; wait $job || echo "status $?"
                """;
        assertThat(Release.shell(Release.furnish(folder), script.formatted(Release.SEARCH))
                        .success())
                .isEqualTo("status 143\n");
        assertThat(folder.resolve("err")).isEmptyFile();
        assertThat(folder.resolve("cache/swale/work")).isEmptyDirectory();
        assertThat(folder.resolve("cache/swale/kernels")).isDirectoryNotContaining("glob:**/{failed,proved}*");
    }

    @Test
    void aCrashReportIsNeitherAmongTheResultsNorInTheUsersFolder() {
        Programs.Result result = Release.shell(
                folder,
                Map.of("SWALE_JAVA_OPTS", "-Xmx128m -XX:+CrashOnOutOfMemoryError"),
                "swale simulate -n 1 -l 500000000");
        assertThat(result.status()).isNotZero();
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("A fatal error has been detected", "swale/crash-");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void standardOutputCanStillBeNamedAsAFile() {
        String expected = Release.shell(folder, "swale simulate").success();
        String script =
                "ln -s /dev/stdout link; swale simulate -o link | cat; rm link; swale simulate -o /dev/stdout >file; cat file";
        assertThat(Release.shell(folder, script)).isEqualTo(new Programs.Result(0, expected + expected, ""));
    }
}
