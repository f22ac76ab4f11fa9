package org.swale.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.database.Database;
import org.swale.io.SequenceSource;
import org.swale.sequence.Sequence;

class StagedDatabaseTest {
    private static final Configuration HADOOP = new Configuration();

    @TempDir
    Path folder;

    /** The largest count has more records than there are marks. */
    @ParameterizedTest
    @CsvSource({"1, 1", "1, 5", "7, 3", "7, 100", "1000, 7", "140000, 11"})
    void partsHoldEveryRecordOnceInOrderAndAreEven(int count, int wanted) {
        Random random = new Random(count);
        List<Sequence> records = IntStream.range(0, count)
                .mapToObj(i -> Sequence.of("é" + i, "ACDEFGHIKL".substring(random.nextInt(11))))
                .toList();
        String file = folder.resolve("staged").toString();
        try (StagedDatabase staged = new StagedDatabase(Database.of(records), new HadoopFiles(HADOOP), file)) {
            List<StagedDatabase.Part> parts = staged.parts(wanted);
            List<Sequence> read = new ArrayList<>();
            for (StagedDatabase.Part part : parts) {
                assertThat(part.firstOrdinal()).isEqualTo(read.size());
                assertThat(part.residues()).isLessThan(staged.residues() / wanted + 100);
                try (SequenceSource source = part.open(HADOOP)) {
                    Stream.generate(source::next).takeWhile(Objects::nonNull).forEach(read::add);
                }
            }
            assertThat(parts).hasSizeLessThanOrEqualTo(wanted);
            assertThat(read).isEqualTo(records);
            assertThat(staged.residues())
                    .isEqualTo(records.stream().mapToLong(Sequence::length).sum());
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aScratchFolderThatCannotBeUsedNamesTheSetting() throws IOException {
        String file = Files.createFile(folder.resolve("file")) + "/staged";
        Database database = Database.of(List.of(Sequence.of("a", "ACGT")));
        assertThatThrownBy(() -> new StagedDatabase(database, new HadoopFiles(HADOOP), file))
                .hasMessageContaining("spark.swale.scratch");
        assertThatThrownBy(() -> new StagedDatabase.Part(folder + "/absent", 0, 0, 1, 1).open(HADOOP))
                .hasMessageContaining("spark.swale.scratch");
    }
}
