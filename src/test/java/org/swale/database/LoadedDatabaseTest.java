package org.swale.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.io.SequenceReader;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

class LoadedDatabaseTest {
    private final List<Sequence> records = Samples.proteins(700);

    @TempDir
    Path folder;

    private Path file() throws IOException {
        return Files.writeString(folder.resolve("db.fa"), Samples.fasta(records));
    }

    private Database pipe(String text) {
        InputStream in = new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
        return Database.read(SequenceReader.open(in, "pipe", Listener.SILENT));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 20_000, 300_000, 1L << 30})
    void everyPassGivesEveryRecordWhateverTheMemory(long memory) throws IOException {
        for (Database opened : List.of(Database.open(file()), pipe(Samples.fasta(records)), Database.of(records))) {
            try (Database database = opened) {
                try (DatabasePass abandoned = database.pass(Alphabet.PROTEIN, memory)) {
                    abandoned.next();
                }
                assertThat(Samples.walk(database, Alphabet.PROTEIN, memory)).isEqualTo(records);
                assertThat(Samples.walk(database, Alphabet.DNA, memory)).isEqualTo(records);
                assertThat(database.size()).contains(Samples.size(records));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {20_000, 300_000, 1L << 30})
    void passesMayRunAtOnce(long memory) throws IOException {
        for (Database opened : List.of(Database.open(file()), pipe(Samples.fasta(records)))) {
            try (Database database = opened) {
                List<CompletableFuture<List<Sequence>>> walks = Stream.generate(() -> CompletableFuture.supplyAsync(
                                () -> Samples.walk(database, Alphabet.PROTEIN, memory),
                                task -> new Thread(task).start()))
                        .limit(4)
                        .toList();
                walks.forEach(walk -> assertThat(walk.join()).isEqualTo(records));
            }
        }
    }

    @Test
    void aDatabaseThatFitsIsReadOnlyOnce() throws IOException {
        Path file = file();
        try (Database database = Database.open(file)) {
            assertThat(database.size()).isEmpty();
            Samples.walk(database, Alphabet.PROTEIN, 1 << 30);
            Files.delete(file);
            assertThat(Samples.walk(database, Alphabet.PROTEIN, 1 << 30)).isEqualTo(records);
        }
    }

    @Test
    void aLastPassKeepsNothingButUsesWhatWasKept() {
        try (Database fresh = pipe(Samples.fasta(records));
                Database used = pipe(Samples.fasta(records))) {
            Samples.walk(used, Alphabet.PROTEIN, 1 << 30);
            for (Database database : List.of(fresh, used)) {
                database.forOneJob().expectLastPass(true);
                assertThat(Samples.walk(database, Alphabet.PROTEIN, 1 << 30)).isEqualTo(records);
                assertThat(database.size()).contains(Samples.size(records));
            }
            assertThatThrownBy(() -> Samples.walk(fresh, Alphabet.PROTEIN, 1 << 30))
                    .hasMessageContaining("only once");
        }
    }

    @Test
    void aStreamedFileThatChangesBetweenPassesIsRefused() throws IOException {
        Path file = file();
        try (Database database = Database.open(file)) {
            Samples.walk(database, Alphabet.PROTEIN, 20_000);
            Files.writeString(file, ">other\nMKV\n");
            assertThatThrownBy(() -> Samples.walk(database, Alphabet.PROTEIN, 20_000))
                    .hasMessageContaining("did it change during the search?");
        }
    }

    @Test
    void chunksStayWithinTheirShareOfTheMemory() throws IOException {
        try (Database database = Database.open(file());
                DatabasePass pass = database.pass(Alphabet.PROTEIN, 160_000)) {
            pass.forEachRemaining(chunk -> assertThat(chunk.bytes()).isLessThan(11_000));
        }
    }

    @Test
    void aLateErrorFailsEveryPass() {
        try (Database database = pipe(Samples.fasta(records) + ">bad\nMK>\n>good\nMK\n")) {
            for (int pass = 0; pass < 2; pass++) {
                assertThatThrownBy(() -> Samples.walk(database, Alphabet.PROTEIN, 20_000))
                        .isInstanceOf(SwaleException.class)
                        .hasMessageStartingWith("pipe, line 1402: '>'");
            }
        }
    }

    @Test
    void theEstimateIsNearBeforeAnyPass() throws IOException {
        try (Database database = Database.open(file())) {
            long residues = Samples.size(records).residues();
            assertThat(database.estimatedResidues()).isBetween(residues * 9 / 10, residues * 11 / 10);
        }
    }

    @Test
    void anEmptyListHasNoChunks() {
        assertThat(Samples.walk(Database.of(List.of()), Alphabet.DNA, 1 << 20)).isEmpty();
    }
}
