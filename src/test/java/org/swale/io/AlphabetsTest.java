package org.swale.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;

class AlphabetsTest {
    private static final AlphabetGuess DNA = guess("ACGTTGCAAGGCTTAACGGATCGATT");
    private static final AlphabetGuess PROTEIN = guess("MKVLE");
    private static final AlphabetGuess SHORT = guess("GATTACA");
    private static final Optional<Alphabet> NONE = Optional.empty();

    private final List<String> notes = new ArrayList<>();
    private final Listener listener = new Listener() {
        @Override
        public void note(String message) {
            notes.add(message);
        }
    };

    private static AlphabetGuess guess(String... records) {
        return AlphabetGuess.of(
                "in", Stream.of(records).map(r -> Sequence.of("r", r)).toList());
    }

    @ParameterizedTest
    @CsvSource({
        "ACGTTGCAAGGCTTAACGGATCGATTRNNNN, DNA, CLEAR",
        "ACGUUGCAAGGCUUAACGGAUCGAUU, DNA, CLEAR",
        "ACGTTGCAAGGCTTAACGGATCGATTE, DNA, CLOSE",
        "GATTACA, DNA, EITHER",
        "NNNN, DNA, EITHER",
        "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAA, DNA, EITHER",
        "MKVW, PROTEIN, EITHER",
        "ACGTE, PROTEIN, CLEAR",
        "GATGAIGGCTTICGATCIGTCGTCGC, DNA, THIN",
        "CCIYTIGCIGAYGCIGGIRTIAA, DNA, THIN",
        "GATGAPGGCTTZCGAQC, DNA, THIN",
        "GIGKFLHSAKKFGKAFVGEIMNS, PROTEIN, CLEAR",
        "GAGAGSGAGAGSGAGAGSGAGAGYGAGVGAGIE, PROTEIN, CLEAR"
    })
    void lettersDecideAsFarAsTheyCan(String letters, Alphabet likely, AlphabetGuess.Confidence confidence) {
        assertThat(guess(letters)).isEqualTo(new AlphabetGuess("in", likely, confidence));
    }

    @Test
    void theFirstRecordDoesNotDecideAlone() {
        assertThat(guess("", "GATTACA".repeat(4), "MKVLEPQ".repeat(30))).isEqualTo(PROTEIN);
        assertThat(guess("N".repeat(5_000_000), "X".repeat(99), "GATTACA".repeat(4)))
                .isEqualTo(DNA);
    }

    @Test
    void aSideThatCouldBeEitherTakesTheOthers() {
        assertThat(Alphabets.common(NONE, SHORT, DNA, listener)).isEqualTo(Alphabet.DNA);
        assertThat(notes).isEmpty();
        assertThat(Alphabets.common(NONE, SHORT, PROTEIN, listener)).isEqualTo(Alphabet.PROTEIN);
        assertThat(Alphabets.common(NONE, SHORT, SHORT, listener)).isEqualTo(Alphabet.DNA);
        assertThat(notes)
                .containsExactly(
                        "in could be DNA or protein; reading as protein. --alphabet decides.",
                        "in could be DNA or protein; reading as DNA. --alphabet decides.");
    }

    @Test
    void thinEvidenceNeverStartsATranslatedSearch() {
        AlphabetGuess primer = guess("GATGAIGGCTTICGATCIGTCGTCGC");
        assertThat(Alphabets.forSearch(NONE, NONE, primer, DNA, listener))
                .isEqualTo(new Alphabets(Alphabet.DNA, Alphabet.DNA));
        assertThat(Alphabets.forSearch(NONE, NONE, PROTEIN, primer, listener))
                .isEqualTo(new Alphabets(Alphabet.PROTEIN, Alphabet.PROTEIN));
        assertThat(notes)
                .containsExactly(
                        "in could be DNA or protein; reading as DNA. --alphabet decides.",
                        "in could be DNA or protein; reading as protein. --alphabet decides.");
    }

    @Test
    void onlyASearchMayMixAlphabets() {
        Optional<Alphabet> protein = Optional.of(Alphabet.PROTEIN);
        Alphabets mixed = new Alphabets(Alphabet.DNA, Alphabet.PROTEIN);
        assertThat(Alphabets.forSearch(NONE, NONE, DNA, PROTEIN, listener)).isEqualTo(mixed);
        assertThat(Alphabets.forSearch(NONE, protein, DNA, PROTEIN, listener)).isEqualTo(mixed);
        assertThatThrownBy(() -> Alphabets.common(NONE, DNA, PROTEIN, listener)).hasMessageContaining("is DNA but");
        assertThat(notes).isEmpty();
        assertThat(Alphabets.forSearch(protein, protein, DNA, PROTEIN, listener).differ())
                .isFalse();
        assertThat(notes).containsExactly("in looks like DNA, but the options make it protein");
    }
}
