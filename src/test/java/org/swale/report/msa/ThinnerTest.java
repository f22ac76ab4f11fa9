package org.swale.report.msa;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.alignment.AlignedRow;

class ThinnerTest {
    @ParameterizedTest
    @CsvSource({"1, 100", "63, 50", "64, 70", "65, 62.5", "200, 65"})
    void keepsWhatComparingLettersKeeps(int columns, double percent) {
        Random random = new Random(columns);
        Thinner thinner = new Thinner(columns, percent);
        List<String> kept = new ArrayList<>();
        for (int count = 0; count < 300; count++) {
            int from = random.nextInt(columns);
            StringBuilder letters = new StringBuilder("A");
            for (int left = random.nextInt(columns - from); left > 0; left--) {
                letters.append(random.nextInt(9) == 0 ? "k" : "").append("AAAAAAAAAAQY-".charAt(random.nextInt(13)));
            }
            String row = ("-".repeat(from) + letters.toString().replace("k", "") + "-".repeat(columns))
                    .substring(0, columns);
            int[] aligned = IntStream.range(0, columns)
                    .filter(at -> row.charAt(at) != '-')
                    .toArray();
            boolean novel = kept.stream()
                    .noneMatch(other -> 100.0
                                    * Arrays.stream(aligned)
                                            .filter(at -> other.charAt(at) == row.charAt(at))
                                            .count()
                            >= percent * aligned.length);
            assertThat(thinner.keeps(new AlignedRow(from, letters.toString().getBytes(StandardCharsets.US_ASCII))))
                    .isEqualTo(novel);
            if (novel) {
                kept.add(row);
            }
        }
        assertThat(kept).hasSizeBetween(1, 299);
    }
}
