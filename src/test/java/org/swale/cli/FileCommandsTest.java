package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.io.Sequences;
import org.swale.sequence.Sequence;
import org.swale.testing.Programs;

class FileCommandsTest {
    @TempDir
    Path folder;

    private static List<Sequence> simulate(String options) {
        String fasta = Cli.swale((Object[]) ("simulate " + options).split(" ")).success();
        return Sequences.read(new ByteArrayInputStream(fasta.getBytes(StandardCharsets.UTF_8)), "simulated");
    }

    @Test
    void statsCountsLengthsAndLetters() throws IOException {
        Path file = Files.writeString(folder.resolve("in.fa"), ">a\nGGGGGGCCAAAATTTT\n>b\n>c\nACGTNN\n>d\nAAA\n");
        assertThat(Cli.swale("stats", "-i", file).success().replace('\t', ' ').lines())
                .containsExactly(
                        "alphabet dna",
                        "sequences 4",
                        "residues 25",
                        "empty 1",
                        "min_length 0",
                        "median_length 4.50",
                        "mean_length 6.25",
                        "max_length 16",
                        "n50 16",
                        "gc_percent 43.48",
                        "A 8 32.00%",
                        "C 3 12.00%",
                        "G 7 28.00%",
                        "N 2 8.00%",
                        "T 5 20.00%");
    }

    @Test
    void aStoredDatabaseHasItsSourcesStats() {
        Path stored = folder.resolve("db");
        Programs.Result made = Cli.swale("makedb", "-i", "testdata/proteins.fasta.gz", "-o", stored, "--memory", "1m");
        assertThat(made.success()).isEmpty();
        assertThat(made.err()).contains("1,500 protein sequences");
        assertThat(Cli.swale("stats", "-i", stored).success())
                .isEqualTo(
                        Cli.swale("stats", "-i", "testdata/proteins.fasta.gz").success());
    }

    @Test
    void aFailedMakedbLeavesTheOldFileAndNothingElse() throws IOException {
        Path input = Files.writeString(folder.resolve("in.fa"), ">a\nMKVLE\n".repeat(20_000) + "MK>");
        Path stored = Files.writeString(folder.resolve("db"), "old");
        assertThat(Cli.swale("makedb", "-i", input, "-o", stored, "--memory", "1m")
                        .failure(1))
                .contains("line 40001");
        assertThat(Cli.swale("makedb", "-i", input, "-o", input).failure(2)).contains("is an input");
        assertThat(Cli.swale("makedb", "-i", input, "-o", folder).failure(1)).contains("regular file");
        assertThat(Cli.swale("makedb", "-i", folder, "-o", stored).failure(1)).contains("folder");
        assertThat(Cli.swale("makedb", "-i", folder + "/no", "-o", stored).failure(1))
                .contains("no such file");
        assertThat(stored).hasContent("old");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.fa", "db");
    }

    @Test
    void aSeedFixesTheSimulatedLetters() {
        assertThat(simulate("-n 1 -l 20").get(0).letters()).isEqualTo("SLRLYEDVKLLQALRGALER");
        List<Sequence> records = simulate("--alphabet dna -n 200 -l 90-92 --seed 7");
        assertThat(records).hasSize(200).isNotEqualTo(simulate("--alphabet dna -n 200 -l 90-92 --seed 8"));
        assertThat(records.stream().map(Sequence::length)).containsOnly(90, 91, 92);
        assertThat(records).allMatch(record -> record.letters().matches("[ACGT]+"));
    }

    @Test
    void copiesMutateAtTheStatedRates() {
        List<Sequence> pair = simulate("--alphabet dna -n 1 -l 100000 --copies 1 --substitutions 0.1 --indels 0");
        assertThat(IntStream.range(0, 100_000)
                        .filter(i -> pair.get(0).residues()[i] != pair.get(1).residues()[i])
                        .count())
                .isBetween(9_600L, 10_400L);
        List<Sequence> queries = Sequences.read(Path.of("testdata/queries.fasta"));
        assertThat(simulate("-i testdata/queries.fasta --substitutions 0 --indels 0").stream()
                        .map(Sequence::letters))
                .isEqualTo(queries.stream().map(Sequence::letters).toList());
        List<Sequence> gapped = simulate("-n 1 -l 1000 --copies 200 --substitutions 0 --indels 0.05");
        assertThat(gapped.stream().mapToInt(Sequence::length).average().orElseThrow())
                .isBetween(990.0, 1010.0);
        assertThat(gapped.stream().map(Sequence::length).distinct()).hasSizeGreaterThan(30);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-l 9-3", "-l x", "-l 2000000000", "-n 0", "--copies 1 --indels 2", "--indels 0.1", "-i a -n 1"})
    void simulateRefusesSenselessOptions(String options) {
        assertThat(Cli.swale((Object[]) ("simulate " + options).split(" ")).failure(2))
                .contains("--");
    }
}
