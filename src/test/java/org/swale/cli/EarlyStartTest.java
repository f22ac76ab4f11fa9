package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.testing.Programs;

class EarlyStartTest {
    @ParameterizedTest
    @CsvSource({
        "true, search -q testdata/queries.fasta -d testdata/proteins.fasta.gz",
        "true, allpairs --input=testdata/proteins.fasta.gz --threads 2",
        "true, align --device opencl:0",
        "false, search -d testdata/proteins.fasta.gz --device java",
        "false, search --device=cuda -d testdata/proteins.fasta.gz",
        "false, search -d testdata/proteins.fasta.gz --threads=1",
        "false, align -q testdata/queries.fasta -o testdata/proteins.fasta.gz",
        "false, stats -i testdata/proteins.fasta.gz",
        "false, search --device"
    })
    void openClIsExpectedForJobsThatWillUseIt(boolean expected, String line) {
        assertThat(EarlyStart.expectsOpenCl(List.of(line.split(" ")))).isEqualTo(expected);
    }

    @Test
    @Tag("slow")
    void aRunThatEndsWhileOpenClLoadsEndsCleanly(@TempDir Path cache) throws IOException {
        Programs.Result result = Programs.run(
                Map.of("XDG_CACHE_HOME", cache.toString()),
                Programs.java(Main.class, "align", "--device", "opencl", "--no-such-option"));
        assertThat(result.failure(2)).contains("--help");
        try (Stream<Path> left = Files.walk(cache)) {
            assertThat(left).noneMatch(path -> path.getParent().endsWith("work"));
        }
    }
}
