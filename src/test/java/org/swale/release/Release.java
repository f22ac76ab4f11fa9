package org.swale.release;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.swale.cli.Cli;
import org.swale.support.Version;
import org.swale.testing.Programs;

/** The tarball that the build has just made, unpacked once into a folder with a space in its name. */
final class Release {
    static final String VERSION = Version.text();
    static final Path SCRATCH =
            Path.of("target/release test " + System.getProperty("fork", "")).toAbsolutePath();
    static final Path ROOT = SCRATCH.resolve("swale-" + VERSION);
    static final Path LAUNCHER = ROOT.resolve("bin/swale");
    static final Path TARBALL = Path.of("target/swale-" + VERSION + ".tar.gz").toAbsolutePath();

    /** The README's search, for a folder that has the test data. */
    static final String SEARCH = " search -q testdata/queries.fasta -d testdata/proteins.fasta.gz";

    static {
        Programs.run("sh", "-c", "rm -rf \"$0\" && mkdir \"$0\" && tar -xzf \"$1\" -C \"$0\"", SCRATCH, TARBALL)
                .success();
    }

    private Release() {}

    /** Runs a script that stops at its first failure, with {@code swale} on the PATH and the tests' own cache. */
    static Programs.Result shell(Path folder, Map<String, String> environment, String script) {
        Map<String, String> all = new HashMap<>(Map.of(
                "PATH",
                LAUNCHER.getParent() + File.pathSeparator + System.getenv("PATH"),
                "RELEASE",
                ROOT.toString(),
                "JAVA_HOME",
                System.getProperty("java.home"),
                "XDG_CACHE_HOME",
                Path.of("target/test-cache").toAbsolutePath().toString()));
        all.putAll(environment);
        return Programs.run(all, List.of("bash", "-ec", "cd \"$0\"\n" + script, folder.toString()));
    }

    static Programs.Result shell(Path folder, String script) {
        return shell(folder, Map.of(), script);
    }

    /** Gives a folder {@code testdata} and {@code bin/swale}. */
    static Path furnish(Path folder) throws IOException {
        Programs.run("cp", "-R", ROOT.resolve("testdata"), folder).success();
        Path launcher = Files.createDirectory(folder.resolve("bin")).resolve("swale");
        Files.writeString(launcher, "#!/bin/sh\nexec \"$RELEASE/bin/swale\" \"$@\"\n")
                .toFile()
                .setExecutable(true);
        return folder;
    }

    /** What {@link #SEARCH} must print. */
    static String hits() {
        return Expected.HITS;
    }

    private static final class Expected {
        static final String HITS = Cli.swale((Object[]) (SEARCH.strip() + " --device java").split(" "))
                .success();
    }
}
