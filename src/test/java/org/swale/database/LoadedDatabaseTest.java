package org.swale.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

class LoadedDatabaseTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(longs = {1, 20_000, 300_000, 1L << 30})
    void everyPassOfAFileGivesEveryRecordWhateverTheMemory(long memory) throws IOException {
        List<Sequence> records = Samples.proteins(700);
        Path file = Files.writeString(folder.resolve("db.fa"), Samples.fasta(records));
        try (Database database = Database.open(file)) {
            assertThat(database.size()).isEmpty();
            try (Pass abandoned = database.pass(Alphabet.PROTEIN, memory)) {
                abandoned.next();
            }
            assertThat(Samples.walk(database, Alphabet.PROTEIN, memory)).isEqualTo(records);
            assertThat(Samples.walk(database, Alphabet.DNA, memory)).isEqualTo(records);
            assertThat(database.size()).contains(Samples.size(records));
        }
    }
}
