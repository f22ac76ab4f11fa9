package org.swale.io;

import java.util.List;
import java.util.Optional;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/** How a job reads its queries and its targets. Only this class decides, and notes doubtful cases. */
@Internal
public record Alphabets(Alphabet query, Alphabet target) {
    /** Whether one side needs translating. */
    public boolean differ() {
        return query != target;
    }

    /** Goes by the letters alone. A side that could be either takes the other's alphabet. */
    public static Alphabets detect(AlphabetGuess query, AlphabetGuess target, Listener listener) {
        if (query.couldBeEither() && target.couldBeEither()) {
            Alphabet both = query.likely() == target.likely() ? query.likely() : Alphabet.PROTEIN;
            tell(query.equals(target) ? query.input() : query.input() + " and " + target.input(), both, listener);
            return new Alphabets(both, both);
        }
        Alphabets chosen = new Alphabets(
                (query.couldBeEither() ? target : query).likely(), (target.couldBeEither() ? query : target).likely());
        tellIfClose(query, chosen.query, listener);
        if (!target.equals(query)) {
            tellIfClose(target, chosen.target, listener);
        }
        return chosen;
    }

    /**
     * For a search, which translates when the alphabets differ.
     *
     * @param stated the alphabet that the user named, which holds for both sides
     * @param implied the alphabet of the scores that the user named; a protein matrix still allows translation
     */
    public static Alphabets forSearch(
            Optional<Alphabet> stated,
            Optional<Alphabet> implied,
            AlphabetGuess query,
            AlphabetGuess target,
            Listener listener) {
        boolean mixed = !query.couldBeEither() && !target.couldBeEither() && query.likely() != target.likely();
        if (stated.isEmpty() && (implied.isEmpty() || (mixed && implied.get() == Alphabet.PROTEIN))) {
            return detect(query, target, listener);
        }
        Alphabet both = common(stated.isPresent() ? stated : implied, query, target, listener);
        return new Alphabets(both, both);
    }

    /**
     * The one alphabet of a job that cannot translate. A job with one input passes its guess twice.
     *
     * @param given the alphabet that the options state or imply
     * @throws SwaleException if none is given, and one side is DNA and the other protein
     */
    public static Alphabet common(
            Optional<Alphabet> given, AlphabetGuess query, AlphabetGuess target, Listener listener) {
        if (given.isPresent()) {
            for (AlphabetGuess side : query.equals(target) ? List.of(query) : List.of(query, target)) {
                if (side.confidence() == AlphabetGuess.Confidence.CLEAR && side.likely() != given.get()) {
                    listener.note(side.input() + " looks like " + word(side.likely()) + ", but the options make it "
                            + word(given.get()));
                }
            }
            return given.get();
        }
        if (!query.couldBeEither() && !target.couldBeEither() && query.likely() != target.likely()) {
            throw new SwaleException(query.input() + " is " + word(query.likely()) + " but " + target.input() + " is "
                    + word(target.likely())
                    + ". Use 'swale search', which translates and also takes --alignments, or set --alphabet.");
        }
        return detect(query, target, listener).query;
    }

    /** An alphabet as messages name it. */
    public static String word(Alphabet alphabet) {
        return alphabet == Alphabet.DNA ? "DNA" : "protein";
    }

    private static void tellIfClose(AlphabetGuess guess, Alphabet chosen, Listener listener) {
        AlphabetGuess.Confidence confidence = guess.confidence();
        if (confidence == AlphabetGuess.Confidence.CLOSE
                || confidence == AlphabetGuess.Confidence.THIN
                || guess.likely() != chosen) {
            tell(guess.input(), chosen, listener);
        }
    }

    private static void tell(String input, Alphabet chosen, Listener listener) {
        listener.note(input + " could be DNA or protein; reading as " + word(chosen) + ". --alphabet decides.");
    }
}
