package org.swale.sequence;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EncodingTest {
    @Test
    void everyByteInEveryPlaceOfAWordGetsItsOwnCode() {
        for (int value = 0; value < 256; value++) {
            for (int place = 0; place < 19; place++) {
                byte[] letters = "ACGTTGCATTAAGGCCGTA".getBytes(StandardCharsets.US_ASCII);
                letters[place] = (byte) value;
                byte[] expected = new byte[letters.length];
                for (int i = 0; i < letters.length; i++) {
                    expected[i] = Alphabet.DNA.code(letters[i]);
                }
                assertThat(Alphabet.DNA.encode(letters)).isEqualTo(expected);
            }
        }
    }

    @Test
    void longestFirstKeepsEqualLengthsInOrder() {
        Random random = new Random(1);
        for (int bound : new int[] {1, 2, 256, 257, 70_000, Sequence.MAX_LENGTH}) {
            int[] lengths = random.ints(500, 0, bound).toArray();
            lengths[7] = lengths[400];
            assertThat(SequenceBlock.longestFirst(lengths))
                    .containsExactly(IntStream.range(0, 500)
                            .boxed()
                            .sorted(Comparator.comparing(i -> -lengths[i]))
                            .toArray(Integer[]::new));
        }
    }
}
