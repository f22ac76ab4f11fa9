package org.swale.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.SwaleException;
import org.swale.testing.Programs;

class CompressionTest {
    @TempDir
    Path folder;

    private static List<Sequence> records(int count) {
        Simulator simulator = new Simulator(Alphabet.PROTEIN, count);
        return IntStream.range(0, count)
                .mapToObj(i -> simulator.random("p" + i, 100))
                .toList();
    }

    private byte[] pack(String command, List<Sequence> records) throws IOException {
        Programs.require(command.split(" ")[0]);
        Path plain = Files.write(
                folder.resolve("plain"),
                records.stream().map(r -> ">" + r.title() + "\n" + r.letters()).toList());
        Path packed = folder.resolve("packed");
        Programs.run("sh", "-c", "cat \"$0\" | " + command + " >\"$1\"", plain, packed)
                .success();
        return Files.readAllBytes(packed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "bgzip", "bzip2", "xz", "zstd", "zstd --long=28", "pzstd -q", "gzip | xz"})
    @Tag("slow")
    void joinedArchivesReadWholeFromASlowPipe(String command) throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(pack(command, records(2000)));
        joined.write(pack(command, records(3)));
        for (int step : new int[] {7, 1 << 20}) {
            assertThat(Sequences.read(new Trickle(joined.toByteArray(), step), "in"))
                    .isEqualTo(Stream.concat(records(2000).stream(), records(3).stream())
                            .toList());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "bgzip", "bzip2", "xz -0", "zstd"})
    void everyCutIsRefusedAndNoChangedByteIsMisread(String command) throws IOException {
        List<Sequence> records = records(3);
        byte[] whole = pack(command, records);
        for (int at = 4; at < whole.length; at++) {
            byte[] cut = Arrays.copyOf(whole, at);
            assertThatThrownBy(() -> Sequences.read(new ByteArrayInputStream(cut), "in"), "cut at %d", at)
                    .isInstanceOf(SwaleException.class)
                    .hasMessageMatching("in, line \\d+: the \\w+ data .*");
            byte[] changed = whole.clone();
            changed[at] ^= (byte) (1 << at % 8);
            try {
                assertThat(Sequences.read(new ByteArrayInputStream(changed), "in"))
                        .isEqualTo(records);
            } catch (SwaleException refused) {
                assertThat(refused).hasMessageStartingWith("in");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "bzip2", "xz", "zstd"})
    void aCutSecondMemberIsRefused(String command) throws IOException {
        byte[] one = pack(command, records(3));
        for (int extra : new int[] {1, 3, 5, 40}) {
            byte[] cut = Arrays.copyOf(one, one.length + extra);
            System.arraycopy(one, 0, cut, one.length, extra);
            assertThatThrownBy(() -> Sequences.read(new ByteArrayInputStream(cut), "in"), "%d more", extra)
                    .hasMessageContaining("cut short?");
        }
    }
}
