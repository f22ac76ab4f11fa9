package org.swale.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The files of Debian's ncbi-data. */
public final class NcbiData {
    private NcbiData() {}

    /** A missing file fails the test in CI, and skips it elsewhere. */
    public static Path file(String name) {
        Path file = Path.of("/usr/share/ncbi/data", name);
        assumeTrue(Files.exists(file) || System.getenv("CI") != null, "ncbi-data is not installed");
        return file;
    }
}
