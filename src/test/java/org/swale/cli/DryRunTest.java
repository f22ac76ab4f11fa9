package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Simulator;
import org.swale.testing.Devices;

class DryRunTest {
    private static final Pattern TIME = Pattern.compile("(?m)^time +[a-z ]+ ([\\d.]+) s");

    @TempDir
    Path folder;

    private Path fasta(String name, Alphabet alphabet, int count, int length) throws IOException {
        Simulator simulator = new Simulator(alphabet, name.hashCode());
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            text.append(">s" + i + "\n" + simulator.random("", length).letters() + "\n");
        }
        return Files.writeString(folder.resolve(name), text);
    }

    private static double seconds(String forecast) {
        Matcher time = TIME.matcher(forecast);
        assertThat(time.find()).as(forecast).isTrue();
        return Double.parseDouble(time.group(1));
    }

    @Test
    void aTinySearchStaysOnScalarCodeAndWritesNothing() throws IOException {
        Path queries = fasta("q.fa", Alphabet.DNA, 2, 100);
        Path out = Files.writeString(folder.resolve("out.tsv"), "earlier results");
        String forecast = Cli.swale(
                        "search", "-q", queries, "-d", fasta("d.fa", Alphabet.DNA, 5, 300), "-o", out, "--dry-run")
                .success();
        assertThat(forecast)
                .contains("search of 2 queries in 5 sequences, 600,000 cells", "scan on java: scalar code (too small")
                .containsPattern("memory +about \\d+ MiB");
        assertThat(seconds(forecast)).isPositive();
        assertThat(out).hasContent("earlier results");
    }

    @Test
    @Tag("slow")
    void aLongPairGetsAnUpperBoundUnlessEveryCellIsComputed() throws IOException {
        Devices.openCl();
        Path query = fasta("q.fa", Alphabet.DNA, 1, 2_000_000);
        Path target = fasta("t.fa", Alphabet.DNA, 1, 3_000_000);
        Path checkpoint = folder.resolve("saved");
        String pruned = Cli.swale("align", "-q", query, "-t", target, "--checkpoint", checkpoint, "--dry-run")
                .success();
        assertThat(pruned).contains("1 pair (1 long one), 6.00e+12 cells", "tile on opencl:0: lanes", "at most");
        assertThat(checkpoint).doesNotExist();
        String whole = Cli.swale("align", "-q", query, "-t", target, "--no-prune", "--dry-run")
                .success();
        Matcher speed = Pattern.compile("([\\d.]+) GCUPS").matcher(whole);
        assertThat(speed.find()).isTrue();
        assertThat(whole).doesNotContain("at most");
        assertThat(seconds(whole)).isGreaterThan(6000 / Double.parseDouble(speed.group(1)));
    }

    @Test
    @Tag("slow")
    void pairsAreCountedAsTheJobWouldPairThem() throws IOException {
        Path ten = fasta("ten.fa", Alphabet.PROTEIN, 10, 100);
        assertThat(Cli.swale("allpairs", "-i", ten, "--dry-run").success()).contains("45 pairs, 450,000 cells");
        assertThat(Cli.swale("align", "-q", ten, "-t", ten, "--dry-run").success())
                .contains("10 pairs, 100,000 cells");
        assertThat(Cli.swale("align", "-q", ten, "-t", ten, "--band", 5, "--dry-run")
                        .success())
                .contains("100% of the pairs from a part of their matrix")
                .doesNotContain("batch on");
        assertThat(Cli.swale("align", "-q", ten, "-t", ten, "--gap-log", "--dry-run")
                        .success())
                .contains("trial of", "very roughly");
        assertThat(Cli.swale("align", "-q", ten, "-t", fasta("three.fa", Alphabet.PROTEIN, 3, 50), "--dry-run")
                        .failure(1))
                .contains("three.fa");
    }

    @Test
    @Tag("slow")
    void emptyRecordsCostOnlyTheStart() throws IOException {
        Path empty = Files.writeString(folder.resolve("empty.fa"), ">a\n>b\n");
        assertThat(Cli.swale("search", "-q", empty, "-d", empty, "--dry-run").success())
                .contains(", 0 cells");
        assertThat(Cli.swale("allpairs", "-i", empty, "--dry-run").success()).contains("1 pair, 0 cells");
        assertThat(Cli.swale("allpairs", "-i", empty, "--band", 2, "--dry-run").success())
                .doesNotContain("NaN");
    }
}
