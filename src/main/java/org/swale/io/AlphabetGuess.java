package org.swale.io;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/**
 * What an input's letters suggest.
 *
 * @param input what messages call the input
 * @param likely the better reading, even of letters that could be either
 */
@Internal
public record AlphabetGuess(String input, Alphabet likely, Confidence confidence) {
    /** How sure the guess is. */
    public enum Confidence {
        CLEAR,
        /** The letters favour one alphabet only narrowly, so the user gets a note. */
        CLOSE,
        /** A few letters rule DNA out, but may be modified bases. The other input decides, with a note. */
        THIN,
        /** The letters are valid in both alphabets, so the other input decides. */
        EITHER
    }

    /** Guesses from the first of these records. */
    public static AlphabetGuess of(String input, Iterable<Sequence> records) {
        LetterSample sample = new LetterSample();
        for (Iterator<Sequence> rest = records.iterator(); rest.hasNext() && !sample.isEnough(); ) {
            sample.add(rest.next());
        }
        return sample.guess(input);
    }

    public boolean couldBeEither() {
        return confidence == Confidence.THIN || confidence == Confidence.EITHER;
    }

    // Written out because a record's own equals and hashCode take tens of milliseconds to link at first use.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AlphabetGuess that
                && input.equals(that.input)
                && likely == that.likely
                && confidence == that.confidence;
    }

    @Override
    public int hashCode() {
        return input.hashCode();
    }
}
