package org.swale.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
    private static String text(Consumer<TextBuffer> writer) {
        TextBuffer text = new TextBuffer(0);
        writer.accept(text);
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource({
        "1e-181, 0.0",
        "3.254e-100, 3.25e-100",
        "9.996e-6, 1.00e-05",
        "1e-5, 1.00e-05",
        "0.00089, 8.90e-04",
        "0.00091, 0.001",
        "0.0996, 0.100",
        "0.304, 0.30",
        "2.25, 2.2",
        "9.96, 10.0",
        "123.5, 124",
        "5e12, 5000000000000"
    })
    void evaluesLookAsInBlast(double evalue, String expected) {
        assertThat(text(text -> Numbers.evalue(text, evalue))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"28.06, 28.1", "99.89, 99.9", "99.95, 99", "269.9, 269", "123456, 1.235e+05", "-1.26, -1.3"})
    void bitScoresLookAsInBlast(double bits, String expected) {
        assertThat(text(text -> Numbers.bitScore(text, bits))).isEqualTo(expected);
    }

    @Test
    void percentagesRoundAsPrintfDoes() {
        for (int whole = 1; whole <= 640; whole += whole < 70 ? 1 : 10) {
            for (int part = 0; part <= whole; part++) {
                TextBuffer text = new TextBuffer(1);
                Numbers.percent(text, part, whole, 3);
                assertThat(text)
                        .hasToString(new BigDecimal((double) part / whole * 100)
                                .setScale(3, RoundingMode.HALF_EVEN)
                                .toString());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 9, 10, 99, 100, 999_999_999, 1_000_000_000, Integer.MAX_VALUE, -1, Integer.MIN_VALUE})
    void integersHaveAllTheirDigits(int value) {
        assertThat(text(text -> text.number(value))).isEqualTo(Integer.toString(value));
    }
}
