package org.swale.sequence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.testing.NcbiData;
import org.swale.testing.RandomSequences;

class GeneticCodeTest {
    private static String translate(int code, String dna, int frame) {
        byte[] codes = Alphabet.DNA.encode(Sequence.of("", dna).residues());
        return RandomSequences.sequence(
                        "", Alphabet.PROTEIN, GeneticCode.of(code).translate(codes, frame))
                .letters();
    }

    @Test
    void codesAreThoseOfNcbisFile() throws IOException {
        StringBuilder codons = new StringBuilder();
        for (int codon = 0; codon < 64; codon++) {
            codons.append("TCAG".charAt(codon / 16))
                    .append("TCAG".charAt(codon / 4 % 4))
                    .append("TCAG".charAt(codon % 4));
        }
        Matcher table = Pattern.compile("id (\\d+) ,\\s+ncbieaa\\s+\"(.{64})\"")
                .matcher(Files.readString(NcbiData.file("gc.prt")));
        int checked = 0;
        while (table.find()) {
            int number = Integer.parseInt(table.group(1));
            StringBuilder expected = new StringBuilder(table.group(2));
            if (number >= 27 && number <= 30) {
                // Debian's copy gives these four the alanine of code 26 for CTG; BLAST and Biopython have leucine.
                expected.setCharAt(19, 'L');
            }
            assertThat(translate(number, codons.toString(), 1))
                    .as("code %d", number)
                    .isEqualTo(expected.toString());
            checked++;
        }
        assertThat(checked).isGreaterThanOrEqualTo(25);
    }

    @ParameterizedTest
    @CsvSource({"1, MA*", "2, WPK", "3, GL", "-1, LRP", "-2, LGH", "-3, *A"})
    void readsEachFrame(int frame, String protein) {
        assertThat(translate(1, "ATGGCCTAAG", frame)).isEqualTo(protein);
        assertThat(translate(1, "AT", frame)).isEmpty();
    }

    @Test
    void anAmbiguousCodonKeepsWhatAllItsReadingsShare() {
        assertThat(translate(1, "GCNRAYSARMTTTRANNNAUGYTRAAN", 1)).isEqualTo("ABZJ*XMLX");
    }

    @Test
    void refusesAnUnknownNumber() {
        assertThatThrownBy(() -> GeneticCode.of(7))
                .hasMessageContaining("no genetic code 7")
                .hasMessageContaining("6, 9");
    }
}
