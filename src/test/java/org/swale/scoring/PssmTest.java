package org.swale.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.sequence.Sequence;

class PssmTest {
    private static final Sequence QUERY = Sequence.of("made", "MKWXU*B");

    @Test
    void aMatrixFromMemorySurvivesItsFile(@TempDir Path folder) throws IOException {
        Random random = new Random(1);
        int[][] scores = new int[QUERY.length()][];
        for (int position = 0; position < scores.length; position++) {
            int limit = (int) Math.pow(10, position + 1);
            scores[position] = random.ints(20, -limit, limit).toArray();
        }
        Path file = folder.resolve("made.pssm");
        Pssm read = Pssm.read(Files.writeString(file, Pssm.of(QUERY, scores).text()));
        assertThat(read.query()).isEqualTo(QUERY);
        QueryProfile profile = read.profile();
        for (int cell = 0; cell < 20 * scores.length; cell++) {
            assertThat(profile.score(cell / 20, cell % 20)).isEqualTo(scores[cell / 20][cell % 20]);
        }

        Files.writeString(file, read.text() + "K Lambda\nPSI Gapped 0.0413 0.267\n");
        assertThat(Pssm.read(Files.writeString(file, Pssm.read(file).text())).footer())
                .isEqualTo(new Pssm.Footer(0.0413, 0.267));
    }

    @Test
    void refusesScoresOfAnotherShapeOrSize() {
        assertThatThrownBy(() -> Pssm.of(QUERY, new int[6][20])).hasMessageContaining("has 6 rows");
        assertThatThrownBy(() -> Pssm.of(QUERY, new int[7][21])).hasMessageContaining("position 1");
        int[][] scores = new int[7][20];
        scores[2][5] = Integer.MIN_VALUE;
        assertThatThrownBy(() -> Pssm.of(QUERY, scores)).hasMessageContaining("position 3");
    }
}
