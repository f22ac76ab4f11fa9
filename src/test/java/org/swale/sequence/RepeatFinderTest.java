package org.swale.sequence;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RepeatFinderTest {
    private static byte[] random(Alphabet alphabet, int length) {
        Random random = new Random(length);
        byte[] codes = new byte[length];
        for (int i = 0; i < length; i++) {
            codes[i] = (byte) random.nextInt(alphabet.unambiguous());
        }
        return codes;
    }

    @ParameterizedTest
    @CsvSource({
        "DNA, A, 20",
        "DNA, CA, 10",
        "DNA, TTAGGG, 4",
        "DNA, ACGTTGCAAGCTAGGCTATCCGATAGCATTGAC, 3",
        "DNA, ATTTAATATAAATTATTAAAATATTTTATAATTAATTTATAAT, 1",
        "PROTEIN, Q, 10",
        "PROTEIN, GPP, 5",
        "PROTEIN, YSPTSPS, 3",
        "PROTEIN, LEAKVRQMNDHSTW, 3",
        "PROTEIN, SSPSTSSTPSPSSTTSSSPT, 1"
    })
    void findsARepeatAnywhereAndLittleAroundIt(Alphabet alphabet, String unit, int copies) {
        byte[] repeat = alphabet.encode(unit.repeat(copies).getBytes(StandardCharsets.US_ASCII));
        for (int start : new int[] {0, 100, 300 - repeat.length}) {
            byte[] codes = random(alphabet, 300);
            System.arraycopy(repeat, 0, codes, start, repeat.length);
            BitSet found = RepeatFinder.of(alphabet).find(codes);
            assertThat(found.get(start, start + repeat.length).cardinality()).isEqualTo(repeat.length);
            assertThat(found.cardinality()).isLessThan(repeat.length + 24);
        }
    }

    @ParameterizedTest
    @EnumSource(Alphabet.class)
    void leavesRandomSequencesAlmostWhole(Alphabet alphabet) {
        assertThat(RepeatFinder.of(alphabet).find(random(alphabet, 200_000)).cardinality())
                .isLessThan(1000);
        assertThat(RepeatFinder.of(alphabet).find(new byte[0]).isEmpty()).isTrue();
    }
}
