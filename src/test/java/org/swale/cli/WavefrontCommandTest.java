package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.device.shape.batch.BatchWork;
import org.swale.io.Sequences;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.testing.Devices;
import org.swale.testing.Programs;

/** {@code --kernel wavefront} prints the Java device's bytes. */
@Tag("slow")
class WavefrontCommandTest {
    @TempDir
    Path folder;

    @BeforeEach
    void requireOpenCl() {
        Devices.openCl();
    }

    private static String sameOnBoth(Object... arguments) {
        String expected = run(arguments, "--device", "java");
        assertThat(run(arguments, "--device", "opencl:0", "--kernel", "wavefront"))
                .isEqualTo(expected);
        return expected;
    }

    private static String run(Object[] arguments, Object... more) {
        Programs.Result result =
                Cli.swale(Stream.concat(Stream.of(arguments), Stream.of(more)).toArray());
        assertThat(result.err()).isEmpty();
        return result.success();
    }

    private Path write(String name, List<Sequence> sequences) throws IOException {
        return Files.write(
                folder.resolve(name),
                sequences.stream()
                        .map(sequence -> ">" + sequence.title() + "\n" + sequence.letters())
                        .toList());
    }

    @Test
    void search() throws IOException {
        List<Sequence> proteins = Sequences.read(Path.of("testdata/proteins.fasta.gz"));
        Path database = write("proteins.fa", proteins.subList(0, 200));
        assertThat(sameOnBoth(
                        "search",
                        "-q",
                        "testdata/queries.fasta",
                        "-d",
                        database,
                        "--top",
                        3,
                        "--outfmt",
                        "6 std cigar"))
                .hasLineCount(15);
    }

    @Test
    void batches() throws IOException {
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        List<Sequence> reads = new ArrayList<>();
        List<Sequence> windows = new ArrayList<>();
        for (int pair = 0; pair < 60; pair++) {
            windows.add(simulator.random("window" + pair, simulator.length(20, 300)));
            reads.add(simulator.mutate("read" + pair, windows.get(pair), 0.08, 0.04));
        }
        Path queries = write("reads.fa", reads);
        Path targets = write("windows.fa", windows);
        for (String mode : List.of("local", "semi-global")) {
            // One thread makes each work-group a launch of its own.
            int threads = mode.equals("local") ? 1 : 2;
            assertThat(sameOnBoth(
                            "align",
                            "-q",
                            queries,
                            "-t",
                            targets,
                            "--mode",
                            mode,
                            "--strand",
                            "both",
                            "--threads",
                            threads))
                    .hasLineCount(60);
        }
    }

    @Test
    void longPair() throws IOException {
        Simulator simulator = new Simulator(Alphabet.DNA, 2);
        Sequence target = simulator.random("target", 8400);
        Sequence query = simulator.mutate("query", target, 0.05, 0.01);
        assertThat(BatchWork.fits(query.length(), target.length())).isFalse();
        assertThat(sameOnBoth("align", "-q", write("q.fa", List.of(query)), "-t", write("t.fa", List.of(target))))
                .hasLineCount(1)
                .containsPattern("\\d+I.*\\d+D");
    }
}
