package org.swale.device.backend.cuda.ptx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.device.kernel.Parameters;

/** The macro language of the PTX templates. */
class TemplateTest {
    private static String fill(String text) {
        Map<String, String> files = Map.of("main", text, "s32.ptx", "#set width 32\n");
        return Template.fill("main", Parameters.parse("k=6 cell=s32"), files::get);
    }

    @ParameterizedTest
    @CsvSource({
        "1 + k * 2, 13",
        "(1 + k) * 2, 14",
        "k - 2 - 1, 3",
        "k / 4 % 2, 1",
        "1 << k - 4, 4",
        "k > 5 && k <= 5, 0",
        "k == 6 || k != 6 && k < 0, 1",
        "k >= 6, 1"
    })
    void arithmeticFollowsC(String expression, String value) {
        assertThat(fill("${" + expression + "}")).isEqualTo(value + "\n");
    }

    @Test
    void blocksNestAndMacrosTakeOperands() {
        assertThat(fill("""
                ## Left out.
                #include ${cell}.ptx
                #macro COPY to from
                mov.b${width} ${to}, ${from};
                #end
                #for row 0 k 2
                #if row == 2
                #if k == 0
                never;
                #else
                // Kept.
                #end
                #else
                    COPY %h${row}, %e${row + 1};
                #end
                #end
                """)).isEqualTo("mov.b32 %h0, %e1;\n// Kept.\nmov.b32 %h4, %e5;\n");
    }

    @ParameterizedTest
    @CsvSource({
        "${p}, no value for 'p'",
        "${k 2}, not an expression",
        "#if k, has no #end",
        "#macro M a\\n#end\\nM;, needs the operands [a]"
    })
    void aMistakeIsAnError(String text, String complaint) {
        assertThatThrownBy(() -> fill(text.replace("\\n", "\n"))).hasMessageContaining(complaint);
    }
}
