package org.swale.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.io.AlphabetGuess;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

class StoredDatabaseTest {
    private static final Path SAMPLE = Path.of("src/test/resources/database-v1.swale");

    @TempDir
    Path folder;

    private Path store(List<Sequence> records, long memory) {
        Path file = folder.resolve("db.swale");
        StoredDatabase.write(SequenceSource.of(records), AlphabetGuess.of("test", records), file, memory);
        return file;
    }

    private static List<Sequence> read(Path file) {
        try (Database database = Database.open(file)) {
            return Samples.walk(database, database.guess().likely(), 1 << 20);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 100_000, 1L << 30})
    void givesBackWhatWasStored(long memory) {
        List<Sequence> records = Samples.proteins(500);
        try (Database database = Database.open(store(records, memory))) {
            assertThat(database.size()).contains(Samples.size(records));
            assertThat(Samples.walk(database, Alphabet.PROTEIN, memory)).isEqualTo(records);
            assertThat(Samples.walk(database, Alphabet.DNA, memory)).isEqualTo(records);
            assertThat(Samples.walk(database, Alphabet.DNA, memory).stream().map(Sequence::lowerCase))
                    .containsExactlyElementsOf(
                            records.stream().map(Sequence::lowerCase).toList());
            SequenceSource source = database.records();
            assertThat(Stream.generate(source::next).takeWhile(Objects::nonNull))
                    .isEqualTo(records);
        }
    }

    @Test
    void codesAreMappedAndNotCopied() {
        try (Database database = Database.open(store(Samples.proteins(20), 1 << 30));
                DatabasePass pass = database.pass(Alphabet.PROTEIN, 1 << 30)) {
            assertThat(pass.next().block().codes().isDirect()).isTrue();
        }
    }

    @Test
    void formatOneStillOpens() {
        assertThat(read(SAMPLE))
                .containsExactly(
                        Sequence.of("short β-chain", "MKV"),
                        Sequence.of("empty", ""),
                        Sequence.of("all", "ARNDCQEGHILKMFPSTWYVBJZX*A"),
                        Sequence.of("selenium", "MUKO"));
    }

    @Test
    void formatTwoKeepsLetterCase() {
        List<Sequence> records = read(SAMPLE.resolveSibling("database-v2.swale"));
        assertThat(records).containsExactly(Sequence.of("masked", "MKVLAAGIVG"), Sequence.of("selenium", "MUKO"));
        assertThat(records.get(0).lowerCase().stream()).containsExactly(2, 3, 9);
        assertThat(records.get(1).lowerCase().stream()).containsExactly(1);
    }

    @Test
    @Tag("slow")
    void everyCutAndEveryChangedByteIsRefusedByName() throws IOException {
        byte[] whole = Files.readAllBytes(store(Samples.proteins(7), 1));
        Path file = folder.resolve("damaged.swale");
        for (int at = 0; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] ^= (byte) (1 << at % 8);
            for (byte[] bytes : List.of(changed, Arrays.copyOf(whole, at))) {
                Files.deleteIfExists(file);
                Files.write(file, bytes);
                assertThatThrownBy(() -> read(file), "byte %d of %d", at, bytes.length)
                        .isInstanceOf(SwaleException.class)
                        .hasMessageStartingWith(file.toString());
            }
        }
    }

    @Test
    void aLaterFormatIsRefusedAsSuch() throws IOException {
        byte[] bytes = Files.readAllBytes(SAMPLE);
        bytes[8] = 3;
        Path file = Files.write(folder.resolve("later"), bytes);
        assertThatThrownBy(() -> read(file)).hasMessageContaining("format 3").hasMessageContaining("later release");
    }

    @Test
    void offsetsAndOrdinalsPassFourBillion() throws IOException {
        List<Sequence> records = Samples.proteins(5);
        long far = 5_000_000_000L;
        Chunk chunk = new ChunkBuilder(SequenceSource.of(records), Alphabet.PROTEIN, far).read(1 << 20);
        try (FileChannel sparse = FileChannel.open(
                folder.resolve("sparse"),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.SPARSE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
            Segment.write(sparse.position(far), chunk);
            Chunk mapped = Segment.locate(sparse, far).map(sparse, Alphabet.PROTEIN, true);
            assertThat(mapped.records()).isEqualTo(records);
            assertThat(mapped.ordinal(0)).isBetween(far, far + 4);
        }
    }
}
