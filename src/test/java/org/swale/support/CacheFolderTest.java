package org.swale.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheFolderTest {
    @TempDir
    Path shared;

    @Test
    void theStandInIsPrivateAndLasts() throws IOException {
        Path folder = CacheFolder.privateFolderIn(shared).orElseThrow();
        assertThat(Files.getPosixFilePermissions(folder)).isEqualTo(PosixFilePermissions.fromString("rwx------"));
        assertThat(CacheFolder.privateFolderIn(shared)).contains(folder);
        assertThat(shared.toFile().list()).hasSize(1);
    }

    @Test
    void aStandInThatOthersCouldFillIsRefused() throws IOException {
        Path folder = CacheFolder.privateFolderIn(shared).orElseThrow();
        Files.createSymbolicLink(folder, Files.move(folder, shared.resolve("elsewhere")));
        assertThat(CacheFolder.privateFolderIn(shared)).isEmpty();
        Files.delete(folder);
        Files.setPosixFilePermissions(Files.createDirectory(folder), PosixFilePermissions.fromString("rwxrwxrwx"));
        assertThat(CacheFolder.privateFolderIn(shared)).isEmpty();
    }
}
