package org.swale.search.words;

/**
 * The score below which a query's alignments are not wanted.
 *
 * @param crowding what is known of the query's relatives in the database, which changes only the search's speed
 */
public record ScoreFloor(int score, Crowding crowding) {
    /** How many targets share many words with a query. */
    public enum Crowding {
        /** Few, as far as is known, so the quickest words will do. */
        SPARSE,

        /** So many that only short words tell them apart. */
        CROWDED,

        /** So many that the scan is quicker. */
        HOPELESS
    }

    public ScoreFloor(int score) {
        this(score, Crowding.SPARSE);
    }

    public ScoreFloor withScore(int other) {
        return new ScoreFloor(other, crowding);
    }

    /** The floor for another attempt, after the word filter has given up. */
    public ScoreFloor moreCrowded() {
        return new ScoreFloor(score, crowding == Crowding.SPARSE ? Crowding.CROWDED : Crowding.HOPELESS);
    }

    boolean crowded() {
        return crowding != Crowding.SPARSE;
    }
}
